using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Application.Values;
using FeasibilityService.Storage;
using FeasibilityService.Storage.Formats;

namespace FeasibilityService.Application.Factories;

/// <summary>Who asks for a write to a factory: where the faults go, what it expects of the revision, and whether it still waits.</summary>
public sealed record FactoryCaller(Faults Faults, Precondition Precondition, CancellationToken Aborted)
{
    internal void CheckPrecondition(FactoryRevision? current) => Precondition.Check("factory", "revision", current?.Number);
}

/// <summary>
/// Registers, changes and deletes factories. Each write is decided on the newest revision, and commits only if that still is the
/// newest. Otherwise it is decided again. So a precondition cannot race, and of two changes at once neither is lost.
/// </summary>
public sealed class FactoryWriter(FactoryStore store, ReplyStore replies, FactoryCatalog catalog, Compute compute, Limits limits)
{
    // Changes to a factory take turns within a process, because each that loses a race has compiled the factory in vain.
    private readonly SemaphoreSlim[] _turns = [.. Enumerable.Range(0, 64).Select(_ => new SemaphoreSlim(1))];

    /// <summary>A dry run gives the same report, and stores nothing.</summary>
    public async Task<(FactoryReport Report, bool Created)> PutAsync(
        string id, FactoryDefinition definition, FactoryCaller caller, bool dryRun = false)
    {
        var faults = caller.Faults;
        faults.NewId(id, limits);
        if (definition.Id is { } other && other != id)
            faults.Add("id", $"id is {Faults.Quote(other)}, but the path says {Faults.Quote(id)}. Make them agree, or leave id out.");

        var draft = await CompileAsync(id, definition, caller);
        while (true)
        {
            var current = await store.FindAsync(id);
            caller.CheckPrecondition(current);
            if (dryRun || await TryStoreAsync(current, draft, receipt: null))
                return (draft.ReportAfter(current), current is null && !dryRun);
        }
    }

    public async Task<FactoryReport> CreateAsync(FactoryDefinition definition, FactoryCaller caller, Receipt<FactoryReport>? receipt)
    {
        var id = caller.Faults.NewId(definition.Id, limits);
        var draft = await CompileAsync(id, definition, caller);
        while (true)
        {
            var current = await store.FindAsync(id);
            caller.CheckPrecondition(current);
            if (current is not null)
                throw Failures.IdTaken("factory", id);
            if (await TryStoreAsync(current, draft, receipt))
                return draft.Report;
        }
    }

    public async Task<FactoryReport> ChangeCapacityAsync(
        string id, IReadOnlyList<CapacityChangeRequest?>? changes, FactoryCaller caller, Receipt<FactoryReport>? receipt)
    {
        var turn = _turns[(uint)id.GetHashCode(StringComparison.Ordinal) % _turns.Length];
        await turn.WaitAsync(caller.Aborted);
        try
        {
            while (true)
            {
                var current = await FindAsync(id, caller);
                var json = await catalog.DefinitionAsync(current.Hash);
                var draft = await compute.RunAsync(heavy: true, () => Change(DefinitionCodec.Decode(json)), caller.Aborted);
                if (await TryStoreAsync(current, draft, receipt))
                    return draft.ReportAfter(current);
            }
        }
        finally
        {
            turn.Release();
        }

        Draft Change(FactoryParts parts)
        {
            var editor = new CapacityEditor(parts, caller.Faults, limits);
            var draft = Compile(id, editor.Apply(changes));
            return draft with { Report = draft.Report with { PassedOver = editor.PassedOver } };
        }
    }

    public async Task DeleteAsync(string id, FactoryCaller caller)
    {
        var deletion = Deletion.Outdated;
        while (deletion == Deletion.Outdated)
            deletion = await catalog.WritingAsync(id, store.DeleteAsync(await FindAsync(id, caller)));
        if (deletion == Deletion.InUse)
        {
            throw Failures.Conflict(
                "factory-in-use", $"Sessions use the factory {Faults.Quote(id)}. Delete them first; GET /sessions lists them.");
        }
    }

    private async Task<FactoryRevision> FindAsync(string id, FactoryCaller caller)
    {
        var current = await store.FindAsync(id) ?? throw await catalog.NotFoundAsync(id);
        caller.CheckPrecondition(current);
        return current;
    }

    /// <summary>Returns false if another write came first.</summary>
    private async Task<bool> TryStoreAsync(FactoryRevision? current, Draft draft, Receipt<FactoryReport>? receipt)
    {
        var id = draft.Report.Id;
        var reply = receipt?.Write(draft.ReportAfter(current));
        var write = current is null ? store.CreateAsync(id, draft.Stored, reply) : store.ReplaceAsync(current, draft.Stored, reply);
        if (await catalog.WritingAsync(id, write))
            return true;
        if (receipt is not null && await replies.FindAsync(receipt.Key) is not null)
            throw Failures.Conflict("idempotency-key-reused", "Another request with this key has been answered meanwhile.");
        return false;
    }

    private ValueTask<Draft> CompileAsync(string id, FactoryDefinition definition, FactoryCaller caller) => compute.RunAsync(
        heavy: true,
        () =>
        {
            DefinitionValidator.Check(definition, Place.Root, caller.Faults, limits);
            caller.Faults.ThrowIfAny();
            return Compile(id, definition.IntoParts());
        },
        caller.Aborted);

    private Draft Compile(string id, FactoryParts parts)
    {
        var stored = DefinitionCodec.Encode(parts);
        return new Draft(stored, catalog.Keep(stored.Hash, parts.Build()).Summarise(id, revision: 1));
    }

    /// <summary>A definition that is ready to store, and its report as a first revision.</summary>
    private sealed record Draft(StoredDefinition Stored, FactoryReport Report)
    {
        public FactoryReport ReportAfter(FactoryRevision? current) => Report with { Revision = current?.NumberWith(Stored) ?? 1 };
    }
}
