using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Solver.Allocation;

/// <summary>
/// Evens out an allocation below its peak: moves load straight to emptier cells until no move would lower the fuller of the
/// two noticeably. A move never raises the peak, and never moves load into or out of reserve.
/// </summary>
internal sealed class Leveller
{
    // The contract promises 0.01.
    private const double Noticeable = 0.008;

    private readonly List<CostedDemand> _demands;
    private readonly Cells _cells;
    private readonly double[] _perLoad;
    private readonly double[] _use;

    public Leveller(Component component, List<CostedDemand> demands)
    {
        _demands = demands;
        _cells = component.Cells;
        _perLoad = Array.ConvertAll(component.Capacities, capacity => 1 / (double)capacity.Value);

        // A closed cell counts as endlessly full, so nothing moves there.
        _use = Array.ConvertAll(_perLoad, perLoad => double.IsInfinity(perLoad) ? perLoad : 0);
        foreach (var demand in demands)
        {
            foreach (var (alternative, period, load) in demand.Pieces)
                _use[CellOf(demand, alternative, period)] += load * UsePerLoad(demand, alternative, period);
        }
    }

    public void Run(CancellationToken cancellation)
    {
        for (var moved = true; moved;)
        {
            moved = false;
            foreach (var demand in _demands)
            {
                cancellation.ThrowIfCancellationRequested();
                moved |= Level(demand);
            }
        }
    }

    private bool Level(CostedDemand demand)
    {
        var emptiest = double.MaxValue;
        for (var alternative = 0; alternative < demand.Work.IsLastResort.Length; alternative++)
        {
            foreach (var use in _use.AsSpan(CellOf(demand, alternative, demand.Window.From), demand.Window.Length))
                emptiest = use < emptiest ? use : emptiest;
        }

        var moved = false;
        for (var i = demand.Pieces.Count - 1; i >= 0; i--)
        {
            if (_use[CellOf(demand, demand.Pieces[i].Alternative, demand.Pieces[i].Period)] - emptiest > Noticeable)
                moved |= MoveBest(demand, i);
        }

        return moved;
    }

    /// <summary>Moves as much of a piece as evens it out with the cell that lowers it most.</summary>
    private bool MoveBest(CostedDemand demand, int index)
    {
        var piece = demand.Pieces[index];
        var from = CellOf(demand, piece.Alternative, piece.Period);
        var relief = UsePerLoad(demand, piece.Alternative, piece.Period);
        var best = new Piece(-1, 0, Noticeable / relief);
        for (var alternative = 0; alternative < demand.Work.IsLastResort.Length; alternative++)
        {
            if (demand.Work.IsLastResort[alternative] != demand.Work.IsLastResort[piece.Alternative])
                continue;
            for (var period = demand.Window.From; period <= demand.Window.To; period++)
            {
                var gap = _use[from] - _use[CellOf(demand, alternative, period)];
                if (gap > Noticeable && gap / (relief + UsePerLoad(demand, alternative, period)) is var evens && evens > best.Load)
                    best = new Piece(alternative, period, evens);
            }
        }

        if (best.Alternative < 0)
            return false;

        var load = Math.Min(best.Load, piece.Load);
        _use[from] -= load * relief;
        _use[CellOf(demand, best.Alternative, best.Period)] += load * UsePerLoad(demand, best.Alternative, best.Period);
        var there = demand.Pieces.FindIndex(other => (other.Alternative, other.Period) == (best.Alternative, best.Period));
        if (there < 0)
            demand.Pieces.Add(best with { Load = load });
        else
            demand.Pieces[there] = best with { Load = demand.Pieces[there].Load + load };

        if (load == piece.Load)
            demand.Pieces.RemoveAt(index);
        else
            demand.Pieces[index] = piece with { Load = piece.Load - load };
        return true;
    }

    private int CellOf(CostedDemand demand, int alternative, int period) => _cells.Of(demand.Set.Machines[alternative], period);

    private double UsePerLoad(CostedDemand demand, int alternative, int period) =>
        demand.Work.Set.Ratio(alternative) * _perLoad[CellOf(demand, alternative, period)];
}
