using FeasibilityService.Benchmarks.Peers;
using FeasibilityService.Benchmarks.Workloads;

namespace FeasibilityService.Benchmarks.Engine;

/// <summary>One add or remove on the Plan that the service uses, from a decimal quantity to a verdict, beside OR-Tools.</summary>
internal static class EngineSteps
{
    public static void Run(Report report)
    {
        Compare(report, "the paper's largest factory", Plants.PapersLargest(), steps: 40_000, overGlop: 2000, overMaxFlow: 300);
        Compare(report, "one shared machine and 60 own", Plants.SharedMachine(60), steps: 40_000, overMaxFlow: 20);
        Compare(report, "200 machines, 1,000 random sets", Plants.RandomSets(200, 1000), steps: 10_000, overMaxFlow: 10);
        Compare(report, "136 machines × 60 days, windows", Plants.PapersLargest().Over(60, 14), steps: 400, overMaxFlow: 50);
        Compare(
            report,
            "rates by machine, 7 machines, 30 products",
            Plants.RandomSets(7, 30).WithRates().WithCapacity(4000),
            steps: 20_000,
            overGlop: 10);
        Compare(report, "rates by machine, 40 machines, 200 products", Plants.RandomSets(40, 200).WithRates(), steps: 10_000, overGlop: 10);
    }

    private static void Compare(Report report, string name, Plant plant, int steps, double? overGlop = null, double? overMaxFlow = null)
    {
        var stream = StepStream.Of(plant, steps);
        var (seconds, bytes) = stream.TimeEngine();
        var ours = $"{Report.Time(seconds)}, {(double)bytes / steps:0.#} bytes; {stream.RefusedShare:P0} of adds refused";
        Report.Require(stream.RefusedShare > 0.1, $"the stream for {name} is not near full load");
        if (overGlop is not null)
        {
            var glop = GlopPeer.BestTime(stream);
            report.AtLeast(overGlop.Value, glop / seconds, $"Step, {name}", ours, "warm GLOP", Report.Time(glop));
        }

        if (overMaxFlow is not null)
        {
            using var peer = new MaxFlowPeer(stream);
            var flow = peer.Time();
            report.AtLeast(overMaxFlow.Value, flow / seconds, $"Step, {name}", ours, "`MaxFlow`", Report.Time(flow));
        }
    }
}
