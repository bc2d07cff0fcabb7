using FeasibilityService.Benchmarks.Workloads;
using Google.OrTools.LinearSolver;
using Lp = Google.OrTools.LinearSolver.Solver;

namespace FeasibilityService.Benchmarks.Peers;

/// <summary>
/// GLOP, warm: dual simplex, presolve off, and only a row's bounds change between solves. For one period.
/// It either places as much as it can, or looks for any solution that places all.
/// </summary>
internal sealed class GlopPeer : Peer
{
    private readonly Lp _lp = Lp.CreateSolver("GLOP");
    private readonly MPSolverParameters _parameters = new();
    private readonly Constraint[] _demands;
    private readonly long[] _loads;
    private readonly bool _maximise;
    private long _total;

    private GlopPeer(StepStream stream, bool maximise)
        : base(stream)
    {
        _maximise = maximise;
        _lp.SetSolverSpecificParametersAsString("use_preprocessing:false use_dual_simplex:true");
        _parameters.SetIntegerParam(MPSolverParameters.IntegerParam.PRESOLVE, (int)MPSolverParameters.PresolveValues.PRESOLVE_OFF);
        _lp.Objective().SetMaximization();
        var machines = Factory.Machines
            .Select(machine => _lp.MakeConstraint(double.NegativeInfinity, (double)machine.Capacity, ""))
            .ToArray();
        _demands = [.. Demands.Select(_ => _lp.MakeConstraint(0, 0, ""))];
        _loads = new long[_demands.Length];
        foreach (var (demand, row) in Demands.Zip(_demands))
        {
            foreach (var (alternative, machine) in demand.Set.Machines.Index())
            {
                var placed = _lp.MakeNumVar(0, double.PositiveInfinity, "");
                row.SetCoefficient(placed, 1);
                machines[machine].SetCoefficient(placed, demand.Set.Ratio(alternative));
                _lp.Objective().SetCoefficient(placed, maximise ? 1 : 0);
            }
        }
    }

    /// <summary>Which formulation is faster depends on the factory, so both are timed.</summary>
    public static double BestTime(StepStream stream)
    {
        using GlopPeer any = new(stream, maximise: false), most = new(stream, maximise: true);
        return Math.Min(any.Time(), most.Time());
    }

    public override void Dispose()
    {
        _parameters.Dispose();
        _lp.Dispose();
    }

    protected override void SetLoad(int demand, long load)
    {
        _total += load - _loads[demand];
        _loads[demand] = load;
        _demands[demand].SetBounds(_maximise ? double.NegativeInfinity : load / 100.0, load / 100.0);
    }

    protected override bool Fits() =>
        _lp.Solve(_parameters) == Lp.ResultStatus.OPTIMAL && (!_maximise || _lp.Objective().Value() > (_total / 100.0) - 1e-6);
}
