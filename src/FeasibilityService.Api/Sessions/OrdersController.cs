using FeasibilityService.Api.Exports;
using FeasibilityService.Api.Feasibility;
using FeasibilityService.Api.Hosting;
using FeasibilityService.Api.Http;
using FeasibilityService.Core.Sessions;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Sessions;

[Route("sessions/{id}")]
internal sealed class OrdersController(OrderService orders) : ApiController
{
    /// <summary>Add, remove and set orders</summary>
    /// <remarks>
    /// Changes are accepted when what they add does not raise the shortfall. So an overloaded session still takes work that
    /// fits, and its overload is never moved onto other orders.
    /// </remarks>
    /// <param name="id">The session's id.</param>
    /// <response code="200">Accepted and stored. Also the answer to a dry run and to `atomic: false`: see `accepted`.</response>
    /// <response code="409">`capacity-exceeded`, `stale-session`, `unknown-order`, `order-mismatch` or `quantity-exceeds-order`.</response>
    [HttpPost("changes")]
    [AllowReaders]
    [Idempotent]
    [Answers<ChangeResult>(200)]
    [Answers<ChangeProblem>(409)]
    public Task<Reply> ChangeOrders([FromRoute] string id, [FromBody] ChangesRequest request) =>
        Change(id, request.Changes, "changes", request);

    /// <summary>Quote a quantity and a date</summary>
    /// <remarks>Accepted orders may move between machines and periods within their own windows, but none is put at risk.</remarks>
    /// <param name="id">The session's id.</param>
    /// <response code="200">The quote.</response>
    [HttpPost("quote")]
    [AllowReaders]
    [Answers<DatedQuote>(200)]
    public Task<Reply> QuoteOrder([FromRoute] string id, [FromBody] QuoteRequest request) =>
        orders.QuoteAsync(id, request, Caller.Of(HttpContext));

    /// <summary>List a session's orders</summary>
    /// <remarks>With `Accept: text/csv`, all of them as a file that Excel opens and that can be imported again.</remarks>
    /// <param name="id">The session's id.</param>
    /// <param name="product">Only the orders of this product.</param>
    /// <response code="200">The orders, oldest first.</response>
    [HttpGet("orders")]
    [Answers<Page<SessionOrder>>(200)]
    public async Task<IActionResult> ListOrders(
        [FromRoute] string id, [FromQuery] string? product, [FromQuery] PageQuery page, [FromQuery] ExportOptions export) =>
        CsvFile.IsWanted(HttpContext)
            ? await orders.ExportAsync(id, product, export, Caller.Of(HttpContext))
            : await orders.ListAsync(id, product, page, Caller.Of(HttpContext));

    /// <summary>Create or replace one order</summary>
    /// <remarks>The same as one `set` change.</remarks>
    /// <param name="id">The session's id.</param>
    /// <param name="orderId">The order's id, percent-encoded.</param>
    /// <response code="200">Accepted and stored, or the answer to a dry run.</response>
    /// <response code="409">`capacity-exceeded` or `stale-session`.</response>
    [HttpPut("orders/{orderId}")]
    [AllowReaders]
    [Answers<ChangeResult>(200)]
    [Answers<ChangeProblem>(409)]
    public Task<Reply> PutOrder(
        [FromRoute] string id, [FromRoute] string orderId, [FromQuery] ChangeSettings settings, [FromBody] OrderRequest order)
    {
        if (order.OrderId is { } other && other != orderId)
        {
            Faults.Add(
                "orderId",
                $"orderId is {Faults.Quote(other)}, but the path says {Faults.Quote(orderId)}. Make them agree, or leave it out.");
        }

        var set = new ChangeRequest
        {
            Op = ChangeKind.Set,
            OrderId = orderId,
            Product = order.Product,
            Quantity = order.Quantity,
            Release = order.Release,
            Due = order.Due,
        };
        return Change(id, [set], list: null, settings);
    }

    /// <summary>Get one order</summary>
    /// <param name="id">The session's id.</param>
    /// <param name="orderId">The order's id, percent-encoded.</param>
    /// <response code="200">The order.</response>
    [HttpGet("orders/{orderId}")]
    [Answers<SessionOrder>(200)]
    public Task<Reply> GetOrder([FromRoute] string id, [FromRoute] string orderId) => orders.GetAsync(id, orderId, Caller.Of(HttpContext));

    /// <summary>Remove one order</summary>
    /// <remarks>The same as one `remove` change without a quantity.</remarks>
    /// <param name="id">The session's id.</param>
    /// <param name="orderId">The order's id, percent-encoded.</param>
    /// <response code="200">Removed, or the answer to a dry run.</response>
    /// <response code="409">`unknown-order`.</response>
    [HttpDelete("orders/{orderId}")]
    [AllowReaders]
    [Answers<ChangeResult>(200)]
    [Answers<ChangeProblem>(409)]
    public Task<Reply> DeleteOrder([FromRoute] string id, [FromRoute] string orderId, [FromQuery] ChangeSettings settings) =>
        Change(id, [new ChangeRequest { Op = ChangeKind.Remove, OrderId = orderId }], list: null, settings);

    private Task<Reply> Change(string id, List<ChangeRequest?>? changes, string? list, ChangeSettings settings)
    {
        RequireWriteAccess(unlessDryRun: settings.DryRun);
        return orders.ChangeAsync(id, changes, list, settings, Caller.Of(HttpContext));
    }
}
