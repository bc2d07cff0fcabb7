using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;
using FeasibilityService.Core.Sessions;
using FeasibilityService.Engine.Tests.Reference;

namespace FeasibilityService.Engine.Tests;

public sealed class LeadTimeTests
{
    private static readonly DateOnly Monday = new(2027, 1, 4);

    [Fact]
    public void Windows_and_loads_equal_those_found_naively() => Scenario.ForSeeds(400, seed =>
    {
        var scenario = new Scenario(seed, Features.All, maxPeriods: 14);
        var loads = new OrderLoads(Layout.Of(scenario.Factory, scenario.UseReserve), scenario.Factory.FirstPeriod(scenario.AsOf));
        foreach (var order in scenario.RandomOrders(8))
        {
            var expected = new Contract(scenario)
                .Jobs([order]).Select(job => (job.Operation, job.From, job.To, Math.Round(job.Quantity * job.Standard, 6)));

            var found = loads.Read(order).ToArray()
                .Select(
                    load => (scenario.Factory.OperationName(load.Operation), load.Window.From, load.Window.To, (double)load.Amount.Value));

            Assert.Equal(expected, found);
        }
    });

    /// <summary>No wrong no: each order is due in the period in which some real schedule finishes it.</summary>
    [Fact]
    public void A_plan_that_has_a_schedule_is_feasible()
    {
        var scheduled = 0;
        Scenario.ForSeeds(400, seed =>
        {
            var scenario = new Scenario(seed, Features.All, maxPeriods: 14);
            var (freeFrom, orders) = (new Dictionary<(int Machine, int Unit), double>(), new List<Order>());
            foreach (var order in Enumerable.Range(0, 25).Select(_ => scenario.RandomOrder() with { Due = null }))
            {
                var booked = new Dictionary<(int, int), double>(freeFrom);
                var finish = NaiveClock.PeriodOf(Dispatch(scenario, order, booked));
                if (finish >= scenario.Horizon.Periods)
                    continue;
                orders.Add(order with { Due = scenario.Horizon.LastDay(finish) });
                freeFrom = booked;
            }

            Assert.Empty(scenario.PlanOf(orders).Judge().Describe());
            scheduled += orders.Count;
        });
        Assert.InRange(scheduled, 3000, int.MaxValue);
    }

    [Fact]
    public void The_most_that_an_oven_takes_is_a_whole_number_of_batches()
    {
        Routing[] routings =
        [
            new("P", [0], "fire", 0.1666666666666667m, Setup: 1, Rules: new(Step: 1, BatchSize: 24)),
            new("P", [1], "pack", 0.001m, Rules: new(Step: 2)),
        ];
        var plan = new Plan(Layout.Of(new Factory([new("Oven", 9), new("Bench", 8)], routings, new Horizon(Monday, Bucket.Day, 400))));

        Assert.Equal(24, plan.MaxQuantity(new Order(null, 0, 0, Due: Monday)));

        // 893 batches leave the oven on day 398 after an hour, with 23 hours left to pack them. One more would leave 20.
        Assert.Equal(893 * 24, plan.MaxQuantity(new Order(null, 0, 0)));
    }

    [Fact]
    public void Dry_runs_and_quotes_leave_no_memory_behind()
    {
        Routing[] routings = [new("P", [0], Setup: 1), new("P", [1], LoadPerUnit: 2, Setup: 1)];
        var session = new Session(
            new Factory([new("A", 1e6m), new("B", 1e6m)], routings, new Horizon(Monday, Bucket.Day, 30)), false, null);
        Change[] changes = [.. Enumerable.Range(1, 20_000).Select(i => new Change(ChangeKind.Set, new Order($"{i}", 0, i / 1000m)))];
        session.Apply(changes.AsSpan(0, 10), new ChangeOptions());
        var before = session.Footprint();

        session.Apply(changes, new ChangeOptions(DryRun: true));
        Assert.InRange(session.Footprint(), 100 * before, long.MaxValue);
        session.Commit();

        Assert.InRange(session.Footprint(), 0, before);
        Assert.Equal(10, session.Plan.DemandsOf(session.Plan.Layout.Components[0]).Length);
        Assert.True(session.Judge().Feasible);
    }

    [Fact]
    public void A_copy_answers_as_the_plan_does_and_marks_the_orders_of_its_bottlenecks() => Scenario.ForSeeds(200, seed =>
    {
        var scenario = new Scenario(seed, Features.All);
        var (contract, orders) = (new Contract(scenario), scenario.RandomOrders(12));
        var plan = scenario.PlanOf(orders);

        var copy = plan.Copy();

        Assert.Equal(plan.Judge().Describe(), copy.Judge().Describe());
        IEnumerable<int> ConfinedTo(IEnumerable<(int, int)> cells) =>
            contract.Jobs(orders).Where(job => job.Standard > 0 && job.Cells.All(cells.Contains)).Select(job => job.Order).Distinct();
        IEnumerable<int> Marked(Func<Order, bool> test) => Enumerable.Range(0, orders.Count).Where(i => test(orders[i]));

        var bottlenecks = plan.Judge().Bottlenecks;
        var confined = ConfinedTo(bottlenecks.SelectMany(bottleneck => bottleneck.Cells()).ToList());
        Assert.Equal(confined.Union(contract.Late(orders).Select(late => late.Order)).Order(), Marked(copy.BottleneckTest()));
        foreach (var one in bottlenecks.TakeWhile(_ => bottlenecks.All(bottleneck => bottleneck.Spans.Count > 0)))
            Assert.Equal(ConfinedTo(one.Cells().ToList()), Marked(copy.BottleneckTest(one)));
    });

    /// <summary>Runs the order on random units, after what they already have, and returns when it finishes.</summary>
    private static double Dispatch(Scenario scenario, Order order, Dictionary<(int, int), double> freeFrom)
    {
        var contract = new Contract(scenario);
        var (clock, ready) = (new NaiveClock(scenario, contract), contract.Window(order).From * NaiveClock.Period);
        double Run(Work part, double earliest)
        {
            var row = part.Rows[scenario.Random.Next(part.Rows.Length)];
            var (machine, speed) = (row.Machine, (double)scenario.Machines[row.Machine].Speed);
            var unit = (machine, scenario.Random.Next(scenario.Machines[machine].Units));
            var start = Math.Max(earliest, freeFrom.GetValueOrDefault(unit));
            return freeFrom[unit] = clock.First(start, end => clock.Worked(machine, start, end) * speed >= part.LoadOn(row) - 1e-10);
        }

        double End(Work work, double earliest)
        {
            var runs = work.Rules.MaySplit ? scenario.Random.Next(1, 4) : 1;
            if (work.StandardLoad == 0 || work.Rows.Length == 0)
                return work.StandardLoad == 0 ? earliest : clock.End;
            return Enumerable.Range(0, runs).Max(_ => Run(work with { Quantity = work.Quantity / runs }, earliest));
        }

        foreach (var step in contract.WorkLeft(order).GroupBy(work => work.Rules.Step).OrderBy(step => step.Key))
            ready = step.Select(work => End(work, ready) + (work.Rules.Wait * NaiveClock.Period)).Max();
        return ready;
    }
}
