using FeasibilityService.Benchmarks.Workloads;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods.Flow;

namespace FeasibilityService.Benchmarks.Engine;

/// <summary>Both methods on the same streams, to find how many unions above a machine set make flow the faster one.</summary>
internal static class Crossover
{
    public static void Run(Report report)
    {
        (string, Plant)[] plants =
        [
            ("136 machines in nested sets", Plants.NestedSets()),
            ("Chain of 10", Plants.Chain(10)),
            ("Shared machine, 6 own", Plants.SharedMachine(6)),
            ("Chain of 16", Plants.Chain(16)),
            ("Shared machine, 7 own", Plants.SharedMachine(7)),
            ("Chain of 22", Plants.Chain(22)),
            ("Shared machine, 8 own", Plants.SharedMachine(8)),
            ("Chain of 30", Plants.Chain(30)),
            ("Shared machine, 12 own", Plants.SharedMachine(12)),
        ];
        foreach (var (name, plant) in plants)
        {
            var (stream, component) = (StepStream.Of(plant, 40_000), Layout.Of(plant.Factory).Components.Single());
            var above = component.Unions.FindAbove(component.Basics.Length, int.MaxValue);
            var slacks = stream.TimeEngine(plan => plan.LedgerOf(0).Use(new UnionSlacks(component, plan.LedgerOf(0).Demands, above)));
            var flow = stream.TimeEngine(plan => plan.LedgerOf(0).Use(new FlowMethod(component, plan.LedgerOf(0).Demands)));
            report.Row(
                "Factory | Power unions | Above a set, on average | Power unions | Flow | Chosen",
                $"{name} | {component.Unions.Count:N0} | {above.Average(unions => unions.Length):N0} | {Report.Time(slacks)} | "
                + $"{Report.Time(flow)} | {component.Method}");
        }
    }
}
