using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;
using FeasibilityService.Core.Sessions;
using FeasibilityService.Engine.Tests.Reference;

namespace FeasibilityService.Engine.Tests;

public sealed class SessionTests
{
    private static readonly Factory Rated = new(
        [new("A", 10), new("B", 10)], [new("1", [0]), new("1", [1], LoadPerUnit: 4), new("2", [0, 1])]);

    [Theory]
    [MemberData(nameof(Scenario.EveryMix), MemberType = typeof(Scenario))]
    public void Every_request_follows_the_acceptance_rule_and_leaves_the_state_of_a_fresh_plan(Features features)
    {
        var outcomes = new HashSet<(bool Accepted, bool Feasible)>();
        Scenario.ForSeeds(25, seed =>
        {
            var scenario = new Scenario(seed, features);
            var session = new Session(scenario.Factory, scenario.UseReserve, scenario.AsOf);
            var model = new Dictionary<string, Order>();
            for (var step = 0; step < 40; step++)
            {
                var options = new ChangeOptions(
                    Atomic: !scenario.Chance(3), Force: scenario.Chance(8), DryRun: scenario.Chance(6), Explain: !scenario.Chance(3));
                Change[] changes = [.. Enumerable.Range(0, scenario.Random.Next(1, 4)).Select(_ => RandomChange(scenario, model))];
                var (expected, proposed, refused) = Judge(scenario, model, changes, options);
                var mark = session.Orders.Uncommitted;

                var outcome = session.Apply(changes, options);

                Assert.Equal(refused, outcome.Refusals.Select(refusal => refusal.Reason).Take(options.Atomic ? 1 : 3));
                Assert.Equal(
                    !options.DryRun && !Sorted(expected.Values).SequenceEqual(Sorted(model.Values)),
                    outcome.Changed && (options.Atomic || Differs()));
                if (outcome.Verdict?.Bottlenecks is not null)
                    AssertFresh(scenario, proposed.Values, outcome.Verdict, options.Explain);
                outcomes.Add((refused.Count == 0, outcome.Verdict?.Feasible == true));

                if (scenario.Chance(8))
                    session.RollBack(mark);
                else if (!options.DryRun)
                    model = expected;
                if (scenario.Chance(2))
                    session.Orders.Commit();
                Assert.Equal(Sorted(model.Values), Sorted(session.Orders.From().Select(entry => entry.Order)));
                if (scenario.Chance(2))
                    AssertFresh(scenario, model.Values, session.Judge(), explained: true);

                // A stack that sets an order and sets it back has changed something, though nothing differs.
                bool Differs() => !Sorted(expected.Values).SequenceEqual(Sorted(model.Values));
            }
        });
        Assert.Equal(4, outcomes.Count);
    }

    [Theory]
    [MemberData(nameof(Scenario.EveryMix), MemberType = typeof(Scenario))]
    public void A_long_stream_near_full_load_agrees_with_the_plain_LP(Features features) => Scenario.ForSeeds(3, seed =>
    {
        var scenario = new Scenario(seed, features, mostMachines: 16, mostPeriods: 8);
        var (plan, orders) = (scenario.PlanOf([]), new List<Order>());
        for (var step = 0; step < 3000; step++)
        {
            if (orders.Count > 0 && scenario.Random.Next(10) < 3)
            {
                var index = scenario.Random.Next(orders.Count);
                plan.Remove(plan.LineOf(orders[index]));
                orders.RemoveAt(index);
                continue;
            }

            var order = scenario.RandomOrder();
            var accepted = plan.TryAdd(plan.LineOf(order));
            if (step % 40 == 0)
                Assert.Equal(PlainLp.Shortfall(scenario, [.. orders, order]) < 1e-7, accepted);
            if (accepted)
                orders.Add(order);
        }
    });

    [Fact]
    public void Replaying_the_journal_rebuilds_the_orders_in_their_order() => Scenario.ForSeeds(30, seed =>
    {
        var scenario = new Scenario(seed, Features.Dates);
        Session Open() => new(scenario.Factory, false, null);
        var (writer, replica) = (Open(), Open());
        for (var step = 0; step < 400; step++)
        {
            var known = writer.Orders.From().ToDictionary(entry => entry.Order.Id, entry => entry.Order);
            writer.Apply(
                [RandomChange(scenario, known), RandomChange(scenario, known)],
                new ChangeOptions(Atomic: false, Force: true, Explain: false));
            if (!scenario.Chance(3))
                continue;

            foreach (var entry in writer.Orders.UncommittedEntries())
                replica.Restore(entry);
            writer.Orders.Commit();
            replica.Orders.Commit();
            Assert.Equal(writer.Orders.From(), replica.Orders.From());
            Assert.Equal(writer.Judge().Describe(), replica.Judge().Describe());
        }
    });

