using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;
using Google.OrTools.LinearSolver;
using Lp = Google.OrTools.LinearSolver.Solver;

namespace FeasibilityService.Benchmarks.Peers;

/// <summary>
/// One work centre in GLOP, for orders without a release date: a variable for each demand and machine, and unused time carried forward
/// from day to day. The model is kept, and presolve is off, so that each solve starts from the last basis.
/// </summary>
internal sealed class CompactLp : IDisposable
{
    private readonly Lp _lp = Lp.CreateSolver("GLOP");
    private readonly Cells _cells;
    private readonly Constraint[] _days;
    private readonly Constraint _leftOut;
    private readonly Dictionary<(MachineSet, int), Constraint> _demands = [];
    private readonly List<Variable> _unplaced = [];
    private readonly List<(Variable Quantity, int Due)> _quoted = [];

    public CompactLp(Component component)
    {
        _cells = component.Cells;
        _days = [.. component.Capacities.Select(capacity => _lp.MakeConstraint(double.NegativeInfinity, (double)capacity.Value, ""))];
        for (var cell = 0; cell < _days.Length; cell++)
        {
            if (_cells.PeriodOf(cell) == 0)
                continue;
            var carried = _lp.MakeNumVar(0, double.PositiveInfinity, "");
            _days[cell - 1].SetCoefficient(carried, 1);
            _days[cell].SetCoefficient(carried, -1);
        }

        _leftOut = _lp.MakeConstraint(double.NegativeInfinity, double.PositiveInfinity, "");
    }

    public void Change(in Load load, int sign)
    {
        if (!_demands.TryGetValue((load.Set, load.Window.To), out var row))
        {
            row = _demands[(load.Set, load.Window.To)] = _lp.MakeConstraint(0, 0, "");
            _unplaced.Add(_lp.MakeNumVar(0, double.PositiveInfinity, ""));
            row.SetCoefficient(_unplaced[^1], 1);
            _leftOut.SetCoefficient(_unplaced[^1], 1);
            _lp.Objective().SetCoefficient(_unplaced[^1], 1);
            for (var i = 0; i < load.Set.Machines.Length; i++)
                row.SetCoefficient(Share(load.Set.Machines[i], load.Window.To, load.Set.Ratio(i)), 1);
        }

        var total = Math.Max(0, row.Ub() + (sign * (double)load.Amount.Value));
        row.SetBounds(total, total);
    }

    public double Shortfall(string settings) => Solve(settings);

    /// <summary>From here on the model is for quotes, which may not raise this shortfall.</summary>
    public void HoldShortfall(double shortfall)
    {
        _leftOut.SetUb(shortfall + 1e-7);
        _lp.Objective().Clear();
    }

    /// <summary>Columns are only ever added, which GLOP can do without losing its basis.</summary>
    public void BeginQuote()
    {
        _quoted.ForEach(share => share.Quantity.SetUb(0));
        _quoted.Clear();
    }

    /// <summary>The most pieces that fit by this day, for the load of one piece.</summary>
    public double MaxQuantity(in Load piece, int due, string settings)
    {
        for (var i = 0; i < piece.Set.Machines.Length; i++)
        {
            var quantity = Share(piece.Set.Machines[i], due, piece.Set.Ratio(i) * (double)piece.Amount.Value);
            _lp.Objective().SetCoefficient(quantity, -1);
            _quoted.Add((quantity, due));
        }

        _quoted.ForEach(share => share.Quantity.SetUb(share.Due <= due ? double.PositiveInfinity : 0));
        return -Solve(settings);
    }

    public void Dispose() => _lp.Dispose();

    private Variable Share(int machine, int due, double time)
    {
        var share = _lp.MakeNumVar(0, double.PositiveInfinity, "");
        _days[_cells.Of(machine, due)].SetCoefficient(share, time);
        return share;
    }

    private double Solve(string settings)
    {
        _lp.SetSolverSpecificParametersAsString($"change_status_to_imprecise:false {settings}");
        Report.Require(_lp.Solve() == Lp.ResultStatus.OPTIMAL, "GLOP found no optimum");
        return _lp.Objective().Value();
    }
}
