using FeasibilityService.Core;

namespace FeasibilityService.Solver.Programs;

/// <summary>Minimises goals in order of rank with one linear program, in which each goal costs many times the next.</summary>
/// <remarks>
/// Too low a factor trades a higher goal away, and too high a one drowns the lowest in rounding. So the factor starts low, and is raised
/// until the higher goals reach optima that are known from programs of their own. The result is then optimal in the lowest goal too.
/// </remarks>
internal static class Lexicographic
{
    /// <summary><paramref name="solve"/> takes the factor.</summary>
    public static T Solve<T>(Func<double, T> solve, Func<T, bool> reachesHigherGoals)
    {
        for (var factor = 1e2; factor < 1e17; factor *= 1e2)
        {
            var solution = solve(factor);
            if (reachesHigherGoals(solution))
                return solution;
        }

        throw new SolverException("The rates are too far apart to weigh costs against the load that is left out.");
    }

    /// <summary>Whether an amount of load is at its least, within the rounding of that total.</summary>
    public static bool Reaches(double amount, double least, double total) => amount <= least + (100 * Tolerances.Rounding * total);

    /// <summary>For costs of at most 1 in the lowest goal: small beside those, and yet not lost beside the highest.</summary>
    public static double Perturbation(double highestCost) => Math.Clamp(1e-12 * highestCost, 1e-10, 1e-7);
}
