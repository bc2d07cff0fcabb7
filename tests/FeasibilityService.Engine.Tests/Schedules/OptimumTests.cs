using FeasibilityService.Engine.Tests.Reference;
using FeasibilityService.Solver.Schedules;

namespace FeasibilityService.Engine.Tests.Schedules;

/// <summary>Searches on tiny shops end when they stall, not by the clock, so these do not depend on the processor's speed.</summary>
public class OptimumTests
{
    [Theory]
    [InlineData(ScheduleObjective.Lateness)]
    [InlineData(ScheduleObjective.Makespan)]
    public void Whole_operations_get_the_optimum_and_the_true_outcome(ScheduleObjective objective) => Scenario.ForSeeds(80, seed =>
    {
        var shop = new RandomShop(seed, maxOperations: 7, maxQuantity: 4, splits: false);
        var truth = new BruteForce(shop, objective);

        var result = Scheduler.Schedule(shop.Factory, shop.Orders, shop.Options with { Objective = objective }, null, default);

        Assert.Equal(truth.Best, truth.CostOf(result));
        Assert.Equal(!truth.CanBeOnTime, result.Outcome == ScheduleOutcome.Impossible);
    });

    [Fact]
    public void Split_operations_are_on_time_whenever_they_can_be_and_impossible_only_when_not() => Scenario.ForSeeds(200, seed =>
    {
        var shop = new RandomShop(seed, maxOperations: 4, maxQuantity: 3, splits: true);
        var truth = new BruteForce(shop, ScheduleObjective.Lateness);

        var result = Scheduler.Schedule(shop.Factory, shop.Orders, shop.Options, null, default);

        Assert.Equal(truth.CanBeOnTime, result.Outcome == ScheduleOutcome.OnTime);
        Assert.True(truth.Best.AsSpan().SequenceCompareTo(truth.CostOf(result)) <= 0, "Nothing beats the optimum.");
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_exhaustive_search_alone_never_denies_a_plan_that_can_be_on_time(bool splits)
    {
        var proofs = 0;
        Scenario.ForSeeds(300, seed =>
        {
            var random = new RandomShop(seed, maxOperations: splits ? 4 : 7, maxQuantity: 3, splits);
            var shop = ShopReader.Read(random.Factory, random.Orders, random.Options, default);
            if (shop.Orders.Any(order => shop.Clock.PeriodOf(order.Earliest) > order.DuePeriod))
            {
                Assert.False(new BruteForce(random, ScheduleObjective.Lateness).CanBeOnTime);
                return;
            }

            var (isImpossible, runs) = ExhaustiveSearch.Run(shop, TimeSpan.FromMinutes(10), default);

            var canBeOnTime = new BruteForce(random, ScheduleObjective.Lateness).CanBeOnTime;
            Assert.False(isImpossible && canBeOnTime);
            proofs += isImpossible ? 1 : 0;
            if (splits)
                return;
            Assert.Equal(canBeOnTime, runs is not null);
            var graph = new ScheduleGraph(shop);
            graph.Load(runs ?? []);
            Assert.Equal(canBeOnTime, Cost.Of(shop, graph.Finishes).LateOrderCount == 0);
        });
        Assert.True(proofs >= 5, $"Only {proofs} cases needed a proof.");
    }
}
