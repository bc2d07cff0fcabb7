namespace FeasibilityService.Solver.Schedules;

/// <summary>Turns a solution into the result: with times, exact quantities, and no runs for orders that do not end.</summary>
internal static class ScheduleWriter
{
    public static ScheduleResult Write(Shop shop, Solution solution, ScheduleProof? proof)
    {
        var graph = new ScheduleGraph(shop);
        var joined = shop.Join(solution.Runs);
        graph.Load(joined);
        bool[] ends = [.. graph.Finishes.Select(finish => finish < shop.Clock.End)];
        if (ends.Contains(false))
            graph.Load(shop.Join(joined.Where(run => ends[shop.Operations[run.Operation].Order])));

        var orders = new ScheduledOrder[shop.Orders.Length];
        for (var order = 0; order < orders.Length; order++)
        {
            var finish = shop.Clock.Read(graph.Finishes[order]);
            orders[order] = new ScheduledOrder(finish, finish is { } at ? Math.Max(0, at.Period - shop.Orders[order].DuePeriod) : null);
        }

        var cost = Cost.Of(shop, graph.Finishes);
        var last = orders.Length == 0 ? null : shop.Clock.Read(cost.Finish);
        if (cost.LateOrderCount == 0)
            return new ScheduleResult(ScheduleOutcome.OnTime, Proof: null, 0, last, orders, RunsOf(shop, graph));
        var outcome = proof is null ? ScheduleOutcome.Unproven : ScheduleOutcome.Impossible;
        return new ScheduleResult(outcome, proof, cost.LateOrderCount, last, orders, RunsOf(shop, graph));
    }

    private static ScheduledRun[] RunsOf(Shop shop, ScheduleGraph graph)
    {
        var runs = new ScheduledRun[graph.Runs.Take(graph.Count).Count(run => run.Unit != Option.NoUnit)];
        var keys = new (int Machine, long Start, int Unit)[runs.Length];
        var count = 0;
        foreach (var (index, operation) in shop.Operations.Index().Where(operation => !operation.Item.OnlyWaits))
        {
            var left = operation.ExactQuantity;
            var (first, end) = graph.NodesOf(index);
            for (var node = first; node < end; node++)
            {
                var run = graph.Runs[node];
                var option = shop.OptionOf(run);
                var quantity = node == end - 1 ? left : Math.Round((decimal)run.Quantity, 12);
                var start = StartOf(graph.Nodes[node], shop.Clock);
                var from = shop.Clock.Read(start)!.Value;
                var to = shop.Clock.Read(option.Calendar.EndAt(graph.Nodes[node].End))!.Value;
                var unit = run.Unit - option.FirstUnit + 1;
                runs[count] = new ScheduledRun(operation.Order, operation.Number, option.Machine, unit, quantity, from, to);
                keys[count] = (option.Machine, start, unit);
                left -= quantity;
                count++;
            }
        }

        Array.Sort(keys, runs);
        return runs;
    }

    /// <summary>A run that would begin in the last half millionth of a period, which only rounding leaves, begins in the next.</summary>
    private static long StartOf(in Node node, Clock clock)
    {
        var start = node.Calendar.StartAt(node.Start);
        var justAfter = node.Calendar.StartAt(node.Start + Math.Min(clock.Tolerance / 2, node.Duration - 1));
        return Math.Max(start, clock.StartOf(clock.PeriodOf(justAfter)));
    }
}
