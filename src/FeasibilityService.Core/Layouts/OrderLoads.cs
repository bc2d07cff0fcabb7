using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Layouts;

/// <summary>
/// The standard load of one operation of an order, with the machines and periods that it may use. <paramref name="Slot"/> is the
/// operation's position in its component.
/// </summary>
public record struct Load(int Operation, int Component, int Slot, MachineSet Set, Window Window, ExactLoad Amount);

/// <summary>
/// The one function from an order to its loads. Checks, sessions, quotes, allocations and repairs all see an order through it.
/// It reuses its buffers, so one thread has it at a time, and a result holds until the next call.
/// </summary>
/// <remarks>
/// A product with lead time has a window for each operation. With the factory to itself, the order is run forward from its release for the
/// earliest starts, and backward from its due date for the latest ends. Every real schedule keeps within those windows, so a no stays a
/// proof. An order that cannot finish in time even alone is late, and takes its capacity as early as it can.
/// </remarks>
public sealed class OrderLoads(Layout layout, int firstPeriod = 0)
{
    private Load[] _loads = new Load[1];
    private Timing[] _timings = [];

    /// <summary>Whether the last order read cannot finish by its due period, even alone.</summary>
    public bool IsLate { get; private set; }

    /// <summary>The first period in which the last order read can finish, alone. Null when that is beyond the horizon.</summary>
    public int? EarliestPeriod { get; private set; }

    /// <summary>One load for each operation that has a quantity left, in the order of their numbers. A load may be 0.</summary>
    public ReadOnlySpan<Load> Read(in Order order)
    {
        var window = layout.Factory.WindowOf(order, firstPeriod);
        var operations = layout.OperationsOf(order.Product);
        Growth.Ensure(ref _loads, operations.Length - 1);
        IsLate = false;
        EarliestPeriod = window.From;
        if (!layout.IsProportional(order))
            return Read(order, layout.RouteOf(order.Product), window);
        if (decimal.Sign(order.Quantity) == 0)
            return [];

        var first = layout.Factory.OperationsOf(order.Product).First;
        for (var i = 0; i < operations.Length; i++)
        {
            ref readonly var operation = ref operations[i];
            var set = layout.Components[operation.Component].Sets[operation.Set];
            _loads[i] = new Load(
                first + i, operation.Component, operation.Slot, set, window, ExactLoad.Of(order.Quantity, operation.LoadPerUnit));
        }

        return _loads.AsSpan(0, operations.Length);
    }

    private ReadOnlySpan<Load> Read(in Order order, Route route, Window window)
    {
        Growth.Ensure(ref _timings, route.Operations.Length);
        var count = 0;
        for (var i = 0; i < route.Operations.Length; i++)
        {
            var operation = route.Operations[i];
            var quantity = operation.Rules.Rounded(order.Remaining(operation.Name));
            _timings[i] = default;
            if (decimal.Sign(quantity) == 0)
                continue;

            var choices = operation.MachinesFor(order);
            var roughQuantity = (double)quantity;
            var (amount, set) = choices.LoadOf(quantity, roughQuantity);
            _timings[i] = new Timing(choices, operation.Rules, roughQuantity, count);
            _loads[count++] = new Load(operation.Number, choices.Component, choices.Slot, set, window, amount);
        }

        if (route.HasLeadTime)
        {
            var finish = RunForward(route, window.From).Period;
            EarliestPeriod = finish < layout.Factory.Periods ? finish : null;
            IsLate = finish > window.To;
            if (!IsLate)
                RunBackward(route, window.To);
        }

        return _loads.AsSpan(0, count);
    }

    /// <summary>Gives each load the window from its earliest start to its earliest end, and returns the order's finish.</summary>
    private Moment RunForward(Route route, int release)
    {
        var lastPeriod = layout.Factory.Periods - 1;
        var ready = new Moment(release, 0);
        foreach (var step in route.Steps)
        {
            var start = ready;
            foreach (var operation in step)
            {
                ref var timing = ref _timings[operation];
                if (timing.Choices is null)
                    continue;

                ref var load = ref _loads[timing.Load];
                var takesTime = load.Amount != default;
                var end = takesTime ? timing.LeadTime.EarliestEnd(start) : start;
                var first = takesTime ? timing.LeadTime.FirstPeriodAfter(start) : start.Period;
                var last = Math.Min(end.Period, lastPeriod);
                load.Window = new Window(Math.Min(first, last), last);
                ready = Moment.Max(ready, end.Shifted(timing.Rules.Wait));
            }
        }

        return ready;
    }

    /// <summary>Extends each window to the operation's latest end.</summary>
    private void RunBackward(Route route, int due)
    {
        var needed = Moment.EndOf(due);
        for (var step = route.Steps.Length - 1; step >= 0; step--)
        {
            var limit = needed;
            foreach (var operation in route.Steps[step])
            {
                ref var timing = ref _timings[operation];
                if (timing.Choices is null)
                    continue;

                ref var load = ref _loads[timing.Load];
                var takesTime = load.Amount != default;
                var end = limit.Shifted(-timing.Rules.Wait);
                var last = takesTime ? timing.LeadTime.LastPeriodBefore(end) : end.Period;
                load.Window = load.Window with { To = Math.Max(load.Window.To, last) };
                needed = Moment.Min(needed, takesTime ? timing.LeadTime.LatestStart(end) : end);
            }
        }
    }

    /// <summary>An operation of the order in hand, and its position among the loads. One that is done has no choices.</summary>
    private readonly record struct Timing(Choices? Choices, OperationRules Rules, double Quantity, int Load)
    {
        public LeadTime LeadTime => new(Choices!.Paces, Quantity, Rules.MaySplit);
    }
}
