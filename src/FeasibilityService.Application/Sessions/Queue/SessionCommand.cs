using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Runtime;

namespace FeasibilityService.Application.Sessions.Queue;

/// <summary>Something to read from a session or do to it, in the session's turn.</summary>
public abstract record SessionCommand<T>
{
    /// <summary>Whether it looks at the newest revision of a session that is stale.</summary>
    internal virtual bool NeedsNewestFactory => false;

    /// <summary>Whether it ends its turn early for the sake of others. It does not do so for its own kind.</summary>
    internal virtual bool GivesWay => false;

    /// <summary>How many orders it handles, which decides whether its batch gets a thread of its own.</summary>
    internal virtual int Size(OpenSession open) => 1;

    /// <summary>
    /// May run more than once, if another replica commits first. When it fails or is cancelled it has changed nothing. The result
    /// is used after the turn, so it must hold nothing that the session goes on changing.
    /// </summary>
    internal abstract T Run(OpenSession open, Faults faults, Limits limits);

    /// <summary>Called once, for the result that was committed.</summary>
    internal virtual void Count(T result, Metrics metrics)
    {
    }
}
