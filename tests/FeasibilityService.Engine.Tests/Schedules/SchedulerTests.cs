using FeasibilityService.Core;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;
using FeasibilityService.Engine.Tests.Reference;
using FeasibilityService.Solver.Schedules;

namespace FeasibilityService.Engine.Tests.Schedules;

public class SchedulerTests
{
    private static readonly DateOnly Monday = new(2027, 3, 1);
    private static readonly OperationRules Whole = new(Split: false);

    // Far more than any of these needs: they end by a proof, by being on time, or by stalling.
    private static readonly ScheduleOptions Patient = new() { TimeLimit = TimeSpan.FromMinutes(10) };

    [Fact]
    public void A_run_pauses_over_the_weekend_and_the_next_step_waits()
    {
        var factory = new Factory(
            [new Machine("Press", 8), new Machine("Oven", 20, Speed: 0.5m)],
            [
                new Routing("Tile", [0], "press", 0.1m, Setup: 1, Rules: new OperationRules(Step: 1, WaitPeriods: 1)),
                new Routing("Tile", [1], "fire", 0.05m, Rules: new OperationRules(Step: 2, BatchSize: 60)),
            ],
            new Horizon(Monday, Bucket.Day, 14, Enum.GetValues<DayOfWeek>().Except([DayOfWeek.Saturday, DayOfWeek.Sunday]).ToHashSet()));

        var result = Schedule(factory, [new Order(null, 0, 100, Release: Monday.AddDays(4))]);

        ScheduledRun[] runs = [new(0, 0, 0, 1, 100, new(4, 0), new(7, 3)), new(0, 1, 1, 1, 100, new(8, 3), new(8, 15))];
        Assert.Equal(runs, result.Runs);
        Assert.Equal(new Moment(8, 15), result.Finish);
    }

    [Fact]
    public void Divisible_work_that_fills_every_machine_exactly_is_on_time() => Scenario.ForSeeds(60, seed =>
    {
        // The capacities are the sums of a hidden division of the orders.
        var random = new Random(seed);
        var loads = new int[random.Next(2, 7), random.Next(1, 5)];
        var routings = new List<Routing>();
        var orders = new List<Order>();
        for (var product = 0; product < 12; product++)
        {
            int[] machines = [.. Enumerable.Range(0, loads.GetLength(0)).OrderBy(_ => random.Next()).Take(random.Next(1, 4))];
            var release = random.Next(loads.GetLength(1));
            var due = random.Next(release, loads.GetLength(1));
            int[] parts = [.. machines.Select(_ => random.Next(1, 50))];
            foreach (var (machine, part) in machines.Zip(parts))
                loads[machine, random.Next(release, due + 1)] += part;
            routings.Add(new Routing($"P{product}", machines));
            orders.Add(new Order(null, product, parts.Sum(), Monday.AddDays(release), Monday.AddDays(due)));
        }

        var days = Enumerable.Range(0, loads.GetLength(1));
        var full = Enumerable.Range(0, loads.GetLength(0))
            .Select(m => new Machine($"M{m}", 0, CapacityOn: days.ToDictionary(Monday.AddDays, day => (decimal)loads[m, day])));

        var result = Schedule(new Factory([.. full], routings, new Horizon(Monday, Bucket.Day, loads.GetLength(1))), orders);

        Assert.Equal(ScheduleOutcome.OnTime, result.Outcome);
    });

    [Fact]
    public void Rates_written_from_doubles_still_fit_exactly()
    {
        var factory = new Factory([new Machine("A", 8)], [new Routing("P", [0], LoadPerUnit: 0.1666666666666667m)]);

        var result = Schedule(factory, [.. Enumerable.Repeat(new Order(null, 0, 1), 48)]);

        Assert.Equal(new Moment(0, 8), result.Finish);
    }

    [Fact]
    public void A_capacity_that_stands_for_no_limit_costs_no_precision()
    {
        var factory = new Factory([new Machine("A", 1e12m)], [new Routing("P", [0], LoadPerUnit: 0.000007m)]);

        Assert.Equal(new Moment(0, 0.000021m), Schedule(factory, [new Order(null, 0, 3)]).Finish);
    }

    [Fact]
    public void An_operation_is_split_only_when_that_is_needed()
    {
        var factory = new Factory([new Machine("A", 10, Units: 4)], [new Routing("P", [0], Setup: 1)]);

        Assert.Single(Schedule(factory, [new Order(null, 0, 9)]).Runs);
        Assert.Equal(2, Schedule(factory, [new Order(null, 0, 12)]).Runs.Count);
        var soonest = Schedule(factory, [new Order(null, 0, 12)], Patient with { Objective = ScheduleObjective.Makespan });
        Assert.Equal(new Moment(0, 4), soonest.Finish);
    }

