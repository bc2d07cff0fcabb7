namespace FeasibilityService.Core;

/// <summary>Every tolerance of the engine's floating-point arithmetic. Exact loads have their own rounding, in ExactLoad.</summary>
public static class Tolerances
{
    /// <summary>Times that differ by no more than this are equal.</summary>
    public const double Time = 1e-6;

    /// <summary>The rounding error that a short sum is assumed to have, as a share of its terms.</summary>
    public const double Rounding = 1e-14;

    /// <summary>
    /// With rates, the share by which capacities are raised, so that rounding never refuses an exact fit. It is on capacities and not
    /// on loads, so small orders cannot each claim it anew.
    /// </summary>
    public const double Margin = 1e-11;

    /// <summary>The greatest share by which a rate or a cost is perturbed to break ties between machines.</summary>
    public const double Perturbation = 5e-12;

    /// <summary>Two prices that move at rates this close are parallel: the difference is rounding and perturbation.</summary>
    public const double Parallel = 1e-9;

    /// <summary>The share of a bottleneck's load within which its prices and its placement have to agree on the shortfall.</summary>
    public const double DualityGap = 1e-9;
}
