using FeasibilityService.Core;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;
using FeasibilityService.Engine.Tests.Reference;
using FeasibilityService.Solver.Allocation;

namespace FeasibilityService.Engine.Tests;

public sealed class AllocationTests
{
    [Theory]
    [MemberData(nameof(Scenario.EveryMix), MemberType = typeof(Scenario))]
    [InlineData(Features.HourlyCosts)]
    [InlineData(Features.HourlyCosts | Features.Dates)]
    public void An_allocation_is_valid_repeatable_and_as_good_as_the_plain_LPs(Features features) => Scenario.ForSeeds(200, seed =>
    {
        var scenario = new Scenario(seed, features);
        var (orders, options) = (scenario.RandomOrders(9), RandomOptions(scenario));

        var (verdict, placement) = new Allocator().Allocate(scenario.Factory, orders, options, null, default);

        var best = PlainLp.Solve(scenario, orders, options);
        Assert.Equal(best[0], verdict.ShortBy(), 1e-5);
        var late = new Contract(scenario).Late(orders.Select(order => options.LatePenalty is null ? order : order with { Due = null }));
        Assert.Equal((best[0] < 1e-7 && late.Count == 0) || options.Partial, placement is not null);
        if (placement is null)
            return;

        Assert.Equal(
            placement.Assignments, new Allocator().Allocate(scenario.Factory, orders, options, null, default).Placement.Assignments);
        var achieved = Measure(scenario, orders, options, placement);
        Assert.All(Enumerable.Range(0, 3), goal => Assert.Equal(best[goal], achieved[goal], 1e-5));
        Assert.Equal(achieved[2], (double)placement.ObjectiveValue, 1e-6);
    });

    [Theory]
    [InlineData(0, 0, 10, "differ from it")]
    [InlineData(0, 0, 12, "has a load of 12 and a capacity of 10")]
    [InlineData(1, 0, 12, "cannot use")]
    [InlineData(0, 1, 12, "cannot use")]
    public void The_verifier_refuses_a_wrong_allocation(int machine, int period, int quantity, string fault)
    {
        var start = new DateOnly(2027, 1, 4);
        var factory = new Factory([new("A", 10), new("B", 99)], [new("P", [0])], new Horizon(start, Bucket.Day, 2));
        var verifier = new Verifier(Layout.Of(factory), [new Order(null, 0, 12, Due: start)], new AllocationOptions());

        var refusal = Assert.Throws<SolverException>(
            () => verifier.Verify([new Assignment(0, 0, machine, period, quantity, 0)], [], 0, Verdict.Yes));

        Assert.Contains(fault, refusal.Message);
    }

    [Fact]
    public void A_hundred_thousand_orders_need_no_more_variables_than_their_demands()
    {
        var factory = new Factory(
            [new("A", 60_000), new("B", 60_000)], [new("P", [0]), new("P", [1], Weight: 1), new("Q", [0]), new("Q", [1], Weight: 3)]);
        Order[] orders = [.. Enumerable.Range(0, 100_000).Select(i => new Order(null, i % 2, 1))];

        var placement = new Allocator(maxVariables: 4).Allocate(factory, orders, new AllocationOptions(), null, default).Placement;

        Assert.Equal((40_000, 100_000), (placement.ObjectiveValue, placement.Assignments.Count));
    }

    [Fact]
    public void A_plan_that_fits_only_within_rounding_is_still_allocated_whole()
    {
        var factory = new Factory([new("A", 1), new("B", 0)], [new("P", [0]), new("Q", [1])]);
        Order[] orders = [new(null, 0, 1.0000009m), new(null, 1, 0.0000009m)];

        var placement = new Allocator().Allocate(factory, orders, new AllocationOptions(), null, default).Placement;

        Assert.Equal([1.0000009m, 0.0000009m], placement.Assignments.Select(assignment => assignment.Quantity));
    }

