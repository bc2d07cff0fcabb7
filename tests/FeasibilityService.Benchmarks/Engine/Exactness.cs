using FeasibilityService.Benchmarks.Workloads;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Benchmarks.Engine;

/// <summary>What the simpler checks get wrong: a greedy planner, a check of each product's own machines, and averaged rates.</summary>
internal static class Exactness
{
    public static void Run(Report report)
    {
        (string, Plant)[] plants =
        [
            ("The paper's largest", Plants.PapersLargest()),
            ("One shared machine and 60 own", Plants.SharedMachine(60)),
            ("200 machines, 1,000 random sets", Plants.RandomSets(200, 1000)),
            ("136 machines × 60 days, windows", Plants.PapersLargest().Over(60, longestWindow: 14)),
        ];
        foreach (var (name, plant) in plants)
        {
            var stream = StepStream.Of(plant, 10_000);
            report.Row(
                "Factory | Orders that fit, refused by the greedy planner | Overloads missed by the own-set check",
                $"{name} | {Share(WronglyRefused(stream))} | {Share(Missed(stream))}");
        }

        foreach (var spread in new[] { 0.05, 0.25 })
            Averaging(report, spread);
    }

    private static string Share((int Wrong, int Of) count) => $"{count.Wrong:N0} of {count.Of:N0} ({100.0 * count.Wrong / count.Of:F1}%)";

    /// <summary>
    /// The planner fixes each order to its least-loaded machines and periods, split if need be. An order "fits" if the exact
    /// engine takes it on top of the orders that the planner itself holds.
    /// </summary>
    private static (int, int) WronglyRefused(StepStream stream)
    {
        var (factory, exact) = (stream.Plant.Factory, StepStream.NewPlan(stream.Plant));
        var used = new Dictionary<(int Machine, int Period), decimal>();
        var held = new Dictionary<Line, Stack<List<((int, int) Cell, decimal Load)>>>();
        var (refused, fitting) = (0, 0);
        foreach (var (index, (line, isAdd, _)) in stream.Lead.Concat(stream.Timed).Index())
        {
            held.TryAdd(line, []);
            if (!isAdd && held[line].TryPop(out var freed))
            {
                freed.ForEach(piece => used[piece.Cell] -= piece.Load);
                exact.Remove(line);
            }
            else if (isAdd && exact.TryAdd(line))
            {
                var (pieces, left) = (new List<((int, int) Cell, decimal Load)>(), line.Quantity);
                foreach (var cell in Cells(stream.Plant, line)
                    .OrderBy(cell => used.GetValueOrDefault(cell) / factory.Capacity(cell.Machine, cell.Period)))
                {
                    pieces.Add((cell, Math.Min(left, factory.Capacity(cell.Machine, cell.Period) - used.GetValueOrDefault(cell))));
                    if ((left -= pieces[^1].Load) == 0)
                        break;
                }

                if (left == 0)
                {
                    pieces.ForEach(piece => used[piece.Cell] = used.GetValueOrDefault(piece.Cell) + piece.Load);
                    held[line].Push(pieces);
                }
                else
                {
                    exact.Remove(line);
                }

                (refused, fitting) = index < stream.Lead.Length ? (0, 0) : (refused + (left > 0 ? 1 : 0), fitting + 1);
            }
        }

        return (refused, fitting);
    }

    /// <summary>Of the adds that overload the plan, those whose own machines and window still hold all the load confined to them.</summary>
    private static (int, int) Missed(StepStream stream)
    {
        var sets = Array.ConvertAll(stream.Plant.Routings, routing => routing.Machines.ToHashSet());
        var inside = Array.ConvertAll(
            sets, outer => Enumerable.Range(0, sets.Length).Where(product => sets[product].IsSubsetOf(outer)).ToArray());
        var loads = Array.ConvertAll(sets, _ => new Dictionary<Window, decimal>());
        var (missed, overloads) = (0, 0);
        foreach (var (index, (line, isAdd, accepted)) in stream.Lead.Concat(stream.Timed).Index())
        {
            if (accepted)
            {
                loads[line.Product][line.Window] = loads[line.Product].GetValueOrDefault(line.Window)
                    + (isAdd ? line.Quantity : -line.Quantity);
            }
            else if (index >= stream.Lead.Length)
            {
                var confined = inside[line.Product]
                    .SelectMany(product => loads[product])
                    .Where(load => line.Window.Contains(load.Key))
                    .Sum(load => load.Value);
                overloads++;
                missed += confined
                    + line.Quantity <= Cells(stream.Plant, line).Sum(cell => stream.Plant.Factory.Capacity(cell.Machine, cell.Period))
                    ? 1
                    : 0;
            }
        }

        return (missed, overloads);
    }

    private static IEnumerable<(int Machine, int Period)> Cells(Plant plant, Line line) =>
        plant.Routings[line.Product].Machines.SelectMany(
            machine => Enumerable.Range(line.Window.From, line.Window.Length).Select(period => (machine, period)));

    /// <summary>Random plans, each scaled to a random point within the spread around the most that truly fits.</summary>
    private static void Averaging(Report report, double spread)
    {
        var random = new Random(5);
        var verdicts = new List<(bool Exact, bool Averaged)>();
        for (var seed = 0; seed < 2000; seed++)
        {
            var machines = random.Next(2, 8);
            var sets = Enumerable.Range(0, random.Next(3, 31))
                .Select(_ => Plants.Draw(random, machines, random.Next(1, Math.Min(3, machines) + 1)));
            var plant = Plants.Of(machines, [.. sets]).WithRates(seed);
            var orders = plant.RandomOrders(20, seed);
            bool Fits(double scale, bool average)
            {
                var plan = new Plan(plant.Factory.Layout(averageRates: average));
                return plan.TryAdd([.. orders.Select(order => plan.LineOf(order with { Quantity = order.Quantity * (decimal)scale }))]);
            }

            var (full, tooMuch) = (0.0, 100.0);
            while (tooMuch - full > 1e-5)
            {
                (full, tooMuch) = Fits((full + tooMuch) / 2, average: false)
                    ? ((full + tooMuch) / 2, tooMuch)
                    : (full, (full + tooMuch) / 2);
            }

            var scale = full * (1 + (spread * ((2 * random.NextDouble()) - 1)));
            verdicts.Add((Fits(scale, average: false), Fits(scale, average: true)));
        }

        report.Row(
            "Plans within this of full load | Plans that fit, called infeasible by averaging | Plans that do not, called feasible",
            $"±{spread:P0} | {Share((verdicts.Count(v => v is (true, false)), verdicts.Count(v => v.Exact)))} | "
            + $"{Share((verdicts.Count(v => v is (false, true)), verdicts.Count(v => !v.Exact)))}");
    }
}
