using FeasibilityService.Core.Model;
using FeasibilityService.Core.Sessions;
using FeasibilityService.Engine.Tests.Reference;
using FeasibilityService.Solver.Repairs;
using Lp = Google.OrTools.LinearSolver.Solver;

namespace FeasibilityService.Engine.Tests;

public sealed class RepairTests
{
    [Theory]
    [InlineData(Features.Plain)]
    [InlineData(Features.Dates)]
    [InlineData(Features.Dates | Features.Rates)]
    [InlineData(Features.All)]
    public void Delays_are_accepted_make_the_plan_fit_and_keep_their_guarantees(Features features) => Scenario.ForSeeds(50, seed =>
    {
        var scenario = new Scenario(seed, features, maxMachines: 4, maxPeriods: 10);
        var orders = scenario.RandomOrders(14)
            .Select((o, i) => o with { Id = $"{i}", Priority = i % 3 == 0 ? null : 1 + (i % 2) }).ToList();
        IReadOnlyList<Delay> Propose() => DelayRepair.Propose(scenario.Factory, orders, scenario.UseReserve, scenario.AsOf, default);

        var delays = Propose();

        Assert.Equal(delays, Propose());
        var session = new Session(scenario.Factory, scenario.UseReserve, scenario.AsOf);
        session.Apply([.. orders.Select(order => new Change(ChangeKind.Set, order))], new ChangeOptions(Force: true));
        var changes = delays
            .Select(d => new Change(d.NewDue is null ? ChangeKind.Remove : ChangeKind.Set, orders[d.Order] with { Due = d.NewDue }))
            .ToArray();
        Assert.Empty(session.Apply(changes, new ChangeOptions()).Refusals);
        var mended = session.Orders.From().Select(entry => entry.Order).ToList();
        Assert.True(PlainLp.Fits(scenario, mended));

        // One period earlier fails even without the less urgent orders, and so also with them.
        foreach (var (order, newDue) in delays.Select(delay => (orders[delay.Order], delay.NewDue)))
        {
            var earlier = newDue is { } due ? scenario.Horizon.FirstDay(scenario.Horizon.PeriodOf(due)).AddDays(-1) : (DateOnly?)null;
            var asUrgent = mended.Where(other => other.Id != order.Id && (other.Priority ?? 9) <= (order.Priority ?? 9));
            Assert.False(PlainLp.Fits(scenario, [.. asUrgent, order with { Due = earlier }]));
            Assert.False(newDue <= order.Due);
        }
    });

    [Fact]
    public void On_one_machine_the_fewest_orders_are_delayed() => Scenario.ForSeeds(100, seed =>
    {
        var (random, start) = (new Random(seed), new DateOnly(2027, 1, 4));
        var factory = new Factory([new("A", 8)], [new("P", [0])], new Horizon(start, Bucket.Day, 30));
        Order[] orders =
            [.. Enumerable.Range(0, 10).Select(_ => new Order(null, 0, random.Next(1, 13), Due: start.AddDays(random.Next(5))))];
        bool Fit(List<Order> kept) =>
            kept.TrueForAll(
                order => kept.Where(o => o.Due <= order.Due).Sum(o => o.Quantity) <= 8 * (order.Due.Value.DayNumber - start.DayNumber + 1));

        var most = Enumerable.Range(0, 1 << 10)
            .Select(set => orders.Where((_, i) => (set >> i & 1) == 1).ToList()).Where(Fit).Max(kept => kept.Count);

        Assert.Equal(10 - most, DelayRepair.Propose(factory, orders, false, null, default).Count);
    });

    [Theory]
    [InlineData(Features.Plain)]
    [InlineData(Features.Dates)]
    [InlineData(Features.Rates | Features.Shop)]
    [InlineData(Features.All)]
    public void Overtime_leaves_the_least_shortfall_at_the_cost_of_the_plain_LP(Features features) => Scenario.ForSeeds(150, seed =>
    {
        var scenario = new Scenario(seed, features);
        var (orders, random) = (scenario.RandomOrders(16), scenario.Random);
        var offers = Enumerable.Range(0, random.Next(1, 6)).Select(_ => new OvertimeOffer(
            random.Next(scenario.Machines.Count),
            new Window(random.Next(2), random.Next(8)),
            random.Next(9) / 2m,
            random.Next(4),
            scenario.Horizon?.Bucket == Bucket.Day && scenario.Chance(3)
                ? new HashSet<DayOfWeek> { (DayOfWeek)random.Next(7) }
                : null)).ToList();

        var proposal = OvertimeRepair.Propose(scenario.Factory, orders, scenario.UseReserve, scenario.AsOf, offers, default);

        var (shortfall, cost) = ByPlainLp(scenario, orders, offers, fixedTo: null);
        Assert.Equal(shortfall, proposal.Verdict.ShortBy(), 1e-5);
        Assert.Equal(cost, (double)proposal.Cost, 1e-4);
        Assert.Equal(shortfall, ByPlainLp(scenario, orders, offers, proposal.Overtime).Shortfall, 1e-5);
    });

    /// <summary>With <paramref name="fixedTo"/>, no cell gets more overtime than that.</summary>
    private static (double Shortfall, double Cost) ByPlainLp(
        Scenario scenario, List<Order> orders, List<OvertimeOffer> offers, IReadOnlyList<ExtraTime>? fixedTo)
    {
        var contract = new Contract(scenario);
        using var lp = Lp.CreateSolver("GLOP");
        lp.SetSolverSpecificParametersAsString("use_preprocessing:false");
        var rows = contract.Cells.ToDictionary(
            cell => cell, cell => lp.MakeConstraint(double.NegativeInfinity, contract.Capacity(cell), ""));
        var leftOut = PlainLp.AddJobs(lp, contract.Jobs(orders), rows);
        var cost = new List<(Google.OrTools.LinearSolver.Variable, double)>();
        foreach (var (number, period) in contract.Cells)
        {
            var (machine, day) = (scenario.Machines[number], scenario.Horizon?.FirstDay(period).DayOfWeek ?? default);
            var max = fixedTo?.Where(extra => (extra.Machine, extra.Period) == (number, period)).Sum(extra => extra.Time) ?? 999;
            var total = lp.MakeConstraint(0, (double)max, "");
            foreach (var offer in offers.Where(offer => offer.Machine == number && offer.Periods.Contains(new Window(period, period))))
            {
                var time = lp.MakeNumVar(0, offer.On?.Contains(day) ?? contract.Time(number, period) > 0 ? (double)offer.Max : 0, "");
                rows[(number, period)].SetCoefficient(time, (double)(-machine.Units * machine.Speed));
                total.SetCoefficient(time, 1);
                cost.Add((time, (double)(machine.Units * offer.Cost)));
            }
        }

        return (PlainLp.MinimiseAndKeep(lp, leftOut), PlainLp.MinimiseAndKeep(lp, cost));
    }
}
