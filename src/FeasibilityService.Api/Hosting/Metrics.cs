using System.Diagnostics.Metrics;
using FeasibilityService.Storage;

namespace FeasibilityService.Api.Hosting;

/// <summary>What the service counts, beside the HTTP and runtime metrics of .NET.</summary>
internal sealed class Metrics
{
    public const string Name = "FeasibilityService";

    private readonly Counter<long> _checks;
    private readonly Counter<long> _changes;
    private readonly Counter<long> _commits;
    private readonly Counter<long> _loads;
    private readonly Counter<long> _allocations;

    public Metrics(IMeterFactory meters)
    {
        var meter = meters.Create(Name);
        _checks = meter.CreateCounter<long>("feasibility.checks", description: "Stateless checks, by verdict");
        _changes = meter.CreateCounter<long>("feasibility.changes", description: "Requests to change a session, by outcome");
        _commits = meter.CreateCounter<long>("feasibility.commits", description: "Batches of session changes, committed or decided again");
        _loads = meter.CreateCounter<long>("feasibility.cache.loads", description: "Factories and sessions loaded from the database");
        _allocations = meter.CreateCounter<long>("feasibility.allocations", description: "Allocations that ran to their end, by status");
    }

    public void Checked(bool feasible) => _checks.Add(1, Tag("verdict", feasible ? "feasible" : "infeasible"));

    public void Changed(bool accepted) => _changes.Add(1, Tag("outcome", accepted ? "accepted" : "refused"));

    public void Committed(bool won) => _commits.Add(1, Tag("outcome", won ? "committed" : "conflict"));

    public void Loaded(string kind) => _loads.Add(1, Tag("kind", kind));

    public void Allocated(AllocationStatus status) => _allocations.Add(1, Tag("status", status.ToString().ToLowerInvariant()));

    private static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);
}
