using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Application.Orders;

/// <summary>A question about an order that is not placed yet. With a quantity, it also asks whether that fits, and by when.</summary>
public sealed record QuoteRequest : OrderTerms
{
    /// <summary>In place of `product` and `quantity`: several products that ship together, with one `release` and `due`.</summary>
    public List<LineRequest?>? Lines { get; set; }
}

/// <summary>One line of a quote.</summary>
[Requires(nameof(Product), nameof(Quantity))]
public sealed class LineRequest
{
    /// <summary>A product of the factory.</summary>
    public string? Product { get; set; }

    /// <summary>At least 0.</summary>
    public decimal? Quantity { get; set; }
}

/// <summary>A quote's request in the engine's terms.</summary>
public sealed record Question(Order[] Lines, QuoteParts Parts, DueAfterHorizon DueAfterHorizon);

/// <summary>Checks a quote's request, in either of its two forms.</summary>
internal sealed class QuoteReader(Layout layout, Faults faults, Limits limits)
{
    private readonly OrderReader _orders = new(layout, faults, limits);

    /// <exception cref="FailureException">With all of the request's faults.</exception>
    public Question Read(QuoteRequest request)
    {
        Order[] lines = request.Lines is null ? [ReadProduct(request)] : ReadLines(request, request.Lines);
        faults.ThrowIfAny();
        var parts = request switch
        {
            { Lines: not null } => QuoteParts.Fit,
            { Quantity: null } => QuoteParts.MaxQuantity,
            _ => QuoteParts.MaxQuantity | QuoteParts.Fit,
        };
        return new Question(lines, parts, _orders.DueAfterHorizon);
    }

    private Order ReadProduct(QuoteRequest request)
    {
        Place operations = "operations";
        foreach (var (index, operation) in (request.Operations ?? []).Index())
        {
            if (operation?.Remaining is not null)
                faults.Add(operations.At(index)["remaining"], "A quote is for work that has not begun. Leave remaining out.");
        }

        if (_orders.TryRead(request, id: null, Place.Root, out var order, needsQuantity: false))
            _orders.Count(order, Place.Root);
        else
            _orders.NoteDue(order);
        return order;
    }

    private Order[] ReadLines(QuoteRequest request, List<LineRequest?> requests)
    {
        Place list = "lines";
        if (request is not { Product: null, Quantity: null, Operations: null })
            throw faults.Fatal(list, "lines is given beside product, quantity or operations. Give lines alone, or one product.");
        if (requests.Count == 0)
            faults.Add(list, "lines is empty. Give at least one { product, quantity }.");
        OrderReader.CheckList(requests, "lines", faults, limits);

        _orders.TryRead(request, id: null, Place.Root, out var shared, needsProduct: false, needsQuantity: false);
        var lines = new Order[requests.Count];
        foreach (var (index, line) in requests.Index())
        {
            var place = list.At(index);
            if (line is null)
            {
                faults.Add(place, "A line is null. Give { product, quantity }, or remove it from the list.");
            }
            else if (_orders.TryRead(new OrderTerms { Product = line.Product, Quantity = line.Quantity }, id: null, place, out var order))
            {
                lines[index] = shared with { Product = order.Product, Quantity = order.Quantity };
                _orders.Count(lines[index], place);
            }
        }

        return lines;
    }
}
