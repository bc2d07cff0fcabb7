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
                    Atomic: !scenario.Chance(3), Force: scenario.Chance(8), DryRun: scenario.Chance(6), Explain: !scenario.Chance(3))
                {
                    Replace = scenario.Chance(12),
                };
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
                    session.Commit();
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
    [InlineData("A", 5, false)]
    [InlineData("C", 5, true)]
    [InlineData("C", 11, false)]
    public void Fixing_an_order_to_one_of_two_like_machines_is_judged_against_the_overload_before_it(string machine, int load, bool fits)
    {
        var factory = new Factory(
            [new("A", 5), new("B", 5), new("C", 5), new("D", 5)],
            [new("1", [0, 1]), new("2", [0, 1, 2, 3])],
            new Horizon(new DateOnly(2027, 1, 4), Bucket.Day, 2));
        var session = new Session(factory, useReserve: false, asOf: null);
        session.Apply([new Change(ChangeKind.Set, new Order("over", 0, 25))], new ChangeOptions(Force: true));
        Order[] more = [new("free", 1, 1), new("fixed", 1, load, Operations: new Progress([new(null, Machine: machine)]))];

        var outcome = session.Apply([.. more.Select(order => new Change(ChangeKind.Set, order))], new ChangeOptions());

        Assert.Equal(fits, outcome.Refusals.Count == 0);
        Assert.Equal(5, session.Judge().ShortBy());
    }

    [Theory]
    [MemberData(nameof(Scenario.EveryMix), MemberType = typeof(Scenario))]
    public void A_long_stream_near_full_load_agrees_with_the_plain_LP(Features features) => Scenario.ForSeeds(3, seed =>
    {
        var scenario = new Scenario(seed, features, maxMachines: 16, maxPeriods: 8);
        var (plan, orders) = (scenario.PlanOf([]), new List<Order>());
        for (var step = 0; step < 3000; step++)
        {
            if (orders.Count > 0 && scenario.Random.Next(10) < 3)
            {
                var index = scenario.Random.Next(orders.Count);
                plan.Remove(orders[index]);
                orders.RemoveAt(index);
                continue;
            }

            var order = scenario.RandomOrder();
            var accepted = plan.TryAdd(order);
            if (step % 40 == 0)
                Assert.Equal(PlainLp.Fits(scenario, [.. orders, order]), accepted);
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
        session.Apply([new Change(ChangeKind.Set, new Order("a", 1, 10))], new ChangeOptions());
        session.Plan.Cancellation = new CancellationToken(canceled: true);

        Change[] changes = [new(ChangeKind.Remove, new Order("a", 1, 1)), new(ChangeKind.Set, new Order("b", 0, 12))];
        Assert.Throws<OperationCanceledException>(() => session.Apply(changes, new ChangeOptions()));

        session.Plan.Cancellation = default;
        Assert.Equal([new Order("a", 1, 10)], session.Orders.From().Select(entry => entry.Order));
        Assert.Equal(10, session.Plan.MaxQuantity(new Order(null, 0, 0)));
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
            return new Change(scenario.Chance(12) ? ChangeKind.Remove : scenario.Chance(2) ? ChangeKind.Add : ChangeKind.Set, order);

        var resized = known with { Quantity = order.Quantity, Operations = null };
        return scenario.Random.Next(9) switch
        {
            0 or 1 => new Change(ChangeKind.Remove, new Order(id, 0, 0), HasProduct: false, HasQuantity: false),
            2 => new Change(ChangeKind.Remove, new Order(id, 0, order.Quantity / 2), HasProduct: false),
            3 => new Change(ChangeKind.Add, new Order(id, order.Product, order.Quantity), HasProduct: scenario.Chance(4)),
            4 => new Change(ChangeKind.Set, order),
            5 => new Change(ChangeKind.Set, known with { Operations = scenario.RandomProgress(known), Priority = order.Priority }),
            6 => new Change(ChangeKind.Set, resized with { Operations = scenario.RandomProgress(resized) }),
            _ => new Change(ChangeKind.Set, (scenario.Chance(2) ? known : resized) with { Release = order.Release, Due = order.Due }),
        };
    }

    /// <summary>
    /// The rule as the manual states it. Returns the orders afterwards, those that the verdict is about, and the refusals.
    /// </summary>
    private static (Dictionary<string, Order>, Dictionary<string, Order>, List<RefusalReason>) Judge(
        Scenario scenario, Dictionary<string, Order> orders, Change[] changes, ChangeOptions options)
    {
        var named = options.Replace ? orders.Where(order => changes.Any(change => change.OrderId == order.Key)).ToDictionary() : orders;
        var (refused, proposed) = (new List<RefusalReason>(), orders);
        orders = options.Atomic ? orders : named;
        foreach (var request in options.Atomic ? [changes] : changes.Chunk(1))
        {
            proposed = new Dictionary<string, Order>(options.Atomic ? named : orders);
            var reason = request.Select(change => Edit(proposed, change)).ToList().Find(r => r is not null);
            reason ??= options.Force ? null : Refusal(scenario, orders, [.. proposed.Values]);
            if (reason is null)
                orders = proposed;
            else
                refused.Add(reason.Value);
        }

        return (orders, options.Atomic ? proposed : orders, refused);
    }

    private static RefusalReason? Refusal(Scenario scenario, Dictionary<string, Order> before, List<Order> after)
    {
        var contract = new Contract(scenario);
        var kept = after.ConvertAll(
            order => Kept(scenario, before.TryGetValue(order.Id, out var old) ? old : order with { Product = -1 }, order));
        double WorkOf(Order order) => contract.WorkLeft(order).Sum(work => work.Quantity);
        if (contract.Late(after).Any(late => WorkOf(after[late.Order]) > WorkOf(kept[late.Order])))
            return RefusalReason.LeadTimeTooShort;
        return PlainLp.Shortfall(scenario, after) > PlainLp.Shortfall(scenario, kept) + 1e-7 ? RefusalReason.CapacityExceeded : null;
    }

    private static Order Kept(Scenario scenario, Order before, Order after)
    {
        var (old, now) = (new Contract(scenario).Window(before), new Contract(scenario).Window(after));
        var operations = scenario.Routings.Where(row => row.Product == scenario.Factory.Products[after.Product])
            .Select(row => row.Operation).Distinct().ToList();
        var hasNewMachine = operations.Exists(
            name => after.Remaining(name) > 0 && after.FixedMachine(name) is { } machine && machine != before.FixedMachine(name));
        if (before.Product != after.Product || now.From > old.From || now.To < old.To || hasNewMachine)
            return after with { Quantity = 0, Operations = null };

        var progress = operations.Select(
            name => new OperationProgress(name, Math.Min(before.Remaining(name), after.Remaining(name)), after.FixedMachine(name)));
        return after with { Operations = new Progress(progress) };
    }

    private static RefusalReason? Edit(Dictionary<string, Order> orders, Change change)
    {
        var exists = orders.TryGetValue(change.OrderId, out var order);
        var amount = change.HasQuantity ? change.Order.Quantity : order.Quantity;
        var quantity = order.Quantity + (change.Kind == ChangeKind.Add ? amount : -amount);
        var drops = change.Kind == ChangeKind.Remove && quantity == 0;
        if (change.Kind == ChangeKind.Set || (change.Kind == ChangeKind.Add && !exists && change.HasProduct))
            orders[change.OrderId] = change.Order;
        else if (!exists)
            return RefusalReason.UnknownOrder;
        else if (!Matches(change, order) || (order.Operations is not null && !drops))
            return RefusalReason.OrderMismatch;
        else if (quantity < 0)
            return RefusalReason.QuantityExceedsOrder;
        else if (drops)
            orders.Remove(change.OrderId);
        else
            orders[change.OrderId] = order with { Quantity = quantity };
        return null;
    }

    private static bool Matches(Change change, Order order) => order == order with
    {
        Product = change.HasProduct ? change.Order.Product : order.Product,
        Release = change.Order.Release ?? order.Release,
        Due = change.Order.Due ?? order.Due,
        Priority = change.Order.Priority ?? order.Priority,
        Operations = change.Order.Operations ?? order.Operations,
    };
}
