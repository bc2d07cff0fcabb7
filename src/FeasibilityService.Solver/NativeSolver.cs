using FeasibilityService.Solver.Programs;

namespace FeasibilityService.Solver;

public static class NativeSolver
{
    /// <summary>Solves a tiny program, to show that OR-Tools' native library loads and runs.</summary>
    public static bool IsWorking()
    {
        using var glop = new Glop(mostVariables: 1);
        var half = glop.AddVariable(double.PositiveInfinity, (glop.AddRow(1, 1), 2));
        return glop.Minimise([(half, 1)], CancellationToken.None) && glop.Values[half] == 0.5;
    }
}
