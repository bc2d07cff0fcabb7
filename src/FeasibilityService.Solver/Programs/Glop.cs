using FeasibilityService.Core;
using Google.OrTools.LinearSolver;
using Native = Google.OrTools.LinearSolver.Solver;

namespace FeasibilityService.Solver.Programs;

/// <summary>A linear program in OR-Tools' GLOP, with variables that are at least 0. The only file that touches native code.</summary>
internal sealed class Glop : IDisposable
{
    private const double Zero = 1e-9;

    private readonly Native _solver = Native.CreateSolver("GLOP") ?? throw new SolverException("OR-Tools has no GLOP solver here.");
    private readonly List<Variable> _variables = [];
    private readonly List<Constraint> _rows = [];
    private readonly int _mostVariables;

    public Glop(int mostVariables)
    {
        _mostVariables = mostVariables;

        // Callers verify every result against the exact data, so GLOP need not judge its own precision. Its default, the
        // primal simplex, is many times faster on these programs than the dual. Presolve would lose the basis from one goal to
        // the next, and can take a plan that just fits for one that does not.
        _solver.SetSolverSpecificParametersAsString("change_status_to_imprecise:false use_preprocessing:false");
    }

    /// <summary>The last solution, by variable. Copied out, because any edit of the model zeroes the solver's own.</summary>
    public double[] Values { get; private set; } = [];

    // Names stay empty: repeated names can abort the process.
    public int AddRow(double lower, double upper)
    {
        _rows.Add(_solver.MakeConstraint(lower, upper, string.Empty));
        return _rows.Count - 1;
    }

    public int AddVariable(double upper, params ReadOnlySpan<(int Row, double Coefficient)> terms)
    {
        if (_variables.Count == _mostVariables)
        {
            throw new SolverException(
                $"The linear program needs more than {_mostVariables} variables (Limits:SolverVariables). Use fewer or longer periods.");
        }

        var variable = _solver.MakeNumVar(0, upper, string.Empty);
        foreach (var (row, coefficient) in terms)
            _rows[row].SetCoefficient(variable, coefficient);
        _variables.Add(variable);
        return _variables.Count - 1;
    }

    /// <summary>Returns false when the program has no solution.</summary>
    public bool Minimise(IEnumerable<(int Variable, double Cost)> costs, CancellationToken cancellation)
    {
        var objective = _solver.Objective();
        objective.Clear();
        foreach (var (variable, cost) in costs)
            objective.SetCoefficient(_variables[variable], cost);
        objective.SetMinimization();

        var status = Solve(cancellation);
        if (status == Native.ResultStatus.INFEASIBLE)
            return false;
        if (status != Native.ResultStatus.OPTIMAL)
            throw new SolverException($"The LP solver gave up with the status {status}.");

        Values = [.. _variables.Select(variable => variable.SolutionValue())];
        return true;
    }

    /// <summary>
    /// Restricts the program to the optima of the last objective, by complementary slackness, so the next one only breaks ties.
    /// </summary>
    public void KeepOptimal()
    {
        double[] reducedCosts = [.. _variables.Select(variable => variable.ReducedCost())];
        double[] duals = [.. _rows.Select(row => row.DualValue())];
        foreach (var (variable, cost) in _variables.Zip(reducedCosts))
        {
            if (cost > Zero)
                variable.SetUb(variable.Lb());
            else if (cost < -Zero && double.IsFinite(variable.Ub()))
                variable.SetLb(variable.Ub());
        }

        foreach (var (row, dual) in _rows.Zip(duals))
        {
            if (dual < -Zero)
                row.SetLb(row.Ub());
        }
    }

    public void Dispose() => _solver.Dispose();

    private Native.ResultStatus Solve(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();

        // An interrupt that comes just before the solve starts is lost, so it is repeated. The lock keeps a late one off a disposed solver.
        var gate = new Lock();
        var solving = true;
        using var interrupter = new Timer(_ =>
        {
            lock (gate)
            {
                if (solving)
                    _solver.InterruptSolve();
            }
        });
        using var registration = cancellation.Register(() => interrupter.Change(0, 50));

        var status = _solver.Solve();
        lock (gate)
            solving = false;
        cancellation.ThrowIfCancellationRequested();
        return status;
    }
}