    [Theory]
    [InlineData(4, 4, ProofKind.Bottleneck)]
    [InlineData(1, 8, ProofKind.LateOrder)]
    [InlineData(3, 4, ProofKind.ExhaustedSearch)]
    public void An_impossible_plan_names_its_proof(int count, int quantity, ProofKind kind)
    {
        var factory = new Factory([new Machine("A", 7, Units: 2)], [new Routing("P", [0], Rules: Whole)]);

        var result = Schedule(factory, [.. Enumerable.Repeat(new Order(null, 0, quantity), count)]);

        Assert.Equal(ScheduleOutcome.Impossible, result.Outcome);
        Assert.Equal(kind, result.Proof!.Kind);
        Assert.Equal(kind == ProofKind.ExhaustedSearch, result.Proof.Verdict is null);
        Assert.Null(result.Finish);
        Assert.Equal(count - result.LateOrderCount, result.Runs.Count);
    }

    [Fact]
    public void One_piece_that_outlasts_the_time_of_any_unit_is_a_late_order_though_the_check_divides_it()
    {
        var week = new Horizon(Monday, Bucket.Day, 5);
        var factory = new Factory([new Machine("A", 8, Units: 2)], [new Routing("P", [0], LoadPerUnit: 12)], week);

        var result = Schedule(factory, [new Order("SO-1", 0, 1, Due: Monday)]);

        Assert.Equal(ProofKind.LateOrder, result.Proof!.Kind);
        Assert.Equal([new LateOrder(0, "SO-1", EarliestPeriod: 1)], result.Proof.Verdict!.LateOrders!);
        Assert.Equal(new ScheduledOrder(new Moment(1, 4), PeriodsLate: 1), result.Orders[0]);
    }

    [Fact]
    public void Without_time_to_improve_the_first_schedule_is_returned_unproven()
    {
        var factory = new Factory([new Machine("A", 7, Units: 2)], [new Routing("P", [0], Rules: Whole)]);

        var result = Schedule(factory, [.. Enumerable.Repeat(new Order(null, 0, 4), 3)], Patient with { TimeLimit = TimeSpan.Zero });

        Assert.Equal((ScheduleOutcome.Unproven, 1), (result.Outcome, result.LateOrderCount));
    }

    [Fact]
    public void No_orders_and_finished_orders_are_on_time()
    {
        var factory = new Factory([new Machine("A", 0)], [new Routing("P", [0])]);

        Assert.Equal(ScheduleOutcome.OnTime, Schedule(factory, []).Outcome);
        Assert.Equal(new ScheduledOrder(new Moment(0, 0), 0), Schedule(factory, [new Order(null, 0, 0)]).Orders[0]);
    }

    [Fact]
    public void A_running_search_reports_its_best_and_stops_when_cancelled()
    {
        var (factory, orders) = LongSearch();
        using var cancel = new CancellationTokenSource();
        var reports = new List<ScheduleProgress>();
        void Report(ScheduleProgress progress)
        {
            reports.Add(progress);
            if (reports.Count == 3)
                cancel.Cancel();
        }

        Assert.ThrowsAny<OperationCanceledException>(() => Scheduler.Schedule(factory, orders, Patient, Report, cancel.Token));

        Assert.Equal(ScheduleStage.Dispatching, reports[0].Stage);
        Assert.All(reports[1..], best => Assert.True(best is { Stage: ScheduleStage.Improving, LateOrderCount: > 0, Finish: not null }));
    }

    [Fact]
    public void A_thread_that_gives_way_goes_on_afterwards_and_can_still_be_ended()
    {
        var asked = 0;
        Assert.True(new Pace(() => ++asked < 3, CancellationToken.None).MayGoOn());
        Assert.Equal(3, asked);

        using var end = new CancellationTokenSource(millisecondsDelay: 1);
        Assert.False(new Pace(() => true, end.Token).MayGoOn());
    }

    [Fact]
    public void Reaching_the_time_limit_is_no_failure_even_while_requests_need_a_core()
    {
        var (factory, orders) = LongSearch();
        var options = new ScheduleOptions { TimeLimit = TimeSpan.FromMilliseconds(200), RequestsNeedCore = () => true };

        Assert.Equal(orders.Count, Schedule(factory, orders, options).Runs.Count);
    }

    [Fact]
    public void A_plan_over_the_limit_is_refused_with_its_size_and_the_setting()
    {
        var (factory, orders) = LongSearch();
        var options = Patient with { MaxOperations = 1_999 };

        var refusal = ScheduleSize.Refusal(factory, orders, options);

        Assert.StartsWith("The plan has 2,000 operations, and a schedule may have 1,999 (Limits:", refusal, StringComparison.Ordinal);
        Assert.Equal(refusal, Assert.Throws<SolverException>(() => Schedule(factory, orders, options)).Message);
        Assert.Null(ScheduleSize.Refusal(factory, orders, options with { MaxOperations = 2_000 }));
    }

    private static (Factory, List<Order>) LongSearch() => (
        new Factory([new Machine("A", 100, Units: 3)], [new Routing("P", [0], Rules: Whole)], new Horizon(Monday, Bucket.Day, 100)),
        [.. Enumerable.Range(0, 2_000).Select(i => new Order(null, 0, 1 + (i % 13), Due: Monday.AddDays(i % 20)))]);

    private static ScheduleResult Schedule(Factory factory, IReadOnlyList<Order> orders, ScheduleOptions? options = null) =>
        Scheduler.Schedule(factory, orders, options ?? Patient, report: null, CancellationToken.None);
}
