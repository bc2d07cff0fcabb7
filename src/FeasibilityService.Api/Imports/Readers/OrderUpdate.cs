using FeasibilityService.Application.Orders;
using FeasibilityService.Core.Model;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>A file's orders as changes, and how they meet the orders that the session already has.</summary>
/// <remarks>
/// An order's line keeps the id under which the session knows it: S1-10, or plain S1. A new one is plain only if no order of the file
/// has several lines, because programs that send such files look their orders up by the number alone.
/// </remarks>
internal sealed class OrderUpdate(List<ChangeRequest?> changes, bool replaces)
{
    public List<ChangeRequest?> Changes => changes;

    /// <summary>Each change's id without its line. Empty if the ids are to stay as they were read.</summary>
    public required List<string?> Numbers { get; init; }

    public required bool HasPriorities { get; init; }

    public required bool HasProgress { get; init; }

    /// <summary>Those that the file's orders could have in the session.</summary>
    public List<string> PossibleIds() => [.. changes.Select(change => change!.OrderId).Concat(Numbers).OfType<string>()];

    /// <summary>Settles the ids, and returns warnings of what counts twice or is lost.</summary>
    public List<string> Meet(IReadOnlyDictionary<string, Order> stored, Factory factory)
    {
        var doubt = SettleLines(stored, factory);
        var lost = changes
            .Select(change => change!.OrderId is { } id ? stored.GetValueOrDefault(id) : default)
            .Where(order => (order.Priority is not null && !HasPriorities) || (order.Operations is not null && !HasProgress))
            .ToList();
        var loss = lost is not [var first, ..]
            ? null
            : $"the file has no columns for the priority or progress of {Prose.Count(lost.Count, "order")} in the session, such as "
                + $"{Prose.Quote(first.Id!)}. They are cleared, so work that was reported as done counts again.";
        return [.. new[] { replaces ? null : doubt, loss }.OfType<string>()];
    }

    private string? SettleLines(IReadOnlyDictionary<string, Order> stored, Factory factory)
    {
        var hasOneLineEach = Numbers.Distinct().Count() == Numbers.Count;
        var taken = changes.Select(change => change!.OrderId).ToHashSet();
        string? doubt = null;
        foreach (var (change, number) in changes.Zip(Numbers))
        {
            if (number is null || stored.ContainsKey(change!.OrderId!))
                continue;

            var isKnown = stored.TryGetValue(number, out var order);
            if (!(isKnown ? factory.Products[order.Product] == change.Product : hasOneLineEach) || !taken.Add(number))
                continue;
            if (isKnown && hasOneLineEach && order.Due != change.Due)
            {
                doubt ??= $"the line {Prose.Quote(change.OrderId!)} took the place of the session's {Prose.Quote(number)}, which had "
                    + "another due date. If that was another line, its load is missing.";
            }

            change.OrderId = number;
        }

        return Numbers.Find(number => number is not null && stored.ContainsKey(number) && !taken.Contains(number)) is { } beside
            ? $"the session's order {Prose.Quote(beside)} stays beside the file's lines. If it is one of them, it counts twice. "
                + "Replace the orders to avoid that."
            : doubt;
    }
}