    private static AllocationOptions RandomOptions(Scenario scenario)
    {
        var options = new AllocationOptions(Objective.Weight, scenario.UseReserve, scenario.AsOf, Partial: scenario.Chance(2));
        if (scenario.Chance(3))
            return options with { Objective = Objective.Balance };

        var late = scenario.Horizon is not null && scenario.Chance(2);
        return options with
        {
            LatePenalty = late ? scenario.Random.Next(4) : null,
            ReservePenalty = scenario.UseReserve && (late || scenario.Chance(2)) ? scenario.Random.Next(4) : null,
        };
    }

    /// <summary>Checks the placement against the contract, and returns its load left out, its reserve load and its objective.</summary>
    private static double[] Measure(Scenario scenario, List<Order> orders, AllocationOptions options, Placement placement)
    {
        var contract = new Contract(scenario);
        var loads = contract.Cells.ToDictionary(cell => cell, _ => 0.0);
        var placed = new List<(Job Job, Choice Choice, int Period)>();
        double leftOut = 0, reserve = 0, cost = 0;
        foreach (var job in contract.Jobs(orders))
        {
            bool IsOf(int order, int operation) => order == job.Order && scenario.Factory.OperationName(operation) == job.Operation;
            var assignments = placement.Assignments.Where(a => IsOf(a.Order, a.Operation)).ToList();
            var unplaced = placement.Unplaced.Where(u => IsOf(u.Order, u.Operation)).Sum(u => u.Quantity);
            Assert.Equal((decimal)job.Quantity, assignments.Sum(a => a.Quantity) + unplaced);
            leftOut += (double)unplaced * job.Standard;
            foreach (var (_, _, machine, period, exact, time) in assignments)
            {
                var (choice, quantity) = (job.Choices.Single(c => c.Machine == machine), (double)exact);
                Assert.InRange(period, job.From, options.LatePenalty is null ? job.To : contract.Periods - 1);
                Assert.InRange(quantity, 1e-6, job.Quantity);
                Assert.Equal(quantity * choice.LoadPerUnit, (double)(time * scenario.Machines[machine].Speed), 1e-9);
                loads[(machine, period)] += quantity * choice.LoadPerUnit;
                reserve += choice.Reserve && options.ReservePenalty is null ? quantity * job.Standard : 0;
                var penalties =
                    (choice.Reserve ? options.ReservePenalty ?? 0 : 0) + (Math.Max(0, period - job.To) * options.LatePenalty ?? 0);
                cost += quantity * (choice.Weight + (double)penalties);
                placed.Add((job, choice, period));
            }
        }

        Assert.All(loads, cell => Assert.InRange(cell.Value, 0, contract.Capacity(cell.Key) + 1e-7));
        Assert.All(
            placement.Machines,
            m => Assert.Equal(loads[(m.Machine, m.Period)], (double)(m.Time * scenario.Machines[m.Machine].Speed), 1e-9));
        if (options.Objective == Objective.Weight)
            return [leftOut, reserve, cost];

        var use = loads
            .Where(cell => contract.Capacity(cell.Key) > 0)
            .ToDictionary(cell => cell.Key, cell => cell.Value / contract.Capacity(cell.Key));
        foreach (var (job, choice, period) in placed.Where(p => p.Job.Standard > 0))
        {
            foreach (var cell in job.Cells.Where(use.ContainsKey))
            {
                var other = job.Choices.Single(c => c.Machine == cell.Machine);
                var (relief, burden) = (
                    choice.LoadPerUnit / contract.Capacity((choice.Machine, period)), other.LoadPerUnit / contract.Capacity(cell));
                if (choice.Reserve || !other.Reserve)
                    Assert.InRange((use[(choice.Machine, period)] - use[cell]) * relief / (relief + burden), -1, 0.01);
            }
        }

        return [leftOut, reserve, use.Values.DefaultIfEmpty().Max()];
    }
}
