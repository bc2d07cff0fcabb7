using System.Diagnostics.Metrics;
using FeasibilityService.Storage;

namespace FeasibilityService.Application.Runtime;

/// <summary>What the service counts, beside the HTTP and runtime metrics of .NET.</summary>
public sealed class Metrics
{
    public const string Name = "FeasibilityService";

    private readonly Counter<long> _checks;
    private readonly Counter<long> _changes;
    private readonly Counter<long> _commits;
    private readonly Counter<long> _loads;
    private readonly Meter _meter;

    public Metrics(IMeterFactory meters)
    {
        _meter = meters.Create(Name);
        _checks = _meter.CreateCounter<long>("feasibility.checks", description: "Stateless checks, by verdict");
        _changes = _meter.CreateCounter<long>("feasibility.changes", description: "Requests to change a session, by outcome");
        _commits = _meter.CreateCounter<long>("feasibility.commits", description: "Batches of session changes, committed or decided again");
        _loads = _meter.CreateCounter<long>("feasibility.cache.loads", description: "Factories and sessions loaded from the database");
    }

    public void Checked(bool feasible) => _checks.Add(1, Tag("verdict", feasible ? "feasible" : "infeasible"));

    public void Changed(bool accepted) => _changes.Add(1, Tag("outcome", accepted ? "accepted" : "refused"));

    public void Committed(bool won) => _commits.Add(1, Tag("outcome", won ? "committed" : "conflict"));

    public void Loaded(string kind) => _loads.Add(1, Tag("kind", kind));

    /// <summary>Each kind of job has a counter of its own. The meter gives the same one again for the same name.</summary>
    public void Finished(string kind, JobStatus status) => _meter
        .CreateCounter<long>($"feasibility.{kind}s", description: $"Jobs of the kind {kind} that ran to their end, by status")
        .Add(1, Tag("status", status.ToString().ToLowerInvariant()));

    private static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);
}
