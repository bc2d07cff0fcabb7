using FeasibilityService.Core;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Methods;
using FeasibilityService.Core.Methods.Rated;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;
using FeasibilityService.Solver.Programs;

namespace FeasibilityService.Solver.Repairs;

/// <summary>
/// Up to <paramref name="Max"/> more time for each of a machine's units in each of these periods, at <paramref name="Cost"/> for each
/// unit's time. It holds for the periods in which the machine is open or, with <paramref name="On"/>, for those weekdays. Offers add up.
/// </summary>
public sealed record OvertimeOffer(int Machine, Window Periods, decimal Max, decimal Cost = 1, IReadOnlySet<DayOfWeek>? On = null);

/// <summary><paramref name="Verdict"/> is the engine's on the plan with the overtime, in the windows that it had without.</summary>
public sealed record OvertimeProposal(decimal Cost, IReadOnlyList<ExtraTime> Overtime, Verdict Verdict);

/// <summary>Finds the overtime that leaves the least shortfall, at the least cost.</summary>
/// <remarks>
/// Each cell gets all the overtime on offer, and a demand that would keep that much of it idle. Leaving this demand out is working the
/// overtime, and costs what the overtime does. So the repair is the same linear program as a check, and as quick.
/// </remarks>
public static class OvertimeRepair
{
    // Overtime that is free still costs this much of the dearest, so that no more is used than is needed.
    private const double LeastCost = 1e-6;

    /// <exception cref="SolverException">No checked proposal was found.</exception>
    public static OvertimeProposal Propose(
        Factory factory,
        IReadOnlyList<Order> orders,
        bool useReserve,
        DateOnly? asOf,
        IReadOnlyList<OvertimeOffer> offers,
        CancellationToken cancellation)
    {
        var plan = new Plan(Layout.Of(factory, useReserve), factory.FirstPeriod(asOf)) { Cancellation = cancellation };
        foreach (var order in orders)
            plan.Add(order);

        var offersOfMachine = offers.Where(offer => offer.Max > 0).ToLookup(offer => offer.Machine);
        var worked = new List<(Shift Shift, decimal Time)>();
        double leftOut = 0;
        foreach (var component in OverloadedComponents(plan))
        {
            var shifts = component.Machines
                .SelectMany((machine, position) => offersOfMachine[machine].SelectMany(offer => ShiftsOf(offer, position, plan)))
                .ToArray();
            leftOut += Solve(component, plan.DemandsOf(component).ToArray(), shifts, worked, cancellation);
        }

        ExtraTime[] overtime =
        [
            .. worked.GroupBy(work => (work.Shift.Offer.Machine, work.Shift.Period))
                .OrderBy(cell => cell.Key)
                .Select(cell => new ExtraTime(cell.Key.Machine, cell.Key.Period, cell.Sum(work => work.Time))),
        ];
        var mended = plan.Copy(Layout.Of(factory.With(overtime), useReserve));
        mended.Cancellation = cancellation;
        mended.IsJudgedOnce = true;
        var verdict = mended.Judge();
        var shortfall = (double)ExactLoad.FromMicros(verdict.Shortfall!.Value);
        if (shortfall > leftOut + (1e-6 * (1 + verdict.Bottlenecks!.Count)) + (Tolerances.DualityGap * shortfall))
            throw new SolverException($"The overtime failed its check: it should leave a shortfall of {leftOut}, and leaves {shortfall}.");
        return new OvertimeProposal(worked.Sum(work => work.Time * work.Shift.Units * work.Shift.Offer.Cost), overtime, verdict);
    }

    private static IEnumerable<Component> OverloadedComponents(Plan plan)
    {
        plan.IsJudgedOnce = true;
        var machines = plan.Judge().Bottlenecks!.SelectMany(bottleneck => bottleneck.Machines).ToHashSet();
        return plan.Layout.Components.Where(component => component.Machines.Length == 0 || component.Machines.Any(machines.Contains));
    }

    private static IEnumerable<Shift> ShiftsOf(OvertimeOffer offer, int position, Plan plan)
    {
        var factory = plan.Layout.Factory;
        var machine = factory.Machines[offer.Machine];
        var last = machine.Speed > 0 ? Math.Min(offer.Periods.To, factory.Periods - 1) : -1;
        for (var period = Math.Max(offer.Periods.From, plan.FirstPeriod); period <= last; period++)
        {
            if (offer.On?.Contains(factory.Horizon!.FirstDay(period).DayOfWeek) ?? factory.Time(offer.Machine, period) > 0)
                yield return new Shift(offer, position, period, machine.Units, (double)machine.Speed);
        }
    }

    /// <summary>Lists the time to work in each shift, and returns the standard load that is still left out.</summary>
    private static double Solve(
        Component component, Demand[] demands, Shift[] shifts, List<(Shift, decimal)> worked, CancellationToken cancellation)
    {
        var capacities = Array.ConvertAll(component.Capacities, capacity => (double)capacity.Value);
        foreach (var shift in shifts)
            capacities[component.Cells.Of(shift.Machine, shift.Period)] += shift.Capacity;
        var dearest = shifts.Select(shift => shift.CostOfCapacity).Append(double.Epsilon).Max();
        var total = capacities.Sum();

        ShareProgram Solved(Shift[] idle, double costOfLeavingOut, double perturbation)
        {
            var program = new ShareProgram(component.Cells, capacities, perturbation);
            foreach (var (set, window, load) in demands)
                program.SetLoad(program.AddDemand(set, window, costOfLeavingOut), load.Fine / 1e6);
            foreach (var shift in idle)
            {
                var cost = Math.Max(LeastCost, shift.CostOfCapacity / dearest);
                var demand = program.AddDemand(new MachineSet([shift.Machine]), new Window(shift.Period, shift.Period), cost);
                program.SetLoad(demand, shift.Capacity);
            }

            program.Solve(cancellation);
            return program;
        }

        double LeftOutOf(ShareProgram program) => Enumerable.Range(0, demands.Length).Sum(program.LeftOut);

        var least = LeftOutOf(Solved([], 1, perturbation: 0));
        var cheapest = Lexicographic.Solve(
            factor => Solved(shifts, factor, Lexicographic.Perturbation(factor)),
            program => Lexicographic.Reaches(LeftOutOf(program), least, total + least));

        foreach (var (i, shift) in shifts.Index())
        {
            // Rounded up to what a request can say, but not because of rounding errors.
            var capacity = cheapest.LeftOut(demands.Length + i) - (4 * Tolerances.Rounding * total);
            var time = Math.Round((decimal)(capacity / shift.Capacity) * shift.Offer.Max, 6, MidpointRounding.ToPositiveInfinity);
            if (capacity > 0 && time > 0)
                worked.Add((shift, Math.Min(time, shift.Offer.Max)));
        }

        return least;
    }

    /// <summary>An offer in one period. <paramref name="Machine"/> is a position in its component.</summary>
    private sealed record Shift(OvertimeOffer Offer, int Machine, int Period, int Units, double Speed)
    {
        public double Capacity => (double)Offer.Max * Units * Speed;

        public double CostOfCapacity => (double)Offer.Cost / Speed;
    }
}
