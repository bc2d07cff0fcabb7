using FeasibilityService.Api.Http;
using FeasibilityService.Storage;

namespace FeasibilityService.Api.Jobs;

/// <summary>What the kinds of job share. Each is a feature of its own.</summary>
internal sealed class JobsFeature : Feature
{
    public override IEnumerable<TourStep> Steps => [];

    public override IEnumerable<(Type Type, string Name)> SchemaNames => [(typeof(JobStatus), "AllocationStatus")];

    /// <summary>The steps of one kind, for a job with the id "paper" that this request makes.</summary>
    public static IEnumerable<TourStep> StepsOf<T>(TourSection section, string request)
        where T : Job
    {
        var name = typeof(T).Name;
        return
        [
            new(section, 10, $"Create{name}", request),
            new(section, 20, $"List{name}s"),
            new(section, 30, $"Get{name}") { Parameters = { ["wait"] = 10 } },
            new(section, 40, $"Cancel{name}"),
            new(TourSection.Deleting, 50, $"Delete{name}"),
        ];
    }
}
