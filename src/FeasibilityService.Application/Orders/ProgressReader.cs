using FeasibilityService.Application.Errors;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Application.Orders;

/// <summary>Checks the `operations` of orders against their products' routings.</summary>
internal sealed class ProgressReader(Factory factory, Faults faults)
{
    private const int MaxNamesListed = 10;

    private readonly List<Alternative> _alternatives = [];
    private readonly HashSet<string?> _named = [];

    /// <summary>What depends on a product or a quantity is checked only where the order has one.</summary>
    public Progress Read(List<OperationRequest?> requests, int? product, decimal? quantity, in Place list)
    {
        _named.Clear();
        var operations = new List<OperationProgress>(requests.Count);
        foreach (var (index, request) in requests.Index())
        {
            var place = list.At(index);
            if (request is null)
            {
                faults.Add(place, "An operation is null. Give { operation, remaining, machine }, or remove it from the list.");
                continue;
            }

            if (!_named.Add(request.Operation))
                faults.Add(place["operation"], $"The order lists {Describe(request.Operation)} twice. Give all about it in one entry.");
            if (product is not null)
                CheckRouting(request, product.Value, place);
            CheckRemaining(request, quantity, place);
            operations.Add(new OperationProgress(request.Operation, request.Remaining, request.Machine));
        }

        return new Progress(operations);
    }

    private static string Describe(string? operation) =>
        operation is null ? "the operation without a name" : $"the operation {Faults.Quote(operation)}";

    private static string Listed(List<string?> names)
    {
        var first = names.Take(MaxNamesListed).Select(name => name is null ? "one without a name" : Faults.Quote(name));
        var rest = names.Count > MaxNamesListed ? $" and {names.Count - MaxNamesListed} more" : string.Empty;
        return string.Join(", ", first) + rest;
    }

    private void CheckRouting(OperationRequest request, int product, in Place place)
    {
        var operation = factory.FindOperation(product, request.Operation);
        if (operation < 0)
        {
            var (first, end) = factory.OperationsOf(product);
            var names = Listed([.. Enumerable.Range(first, end - first).Select(factory.OperationName)]);
            var owner = $"The product {Faults.Quote(factory.Products[product])}";
            faults.Add(place["operation"], request.Operation is null
                ? $"operation is required. {owner} has {names}."
                : $"{owner} has no operation {Faults.Quote(request.Operation)}. It has {names}.");
        }
        else if (request.Machine is { } machine)
        {
            CheckMachine(machine, operation, product, place);
        }
    }

    /// <summary>Reserve counts here. Whether it may be used is a matter of capacity, and shows in the verdict.</summary>
    private void CheckMachine(string id, int operation, int product, in Place place)
    {
        factory.GetAlternatives(operation, useReserve: true, _alternatives);
        var exists = factory.TryFindMachine(id, out var machine);
        if (exists && _alternatives.Exists(alternative => alternative.Machine == machine))
            return;

        var work = $"{Describe(factory.OperationName(operation))} of the product {Faults.Quote(factory.Products[product])}";
        var able = Listed([.. _alternatives.Select(alternative => factory.Machines[alternative.Machine].Id)]);
        faults.Add(place["machine"], exists
            ? $"The machine {Faults.Quote(id)} cannot run {work}. That runs on {able}."
            : $"The factory has no machine {Faults.Quote(id)} for {work}. That runs on {able}.");
    }

    private void CheckRemaining(OperationRequest request, decimal? quantity, in Place place)
    {
        if (request.Remaining < 0)
        {
            faults.Add(place["remaining"], $"remaining is {request.Remaining} for {Describe(request.Operation)}. It must be 0 or more.");
        }
        else if (request.Remaining > quantity)
        {
            faults.Add(
                place["remaining"],
                $"remaining is {request.Remaining} for {Describe(request.Operation)}, more than the order's quantity of {quantity}. "
                + "Lower it, or raise the quantity.");
        }
    }
}
