using System.Diagnostics;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Runtime;
using FeasibilityService.Storage;

namespace FeasibilityService.Application.Sessions.Queue;

/// <summary>One command waiting its turn. Only its last outcome is released, and only after the commit.</summary>
internal abstract class SessionCall(Caller caller)
{
    public Caller Caller => caller;

    /// <summary>Its idempotency key, if it has one.</summary>
    public abstract string? Key { get; }

    public abstract bool NeedsNewestFactory { get; }

    public abstract bool GivesWay { get; }

    /// <summary>When it joined the queue, as a <see cref="Stopwatch"/> timestamp.</summary>
    public long Queued { get; } = Stopwatch.GetTimestamp();

    /// <summary>Why its last run has no result.</summary>
    public Exception? Failure { get; set; }

    /// <summary>Whether it threw what no command should. It is then not run again.</summary>
    public bool HasCrashed { get; set; }

    public abstract int Size(OpenSession open);

    /// <summary>Runs the command and keeps its result. Returns the answer to store with it, if it has a key.</summary>
    public abstract StoredReply? Run(OpenSession open, Limits limits);

    public abstract void Release(Metrics metrics);
}

internal sealed class SessionCall<T>(SessionCommand<T> command, Caller caller, Receipt<T>? receipt) : SessionCall(caller)
{
    private readonly TaskCompletionSource<T> _done = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private T? _result;

    public Task<T> Task => _done.Task;

    public override string? Key => receipt?.Key;

    public override bool NeedsNewestFactory => command.NeedsNewestFactory;

    public override bool GivesWay => command.GivesWay;

    public override int Size(OpenSession open) => command.Size(open);

    public override StoredReply? Run(OpenSession open, Limits limits)
    {
        _result = command.Run(open, Caller.Faults, limits);
        return receipt?.Write(_result);
    }

    public override void Release(Metrics metrics)
    {
        if (Failure is not null)
        {
            _done.SetException(Failure);
            return;
        }

        command.Count(_result!, metrics);
        _done.SetResult(_result!);
    }
}