    [Fact]
    public void A_request_that_is_cancelled_leaves_no_trace()
    {
        var session = new Session(Rated, false, null);
        session.Apply([new Change(ChangeKind.Set, "a", 1, 10)], new ChangeOptions());
        session.Plan.Cancellation = new CancellationToken(canceled: true);

        Assert.Throws<OperationCanceledException>(() =>
            session.Apply([new Change(ChangeKind.Remove, "a", Quantity: 1), new Change(ChangeKind.Set, "b", 0, 10)], new ChangeOptions()));

        session.Plan.Cancellation = default;
        Assert.Equal([new Order("a", 1, 10)], session.Orders.From().Select(entry => entry.Order));
        Assert.Equal(10, session.Plan.MaxQuantity(0, default));
    }

    private static IEnumerable<Order> Sorted(IEnumerable<Order> orders) => orders.OrderBy(order => order.Id, StringComparer.Ordinal);

    private static void AssertFresh(Scenario scenario, IReadOnlyCollection<Order> orders, Verdict verdict, bool explained)
    {
        var fresh = scenario.PlanOf(orders).Judge(explained, () => scenario.PlanOf(orders, useReserve: true));
        Assert.Equal(fresh.Describe(), verdict.Describe());
        Assert.Equal(fresh.FeasibleWithReserve, verdict.FeasibleWithReserve);
    }

    private static Change RandomChange(Scenario scenario, Dictionary<string, Order> orders)
    {
        var id = $"o{scenario.Random.Next(10)}";
        var order = scenario.RandomOrder(id);
        if (!orders.TryGetValue(id, out var known))
        {
            return new Change(
                scenario.Chance(12) ? ChangeKind.Remove : scenario.Chance(2) ? ChangeKind.Add : ChangeKind.Set,
                id,
                order.Product,
                order.Quantity,
                order.Release,
                order.Due);
        }

        return scenario.Random.Next(7) switch
        {
            0 or 1 => new Change(ChangeKind.Remove, id),
            2 => new Change(ChangeKind.Remove, id, Quantity: order.Quantity / 2),
            3 => new Change(ChangeKind.Add, id, scenario.Chance(4) ? order.Product : null, order.Quantity),
            4 => new Change(ChangeKind.Set, id, order.Product, order.Quantity, order.Release, order.Due),
            _ => new Change(
                ChangeKind.Set, id, known.Product, scenario.Chance(2) ? known.Quantity : order.Quantity, order.Release, order.Due),
        };
    }

    /// <summary>
    /// The rule as the manual states it. Returns the orders afterwards, those that the verdict is about, and the refusals.
    /// </summary>
    private static (Dictionary<string, Order>, Dictionary<string, Order>, List<RefusalReason>) Judge(
        Scenario scenario, Dictionary<string, Order> orders, Change[] changes, ChangeOptions options)
    {
        var (refused, proposed) = (new List<RefusalReason>(), orders);
        foreach (var request in options.Atomic ? [changes] : changes.Chunk(1))
        {
            proposed = new Dictionary<string, Order>(orders);
            var reason = request.Select(change => Edit(proposed, change)).ToList().Find(r => r is not null);
            if (reason is null && !options.Force
                && PlainLp.Shortfall(scenario, proposed.Values) > PlainLp.Shortfall(scenario, Kept(scenario, orders, proposed)) + 1e-7)
            {
                reason = RefusalReason.CapacityExceeded;
            }

            if (reason is null)
                orders = proposed;
            else
                refused.Add(reason.Value);
        }

        return (orders, options.Atomic ? proposed : orders, refused);
    }

    private static IEnumerable<Order> Kept(Scenario scenario, Dictionary<string, Order> before, Dictionary<string, Order> after) =>
        from order in after.Values
        where before.ContainsKey(order.Id) && before[order.Id].Product == order.Product
        let windows = (Old: new Contract(scenario).Window(before[order.Id]), New: new Contract(scenario).Window(order))
        where windows.New.From <= windows.Old.From && windows.New.To >= windows.Old.To
        select order with { Quantity = Math.Min(order.Quantity, before[order.Id].Quantity) };

    private static RefusalReason? Edit(Dictionary<string, Order> orders, Change change)
    {
        var exists = orders.TryGetValue(change.OrderId, out var order);
        if (change.Kind == ChangeKind.Set || (change.Kind == ChangeKind.Add && !exists && change.Product is not null))
        {
            orders[change.OrderId] = new Order(change.OrderId, change.Product.Value, change.Quantity.Value, change.Release, change.Due);
        }
        else if (!exists)
        {
            return RefusalReason.UnknownOrder;
        }
        else if (order != order with
        {
            Product = change.Product ?? order.Product,
            Release = change.Release ?? order.Release,
            Due = change.Due
                         ?? order.Due,
        })
        {
            return RefusalReason.OrderMismatch;
        }
        else if (change.Kind == ChangeKind.Add)
        {
            orders[change.OrderId] = order with { Quantity = order.Quantity + change.Quantity.Value };
        }
        else if (change.Quantity > order.Quantity)
        {
            return RefusalReason.QuantityExceedsOrder;
        }
        else if (change.Quantity < order.Quantity)
        {
            orders[change.OrderId] = order with { Quantity = order.Quantity - change.Quantity.Value };
        }
        else
        {
            orders.Remove(change.OrderId);
        }

        return null;
    }
}
