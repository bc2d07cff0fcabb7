using System.Diagnostics;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Benchmarks.Workloads;

internal readonly record struct Step(Order Order, bool IsAdd, bool Accepted);

/// <summary>
/// Adds and removes that keep a plant near full load. Steps are adds in 58.5% of cases, so the load settles where 29% of adds
/// are refused. <paramref name="Lead"/> gets there, and is not timed.
/// </summary>
internal sealed record StepStream(Plant Plant, Step[] Lead, Step[] Timed)
{
    public static StepStream Of(Plant plant, int timedSteps, int seed = 7)
    {
        var (random, live, steps) = (new Random(seed), new List<Order>(), new List<Step>());
        var plan = NewPlan(plant);
        void Next(double addShare)
        {
            if (live.Count == 0 || random.NextDouble() < addShare)
            {
                var order = plant.RandomOrder(random);
                steps.Add(new Step(order, true, plan.TryAdd(order)));
                if (steps[^1].Accepted)
                    live.Add(order);
                return;
            }

            var index = random.Next(live.Count);
            plan.Remove(live[index]);
            steps.Add(new Step(live[index], false, true));
            live[index] = live[^1];
            live.RemoveAt(live.Count - 1);
        }

        while (steps.Count < 200 || steps.TakeLast(200).Count(step => !step.Accepted) < 58)
            Next(addShare: 1);
        for (var i = 0; i < 10_000; i++)
            Next(addShare: 0.585);
        var lead = steps.Count;
        for (var i = 0; i < timedSteps; i++)
            Next(addShare: 0.585);
        return new StepStream(plant, [.. steps[..lead]], [.. steps[lead..]]);
    }

    public static Plan NewPlan(Plant plant) => new(Layout.Of(plant.Factory));

    public double RefusedShare => Timed.Count(step => !step.Accepted) / (double)Timed.Count(step => step.IsAdd);

    /// <summary>The engine's seconds per step, as the median of two seconds' runs.</summary>
    public double TimeEngine(Action<Plan>? prepare = null)
    {
        var times = new List<double>();
        for (var clock = Stopwatch.StartNew(); times.Count == 0 || clock.Elapsed.TotalSeconds < 2;)
        {
            var plan = NewPlan(Plant);
            prepare?.Invoke(plan);
            Play(plan, Lead);
            times.Add(Report.Seconds(() => Play(plan, Timed)));
        }

        return Report.Median(times) / Timed.Length;
    }

    private static void Play(Plan plan, Step[] steps)
    {
        foreach (ref readonly var step in steps.AsSpan())
        {
            if (step.IsAdd)
                Report.Require(plan.TryAdd(step.Order) == step.Accepted, "the engine changed its verdict");
            else
                plan.Remove(step.Order);
        }
    }
}
