using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Engine.Tests.Reference;

namespace FeasibilityService.Engine.Tests;

/// <summary>Sets of machines are bit masks here.</summary>
public sealed class PowerUnionTests
{
    [Fact]
    public void Generation_equals_the_papers_two_algorithms_and_brute_force() => Scenario.ForSeeds(2000, seed =>
    {
        var random = new Random(seed);
        var machines = random.Next(1, 10);
        int RandomSet() => Enumerable.Range(0, random.Next(1, 4)).Aggregate(0, (set, _) => set | (1 << random.Next(machines)));
        int[] basics = [.. Enumerable.Range(0, random.Next(1, 9)).Select(_ => RandomSet()).Distinct()];

        var components = LayoutOf(machines, basics.Select(set => Enumerable.Range(0, machines).Where(m => (set >> m & 1) == 1))).Components;
        var generated = components
            .SelectMany(c => Enumerable.Range(0, c.Unions.Count).Select(union => c.Listed(union).Sum(machine => 1 << c.Machines[machine])))
            .Order();

        var connected = Subfamilies(basics).Where(IsConnected).Select(Union).Distinct().Order().ToArray();
        Assert.Equal(connected, generated);
        Assert.Equal(connected, Paper(basics, (u, v) => (u & v) != 0));

        // The first algorithm also joins sets that share no machine. Those extra unions are never needed.
        var first = Paper(basics, (_, _) => true);
        Assert.Equal(Subfamilies(basics).Select(Union).Distinct().Order(), first);
        Assert.Equal(generated, first.Where(union => IsConnected([.. basics.Where(basic => (basic & ~union) == 0)])));
    });

    [Theory]
    [InlineData(10, 1023)]
    [InlineData(12, 4095)]
    [InlineData(13, null)]
    [InlineData(5000, null)]
    public void A_shared_machine_doubles_the_unions_with_each_product_until_they_are_not_listed(int products, int? unions)
    {
        var component = Assert.Single(
            LayoutOf(products + 1, Enumerable.Range(1, products).Select(own => new[] { 0, own })).Components);

        Assert.Equal((products, unions, MethodKind.Flow), (component.Basics.Length, component.Unions?.Count, component.Method));
    }

    [Fact]
    public void Two_thousand_unions_are_listed_however_wide_they_are()
    {
        // A chain of 62 has 62 × 63 / 2 unions; here each link is 150 machines wide.
        var layout = LayoutOf(63 * 150, Enumerable.Range(0, 62).Select(link => Enumerable.Range(link * 150, 300)));

        Assert.Equal(1953, Assert.Single(layout.Components).Unions.Count);
    }

    [Fact]
    public void Exploding_components_leave_the_budget_to_ordinary_ones()
    {
        var hubs = Enumerable.Range(0, 400).SelectMany(hub => Enumerable.Range(1, 19).Select(own => new[] { hub * 20, (hub * 20) + own }));
        var layout = LayoutOf(8003, hubs.Append([8000, 8001]).Append([8001, 8002]));

        Assert.Equal((3, MethodKind.PowerUnions), (layout.Components[^1].Unions.Count, layout.Components[^1].Method));
        Assert.All(layout.Components.SkipLast(1), component => Assert.Null(component.Unions));
    }

    private static Layout LayoutOf(int machines, IEnumerable<IEnumerable<int>> sets) =>
        Layout.Of(new Factory(
            [.. Enumerable.Range(0, machines).Select(m => new Machine($"M{m}", 1))],
            [.. sets.Select((set, i) => new Routing($"P{i}", [.. set]))]));

    /// <summary>Section 3: each round joins pairs of the unions that the round before found.</summary>
    private static int[] Paper(int[] basics, Func<int, int, bool> mayJoin)
    {
        var all = basics.ToHashSet();
        for (var newest = basics; newest.Length > 0; all.UnionWith(newest))
            newest = [.. (from u in newest from v in newest where u != v && mayJoin(u, v) select u | v).Except(all)];
        return [.. all.Order()];
    }

    private static IEnumerable<int[]> Subfamilies(int[] basics) =>
        Enumerable.Range(1, (1 << basics.Length) - 1).Select(choice => basics.Where((_, i) => (choice >> i & 1) == 1).ToArray());

    private static int Union(int[] sets) => sets.Aggregate((a, b) => a | b);

    private static bool IsConnected(int[] sets) =>
        sets.Aggregate(sets[0], (reached, _) => Union([.. sets.Where(set => (set & reached) != 0)])) == Union(sets);
}
