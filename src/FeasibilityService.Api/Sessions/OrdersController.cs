using FeasibilityService.Api.Exports;
using FeasibilityService.Api.Http;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Sessions;
using FeasibilityService.Application.Sessions.Listing;
using FeasibilityService.Core.Sessions;
using Microsoft.AspNetCore.Mvc;

namespace FeasibilityService.Api.Sessions;

[Route("sessions/{id}")]
[OnSession]
internal sealed class OrdersController(SessionService sessions, OrderLister lister) : ApiController
{
    /// <summary>Add, remove and set orders</summary>
    /// <remarks>
    /// Changes are accepted when what they add does not raise the shortfall, and could finish in time with the factory to itself.
    /// So an overloaded session still takes work that fits, and its overload is never moved onto other orders. Reported progress
    /// counts as a reduction. With `replace`, the orders that the list does not name are removed in the same commit.
    /// </remarks>
    /// <param name="id">The session's id.</param>
    /// <response code="200">Accepted and stored. Also the answer to a dry run and to `atomic: false`: see `accepted`.</response>
    /// <response code="409">
    /// `capacity-exceeded`, `lead-time-too-short`, `stale-session`, `unknown-order`, `order-mismatch` or `quantity-exceeds-order`.
    /// </response>
    [HttpPost("changes")]
    [ReadersMayDryRun]
    [Idempotent]
    [Answers<ChangeResult>(200)]
    [Answers<ChangeProblem>(409)]
    public Task<Reply> ChangeOrders([FromRoute] string id, [FromBody] ChangesRequest request) =>
        Change(id, request.ToCommand(request.Changes, "changes"));

    /// <summary>Quote a quantity and a date</summary>
    /// <remarks>
    /// Asks about one `product`, or about `lines` that ship together. Accepted orders may move between machines and periods within
    /// their own windows, but none is put at risk. A no says why, as a refused change would. A yes says that capacity and lead times
    /// allow the order; a schedule with it proves the date.
    /// </remarks>
    /// <param name="id">The session's id.</param>
    /// <response code="200">The quote.</response>
    /// <response code="409">`stale-session`: only the factory's newer revision has the product or the dates.</response>
    [HttpPost("quote")]
    [StoresNothing]
    [Answers<Quote>(200)]
    [Answers<Problem>(409)]
    public async Task<Reply> QuoteOrder([FromRoute] string id, [FromBody] QuoteRequest request)
    {
        var report = await sessions.QuoteAsync(id, request, Caller);
        return Reply.Json(200, Quote.Of(report), report.Session.Version);
    }

    /// <summary>List a session's orders</summary>
    /// <remarks>
    /// With `Accept: text/csv`, all that pass the filters, as a file that Excel opens and that can be imported again.
    /// </remarks>
    /// <param name="id">The session's id.</param>
    /// <param name="product">Only the orders of this product.</param>
    /// <response code="200">The orders, oldest first unless `sort` is given.</response>
    [HttpGet("orders")]
    [Answers<SessionOrderPage>(200)]
    [AnswersCsv]
    public async Task<IActionResult> ListOrders(
        [FromRoute] string id,
        [FromQuery] string? product,
        [FromQuery] PageQuery page,
        [FromQuery] ExportOptions export,
        [FromQuery, ListedLast] OrderFilter filter)
    {
        var query = new OrderQuery(product, filter, OrderSort.Read(filter.Sort, Faults));
        if (CsvFile.IsWanted(HttpContext))
        {
            // Copied in the session's turn and sent after it, so that a slow download holds nobody up.
            return OrdersCsv.Of(id, await lister.ListAsync(id, query, Caller), export);
        }

        var (start, limit) = page.Read(Faults, query.Sort.KeyIn);
        var list = await lister.ListAsync(id, query with { Start = start, Limit = limit }, Caller);
        return Reply.Json(200, new SessionOrderPage(list.Orders, list.Next, list.Total), list.Version);
    }

    /// <summary>Create or replace one order</summary>
    /// <remarks>The same as one `set` change. With the header `If-None-Match: *` it only creates: 412 if the order exists.</remarks>
    /// <param name="id">The session's id.</param>
    /// <param name="orderId">The order's id, percent-encoded.</param>
    /// <response code="200">Accepted and stored, or the answer to a dry run.</response>
    /// <response code="409">`capacity-exceeded`, `lead-time-too-short` or `stale-session`.</response>
    [HttpPut("orders/{orderId}")]
    [ReadersMayDryRun]
    [Answers<ChangeResult>(200)]
    [Answers<ChangeProblem>(409)]
    public Task<Reply> PutOrder(
        [FromRoute] string id, [FromRoute] string orderId, [FromQuery] OrderSettings settings, [FromBody] OrderRequest order)
    {
        if (order.OrderId is { } other && other != orderId)
        {
            Faults.Add(
                "orderId",
                $"orderId is {Faults.Quote(other)}, but the path says {Faults.Quote(orderId)}. Make them agree, or leave it out.");
        }

        return Change(id, settings.ToCommand([new ChangeRequest(order) { OrderId = orderId }], Place.Root), orderId);
    }

    /// <summary>Get one order</summary>
    /// <param name="id">The session's id.</param>
    /// <param name="orderId">The order's id, percent-encoded.</param>
    /// <response code="200">The order.</response>
    [HttpGet("orders/{orderId}")]
    [Answers<SessionOrder>(200)]
    public async Task<Reply> GetOrder([FromRoute] string id, [FromRoute] string orderId)
    {
        var (order, version) = await sessions.RunAsync(id, new FindOrder(orderId), Caller);
        return Reply.Json(200, order, version);
    }

    /// <summary>Remove one order</summary>
    /// <remarks>The same as one `remove` change without a quantity.</remarks>
    /// <param name="id">The session's id.</param>
    /// <param name="orderId">The order's id, percent-encoded.</param>
    /// <response code="200">Removed, or the answer to a dry run.</response>
    /// <response code="409">`unknown-order`.</response>
    [HttpDelete("orders/{orderId}")]
    [ReadersMayDryRun]
    [Answers<ChangeResult>(200)]
    [Answers<ChangeProblem>(409)]
    public Task<Reply> DeleteOrder([FromRoute] string id, [FromRoute] string orderId, [FromQuery] OrderSettings settings) =>
        Change(id, settings.ToCommand([new ChangeRequest { Op = ChangeKind.Remove, OrderId = orderId }], Place.Root), orderId);

    private Task<Reply> Change(string id, ChangeOrders command, string? orderId = null)
    {
        var caller = orderId is null ? Caller : Caller with { OrderId = orderId };
        return StoreAsync<ChangeReport>(receipt => sessions.RunAsync(id, command, caller, receipt), ChangeAnswer.Of);
    }
}
