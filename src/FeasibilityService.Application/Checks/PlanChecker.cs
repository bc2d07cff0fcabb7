using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Factories;
using FeasibilityService.Application.Orders;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Application.Checks;

/// <summary>A verdict, and the factory whose numbers it speaks in. <paramref name="Exact"/> is false if a rate was averaged.</summary>
public sealed record CheckReport(Verdict Verdict, Factory Factory, long? FactoryRevision, bool Exact, DueAfterHorizon DueAfterHorizon);

/// <summary>The stateless check.</summary>
public sealed class PlanChecker(FactoryCatalog catalog, Compute compute, Limits limits, Metrics metrics)
{
    public async ValueTask<CheckReport> CheckAsync(CheckRequest request, Faults faults, CancellationToken cancellation)
    {
        OrderReader.CheckList(request.Orders, "orders", faults, limits);
        var (revision, factory) = await FactoryOfAsync(request, faults, cancellation);
        var heavy = Compute.IsHeavy(factory, request.Orders?.Count ?? 0);
        return await compute.SolveAsync(heavy, token => Check(request, factory, revision, faults, token), cancellation);
    }

    private async ValueTask<(long? Revision, Factory Factory)> FactoryOfAsync(
        CheckRequest request, Faults faults, CancellationToken cancellation)
    {
        if (request is { FactoryId: not null, Factory: not null })
            throw faults.Fatal("factory", "Both factoryId and factory are given. Give only one.");
        if (request.Factory is { } definition)
        {
            var heavy = definition.Routings?.Count > 12 || definition.Machines?.Count > 100 || definition.Horizon is not null;
            return (null, await compute.RunAsync(heavy, () => Compile(definition, faults), cancellation));
        }

        if (request.FactoryId is null)
            throw faults.Fatal("factoryId", "Give factoryId, the id of a stored factory, or factory, a whole definition.");
        var (revision, stored) = await catalog.GetForBodyAsync(request.FactoryId, faults);
        return (revision.Number, stored);
    }

    /// <summary>A sound factory is returned even if the rest of the request has faults, so that the orders' are found too.</summary>
    private Factory Compile(FactoryDefinition definition, Faults faults)
    {
        if (!DefinitionValidator.Check(definition, "factory", faults, limits))
            faults.ThrowIfAny();

        // Generates the power unions here, on the thread that may take long.
        var factory = definition.IntoParts().Build();
        Layout.Of(factory);
        return factory;
    }

    private CheckReport Check(CheckRequest request, Factory factory, long? revision, Faults faults, CancellationToken cancellation)
    {
        var average = request.Rates == Rates.Average;
        var layout = Layout.Of(factory, request.UseReserve ?? false, average);
        var firstPeriod = factory.FirstPeriod(OrderReader.CheckAsOf(request.AsOf, factory, faults));
        DueAfterHorizon dueAfterHorizon = default;
        var verdict = PlanOn(layout.UsesReserve).Judge(request.Explain ?? true, () => PlanOn(useReserve: true));

        metrics.Checked(verdict.Feasible);
        var exact = layout.IsExact && (verdict.FeasibleWithReserve is null || Layout.Of(factory, useReserve: true, average).IsExact);
        return new CheckReport(verdict, factory, revision, exact, dueAfterHorizon);

        // Each order goes straight into the plan, so a check keeps no list of its own.
        Plan PlanOn(bool useReserve)
        {
            var plan = new Plan(Layout.Of(factory, useReserve, average), firstPeriod) { Cancellation = cancellation, IsJudgedOnce = true };
            var reader = new OrderReader(plan.Layout, faults, limits);
            Place list = "orders";
            for (var i = 0; i < request.Orders?.Count; i++)
            {
                var order = reader.Read(request.Orders[i], list.At(i));
                if (faults.Count == 0)
                    plan.Add(order, i);
            }

            faults.ThrowIfAny();
            dueAfterHorizon = reader.DueAfterHorizon;
            return plan;
        }
    }
}
