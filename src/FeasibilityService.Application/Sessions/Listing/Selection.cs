using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Values;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Sessions;

namespace FeasibilityService.Application.Sessions.Listing;

/// <summary>The orders that pass the filters: how many they are, and the first of them.</summary>
internal sealed class Selection
{
    private readonly OrderQuery _query;
    private readonly Slice _first;
    private readonly OrderLoads _loads;
    private readonly int? _product;
    private readonly string? _search;
    private List<BookEntry> _kept = [];
    private int _total;

    public Selection(OrderQuery query, Slice first, Faults faults, Limits limits)
    {
        _query = query;
        _first = first;
        var layout = Layout.Of(first.Session.Factory, first.Session.UseReserve);
        _loads = new OrderLoads(layout, layout.Factory.FirstPeriod(first.Session.AsOf));
        _search = query.Filter.Search is { } search ? Ids.Normalise(search) : null;
        if (query.Product is { } product)
            _product = new OrderReader(layout, faults, limits).Product(Ids.Normalise(product), Place.Root);
        if (query.Filter.Bottleneck < 0)
            faults.Add("bottleneck", $"bottleneck is {query.Filter.Bottleneck}. It is a position in `bottlenecks`, from 0.");
        faults.ThrowIfAny();
    }

    public int Count => _kept.Count;

    /// <summary>Returns how many have passed so far.</summary>
    public int Add(List<BookEntry> entries)
    {
        entries.RemoveAll(entry => !Passes(entry.Order));
        _total += entries.Count;
        if (_query.Start is { } start)
            entries.RemoveAll(entry => _query.Sort.Compare(KeyOf(entry), start) < 0);

        var candidates = _kept.Concat(entries);
        if (_query.Sort != OrderSort.OldestFirst)
            candidates = candidates.OrderBy(KeyOf, _query.Sort);
        _kept = [.. candidates.Take(_query.Wanted)];
        return _total;
    }

    public OrderList ToList()
    {
        List<SessionOrder> orders = [.. _kept.Take(_query.Limit).Select(entry => View(entry.Order))];
        var next = _kept.Count > _query.Limit ? _query.Sort.CursorAt(KeyOf(_kept[^1])) : null;
        return new OrderList(_first.Session.Version, orders, _query.Scans ? _total : _first.Session.OrderCount, next);
    }

    private SortKey KeyOf(BookEntry entry) => _query.Sort.KeyOf(entry, _first.Session.Factory);

    private bool Passes(in Order order)
    {
        var filter = _query.Filter;
        return (_product is null || order.Product == _product)
            && (_search is null || IsFound(order.Id!) || IsFound(_first.Session.Factory.Products[order.Product]))
            && (filter.Late is null || filter.Late == IsLate(order))
            && (filter.InBottleneck is null || filter.InBottleneck == _first.IsInBottleneck!(order))
            && (filter.Bottleneck is null || _first.IsInChosenBottleneck?.Invoke(order) == true);
    }

    private bool IsLate(in Order order)
    {
        _loads.Read(order);
        return _loads.IsLate;
    }

    private bool IsFound(string text) => text.Contains(_search!, StringComparison.OrdinalIgnoreCase);

    private SessionOrder View(in Order order)
    {
        var view = SessionOrder.Of(order, _first.Session);
        if (_query.Filter.Marks == true)
        {
            view.Late = IsLate(order);
            view.InBottleneck = _first.IsInBottleneck!(order);
        }

        return view;
    }
}
