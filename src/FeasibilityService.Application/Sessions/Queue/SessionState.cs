using FeasibilityService.Core.Model;
using FeasibilityService.Storage;

namespace FeasibilityService.Application.Sessions.Queue;

/// <summary>A session at one version, without its orders. It stays true after the session's turn has passed.</summary>
public readonly record struct SessionState(
    string Id, Factory Factory, FactoryRevision Revision, FactoryRevision Newest, long Version,
    bool UseReserve, DateOnly? AsOf, int OrderCount)
{
    public bool IsStale => Revision != Newest;
}
