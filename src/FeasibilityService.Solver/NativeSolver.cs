using Google.OrTools.Sat;

namespace FeasibilityService.Solver;

public static class NativeSolver
{
    /// <summary>Solves a tiny model, to show that OR-Tools' native library loads and runs.</summary>
    public static bool IsWorking()
    {
        var model = new CpModel();
        var half = model.NewIntVar(0, 9, string.Empty);
        model.Add(2 * half == 6);
        using var solver = new CpSolver { StringParameters = "num_workers:1 catch_sigint_signal:false" };
        return solver.Solve(model) == CpSolverStatus.Optimal && solver.Value(half) == 3;
    }
}
