using FeasibilityService.Application.Values;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Application.Factories;

/// <summary>Describes a compiled factory: its summary, and its power unions.</summary>
internal static class Summaries
{
    // Keeps a page of very wide unions to a few megabytes; the rest follows on the next.
    private const int MaxMachinesOnAPage = 1_000_000;

    public static FactoryReport Summarise(this Factory factory, string id, long revision)
    {
        var components = Listed(Layout.Of(factory));
        return new FactoryReport(
            id,
            revision,
            factory.TimeUnit,
            factory.Machines.Count(machine => !machine.Reserve),
            factory.Products.Count,
            components.ConvertAll(component => Summarise(component, factory)),
            CountByType(factory, components));
    }

    /// <summary>With a plan, each union also has its load.</summary>
    public static PowerUnionList ListPowerUnions(Layout layout, Window periods, (long Start, int Limit) page, Plan? plan = null)
    {
        var components = Listed(layout);
        var items = new List<PowerUnion>();
        var position = 0L;
        var machines = 0;
        foreach (var (number, component) in components.Index())
        {
            var loads = new Lazy<List<(MachineSet Set, long Load)>?>(() => plan?.LoadsConfinedTo(component, periods));
            var capacities = new Lazy<long[]>(() => Array.ConvertAll(component.Machines, m => CapacityOf(layout.Factory, m, periods)));
            var skipped = (int)Math.Clamp(page.Start - position, 0, component.ListedCount);
            position += skipped;
            for (var union = skipped; union < component.ListedCount; union++, position++)
            {
                if (items.Count == page.Limit || machines > MaxMachinesOnAPage)
                    return Page(position);

                var members = component.Listed(union);
                var load = loads.Value?.Where(demand => demand.Set.Machines.All(m => Array.BinarySearch(members, m) >= 0))
                    .Sum(demand => demand.Load);
                machines += members.Length;
                items.Add(new PowerUnion(
                    [.. members.Select(m => layout.Factory.Machines[component.Machines[m]].Id)],
                    Basic: union < component.Basics.Length,
                    ExactLoad.FromMicros(members.Sum(m => capacities.Value[m])).Trimmed(),
                    load is null ? null : ExactLoad.FromMicros(load.Value).Trimmed(),
                    number));
            }
        }

        return Page(next: null);

        PowerUnionList Page(long? next) =>
            new(items, next, components.TrueForAll(component => component.Unions is not null), layout.Factory.TimeUnit);
    }

    /// <summary>In millionths, rounded in each period as the engine rounds it.</summary>
    private static long CapacityOf(Factory factory, int machine, Window periods) =>
        Enumerable.Range(periods.From, periods.Length).Sum(period => ExactLoad.Of(factory.Capacity(machine, period)).Ceil);

    private static ComponentSummary Summarise(Component component, Factory factory) => new(
        [.. component.Machines.Select(m => factory.Machines[m].Id)], component.Basics.Length, component.Unions?.Count, component.Method);

    private static List<Component> Listed(Layout layout) => [.. layout.Components.Where(component => component.Machines.Length > 0)];

    private static List<TypeSummary> CountByType(Factory factory, List<Component> components)
    {
        var types = factory.Machines
            .Where(machine => machine is { Reserve: false, Type: not null })
            .CountBy(machine => machine.Type!)
            .ToDictionary(type => type.Key, type => new TypeSummary(type.Key, type.Value, 0, 0));
        foreach (var component in types.Count == 0 ? [] : components)
        {
            var counts = Enumerable.Range(0, component.ListedCount)
                .SelectMany(union => component.Listed(union)
                    .Select(machine => factory.Machines[component.Machines[machine]].Type)
                    .OfType<string>()
                    .Distinct()
                    .Select(type => (Type: type, Basic: union < component.Basics.Length)))
                .CountBy(membership => membership);
            foreach (var ((type, basic), count) in counts)
            {
                types[type] = types[type] with
                {
                    BasicPowerUnionCount = types[type].BasicPowerUnionCount + (basic ? count : 0),
                    PowerUnionCount = component.Unions is null ? null : types[type].PowerUnionCount + count,
                };
            }
        }

        return [.. types.Values];
    }
}
