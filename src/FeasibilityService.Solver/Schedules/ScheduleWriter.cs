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

    private static List<ScheduledRun> RunsOf(Shop shop, ScheduleGraph graph)
    {
        var runs = new List<ScheduledRun>(graph.Count);
        var machines = Enumerable.Range(0, shop.UnitCount)
            .Where(unit => !graph.SequenceOf(unit).IsEmpty)
            .GroupBy(unit => shop.OptionOf(graph.Runs[graph.SequenceOf(unit)[0]]).Machine)
            .OrderBy(units => units.Key);
        foreach (var units in machines)
        {
            var nodes = units.SelectMany(unit => graph.SequenceOf(unit).ToArray());
            foreach (var node in units.Count() == 1 ? nodes : nodes.OrderBy(node => graph.Nodes[node].Start))
                runs.Add(RunOf(shop, graph, node));
        }

        return runs;
    }

    private static ScheduledRun RunOf(Shop shop, ScheduleGraph graph, int node)
    {
        var run = graph.Runs[node];
        ref readonly var operation = ref shop.Operations[run.Operation];
        var option = operation.Options[run.Option];
        var start = shop.Clock.Read(StartOf(graph.Nodes[node], shop.Clock))!.Value;
        var end = shop.Clock.Read(option.Calendar.EndAt(graph.Nodes[node].End))!.Value;
        var quantity = QuantityOf(graph, node, operation.ExactQuantity);
        return new ScheduledRun(operation.Order, operation.Number, option.Machine, run.Unit - option.FirstUnit + 1, quantity, start, end);
    }

    /// <summary>An operation's last run takes what the others leave, so that they add up exactly.</summary>
    private static decimal QuantityOf(ScheduleGraph graph, int node, decimal whole)
    {
        static decimal Rounded(Run run) => Math.Round((decimal)run.Quantity, 12);
        var (first, end) = graph.NodesOf(graph.Runs[node].Operation);
        if (node < end - 1)
            return Rounded(graph.Runs[node]);
        for (var other = first; other < node; other++)
            whole -= Rounded(graph.Runs[other]);
        return whole;
    }

    /// <summary>A run that would begin in the last half millionth of a period, which only rounding leaves, begins in the next.</summary>
    private static long StartOf(in Node node, Clock clock)
    {
        var start = node.Calendar.StartAt(node.Start);
        var justAfter = node.Calendar.StartAt(node.Start + Math.Min(clock.Tolerance / 2, node.Duration - 1));
        return Math.Max(start, clock.StartOf(clock.PeriodOf(justAfter)));
    }
}
