using FeasibilityService.Engine.Tests.Reference;
using FeasibilityService.Solver.Schedules;

namespace FeasibilityService.Engine.Tests.Schedules;

public class SearchTests
{
    private static readonly Pace Unhurried = new(givesWay: null, CancellationToken.None);

    [Fact]
    public void Every_rule_dispatches_a_valid_schedule() => Scenario.ForSeeds(150, seed =>
    {
        var random = new RandomShop(seed, maxOperations: 60, maxQuantity: 6, splits: true, fractions: true);
        var shop = ShopReader.Read(random.Factory, random.Orders, random.Options, default);
        var dispatcher = new Dispatcher(shop);
        foreach (var splitting in Enum.GetValues<Splitting>())
        {
            var rule = DispatchRule.First(shop).Splits(splitting) with { Lead = seed % 3, KeepsBusy = seed % 2 == 0 };

            var solution = dispatcher.Dispatch(rule, Unhurried);

            var result = Verified(random, shop, solution);
            Assert.True(result.LateOrderCount <= solution.Cost.LateOrderCount, "Leaving out what does not end delays nothing.");
        }
    });

    [Theory]
    [InlineData(ScheduleObjective.Lateness)]
    [InlineData(ScheduleObjective.Makespan)]
    public void Every_method_keeps_the_schedule_valid(ScheduleObjective objective) => Scenario.ForSeeds(6, seed =>
    {
        var random = new RandomShop(seed, maxOperations: 20, maxQuantity: 6, splits: true, fractions: true);
        var shop = ShopReader.Read(random.Factory, random.Orders, random.Options with { Objective = objective }, default);
        var incumbent = new Incumbent(shop, new Dispatcher(shop).Dispatch(DispatchRule.First(shop), Unhurried));
        var dice = new Random(seed);
        var tabu = new TabuSearch(shop, incumbent, dice, Unhurried);
        var redispatching = new Redispatching(shop, incumbent, dice, Unhurried);
        var population = new Population(shop, incumbent, tabu, redispatching, dice);
        var tightening = new Tightening(shop, incumbent, tabu, dice);
        redispatching.TryClassicalRules();
        for (var round = 0; round < 8 && !incumbent.IsOptimal; round++)
        {
            population.Step();
            tightening.Step();
            redispatching.Step();
            Verified(random, shop, incumbent.Best);
        }
    });

    [Fact]
    public void After_each_move_the_graph_has_the_times_of_one_loaded_afresh() => Scenario.ForSeeds(60, seed =>
    {
        var random = new RandomShop(seed, maxOperations: 40, maxQuantity: 4, splits: false);
        var shop = ShopReader.Read(random.Factory, random.Orders, random.Options, default);
        var graph = new ScheduleGraph(shop);
        var fresh = new ScheduleGraph(shop);
        for (var order = 0; order < shop.Orders.Length; order++)
            graph.Deadlines[order] = shop.TargetOf(order);
        graph.Deadlines.CopyTo(fresh.Deadlines, 0);
        graph.Load(new Dispatcher(shop).Dispatch(DispatchRule.First(shop), Unhurried).Runs);
        var dice = new Random(seed);
        var neighbourhood = new Neighbourhood(shop, graph, new TabuList(), dice);
        var runs = new List<Run>();
        for (var step = 0; step < 100 && graph.Count > 0; step++)
        {
            if (neighbourhood.BestMove(shop.Operations[dice.Next(shop.Operations.Length)].Order) is not { } move)
                continue;

            graph.Move(move.Node, move.Option, move.Unit, move.After);

            graph.CopyTo(runs);
            fresh.Load([.. runs]);
            Assert.Equal(fresh.Finishes, graph.Finishes);
            Assert.True(fresh.Nodes.Select(TimesOf).SequenceEqual(graph.Nodes.Select(TimesOf)));
        }

        static (long, long, long, long) TimesOf(Node node) => (node.Ready, node.End, node.Due, node.LatestStart);
    });

    private static ScheduleResult Verified(RandomShop random, Shop shop, Solution solution)
    {
        var result = ScheduleWriter.Write(shop, solution, proof: null);
        new ScheduleVerifier(random.Factory, random.Orders, random.Options).Verify(result, default);
        return result;
    }
}
