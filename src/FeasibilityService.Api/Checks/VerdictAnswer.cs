using FeasibilityService.Api.Http;
using FeasibilityService.Core.Model;
using FeasibilityService.Core.Plans;

namespace FeasibilityService.Api.Checks;

/// <summary>An answer that says why a plan does not fit.</summary>
internal abstract record VerdictAnswer : Annotated
{
    /// <summary>The least standard load to leave out so that the rest fits. Absent from a no without `explain`.</summary>
    public decimal? Shortfall { get; set; }

    /// <summary>What the shortfall, loads and capacities are counted in, if the factory says.</summary>
    public TimeUnit? TimeUnit { get; set; }

    /// <summary>Where the plan is short, largest first. Absent from a no without `explain`.</summary>
    public IReadOnlyList<BottleneckView>? Bottlenecks { get; set; }

    /// <summary>How many orders cannot finish in time even alone. They make it a no, whatever the shortfall.</summary>
    public int? LateOrderCount { get; set; }

    /// <summary>The first 100 of those. Absent from a no without `explain`.</summary>
    public IReadOnlyList<LateOrderView>? LateOrders { get; set; }

    /// <summary>With a no, when the factory has reserve that is not used: whether that would make it a yes.</summary>
    public bool? FeasibleWithReserve { get; set; }
}

internal static class VerdictAnswers
{
    public static T Explain<T>(this T answer, Verdict verdict, Factory factory)
        where T : VerdictAnswer
    {
        answer.Shortfall = verdict.ShortfallView();
        answer.TimeUnit = factory.TimeUnit;
        answer.Bottlenecks = verdict.BottleneckViews(factory);
        answer.LateOrderCount = verdict.LateOrderCount;
        answer.LateOrders = verdict.LateOrderViews(factory);
        answer.FeasibleWithReserve = verdict.FeasibleWithReserve;
        return answer;
    }
}
