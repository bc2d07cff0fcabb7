using FeasibilityService.Core.Layouts;
using FeasibilityService.Solver.Programs;

namespace FeasibilityService.Solver.Allocation;

/// <summary>
/// Evens out an allocation below its peak: moves load straight to emptier cells until no move would lower the fuller of the
/// two noticeably. A move never raises the peak, and never moves load into or out of reserve.
/// </summary>
internal sealed class Leveller
{
    // The contract promises 0.01.
    private const double Noticeable = 0.008;

    private readonly List<Batch> _batches;
    private readonly int _periods;
    private readonly double[] _perLoad;
    private readonly double[] _use;

    public Leveller(Component component, List<Batch> batches)
    {
        (_batches, _periods) = (batches, component.Periods);
        _perLoad = [.. Enumerable.Range(0, component.Machines.Length * _periods).Select(cell => 1 / (double)component.Capacity(cell))];

        // A closed cell counts as endlessly full, so nothing moves there.
        _use = Array.ConvertAll(_perLoad, perLoad => double.IsInfinity(perLoad) ? perLoad : 0);
        foreach (var batch in batches)
        {
            foreach (var (alternative, period, load) in batch.Pieces)
                _use[batch.CellOf(alternative, period, _periods)] += load * UsePerLoad(batch, alternative, period);
        }
    }

    public void Run(CancellationToken cancellation)
    {
        for (var moved = true; moved;)
        {
            moved = false;
            foreach (var batch in _batches)
            {
                cancellation.ThrowIfCancellationRequested();
                moved |= Level(batch);
            }
        }
    }

    private bool Level(Batch batch)
    {
        var emptiest = double.MaxValue;
        for (var alternative = 0; alternative < batch.Work.Reserve.Length; alternative++)
        {
            foreach (var use in _use.AsSpan(batch.CellOf(alternative, batch.Window.From, _periods), batch.Window.Length))
                emptiest = use < emptiest ? use : emptiest;
        }

        var moved = false;
        for (var i = batch.Pieces.Count - 1; i >= 0; i--)
        {
            if (_use[batch.CellOf(batch.Pieces[i].Alternative, batch.Pieces[i].Period, _periods)] - emptiest > Noticeable)
                moved |= MoveBest(batch, i);
        }

        return moved;
    }

    /// <summary>Moves as much of a piece as evens it out with the cell that lowers it most.</summary>
    private bool MoveBest(Batch batch, int index)
    {
        var piece = batch.Pieces[index];
        var from = batch.CellOf(piece.Alternative, piece.Period, _periods);
        var relief = UsePerLoad(batch, piece.Alternative, piece.Period);
        var best = new Piece(-1, 0, Noticeable / relief);
        for (var alternative = 0; alternative < batch.Work.Reserve.Length; alternative++)
        {
            if (batch.Work.Reserve[alternative] != batch.Work.Reserve[piece.Alternative])
                continue;
            for (var period = batch.Window.From; period <= batch.Window.To; period++)
            {
                var gap = _use[from] - _use[batch.CellOf(alternative, period, _periods)];
                if (gap > Noticeable && gap / (relief + UsePerLoad(batch, alternative, period)) is var evens && evens > best.Load)
                    best = new Piece(alternative, period, evens);
            }
        }

        if (best.Alternative < 0)
            return false;

        var load = Math.Min(best.Load, piece.Load);
        _use[from] -= load * relief;
        _use[batch.CellOf(best.Alternative, best.Period, _periods)] += load * UsePerLoad(batch, best.Alternative, best.Period);
        var there = batch.Pieces.FindIndex(other => (other.Alternative, other.Period) == (best.Alternative, best.Period));
        if (there < 0)
            batch.Pieces.Add(best with { Load = load });
        else
            batch.Pieces[there] = best with { Load = batch.Pieces[there].Load + load };

        if (load == piece.Load)
            batch.Pieces.RemoveAt(index);
        else
            batch.Pieces[index] = piece with { Load = piece.Load - load };
        return true;
    }

    private double UsePerLoad(Batch batch, int alternative, int period) =>
        batch.Work.Set.Ratio(alternative) * _perLoad[batch.CellOf(alternative, period, _periods)];
}
