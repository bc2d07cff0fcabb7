using FeasibilityService.Benchmarks.Peers;
using FeasibilityService.Benchmarks.Workloads;

namespace FeasibilityService.Benchmarks.Engine;

/// <summary>
/// One add or remove on the engine's plan, from a decimal quantity to a verdict, beside OR-Tools. No order book, and no HTTP.
/// </summary>
internal static class EngineSteps
{
    public static void Run(Report report)
    {
        Compare(report, "136 machines in 30 nested sets; no dates, no rates", Plants.NestedSets(), 40_000, glop: true, maxFlow: true);
        Compare(report, "one shared machine and 60 own; no dates, no rates", Plants.SharedMachine(60), 40_000, maxFlow: true);
        Compare(report, "200 machines in 1,000 random sets; no dates, no rates", Plants.RandomSets(200, 1000), 10_000, maxFlow: true);
        Compare(report, "the 136 machines × 60 days; windows, no rates", Plants.NestedSets().Over(60, 14), 400, maxFlow: true);
        var small = Plants.RandomSets(7, 30).WithRates().WithCapacity(4000);
        Compare(report, "7 machines, 30 products; rates, no dates", small, 20_000, glop: true);
        Compare(report, "40 machines, 200 products; rates, no dates", Plants.RandomSets(40, 200).WithRates(), 10_000, glop: true);
    }

    private static void Compare(Report report, string name, Plant plant, int steps, bool glop = false, bool maxFlow = false)
    {
        var stream = StepStream.Of(plant, steps);
        Report.Require(stream.RefusedShare > 0.1, $"the stream for {name} is not near full load");
        var seconds = stream.TimeEngine();
        var merged = plant.Factory.HasRates ? stream : stream with { Plant = plant.WithMachinesMerged() };
        if (glop)
            report.Compare($"Step: {name}", seconds, "GLOP, warm dual", GlopPeer.BestTime(merged));
        if (maxFlow)
        {
            using var peer = new MaxFlowPeer(merged);
            report.Compare($"Step: {name}", seconds, "`MaxFlow`", peer.Time());
        }
    }
}
