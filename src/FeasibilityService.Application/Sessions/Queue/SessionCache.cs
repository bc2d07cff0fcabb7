using FeasibilityService.Application.Runtime;
using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Application.Sessions.Queue;

/// <summary>The sessions that are in memory and not being worked on, within a number of bytes.</summary>
/// <remarks>
/// A session keeps its factory alive after the catalog has let go of it, so each factory counts here too, once. That of the session
/// used last is the exception: it is the one that the catalog is sure to hold, and its sessions must not push each other out.
/// </remarks>
internal sealed class SessionCache(long capacity)
{
    private const int BytesOfAnEmptySession = 2048;

    private readonly Lock _gate = new();
    private readonly Dictionary<Factory, (int Sessions, long Bytes)> _factories = [];
    private LruCache<OpenSession> _sessions = new(capacity);
    private long _factoryBytes;

    public void Put(OpenSession open)
    {
        var bytes = BytesOfAnEmptySession + open.Session.Footprint();
        var factoryBytes = Layout.FootprintOf(open.Factory);
        lock (_gate)
        {
            Take(open.Stored.Id);
            var held = _factories.GetValueOrDefault(open.Factory);
            _factories[open.Factory] = (held.Sessions + 1, factoryBytes);
            _factoryBytes += factoryBytes - held.Bytes;
            _sessions.Add(open.Stored.Id, open, bytes);
            while (_sessions.EvictOne(besides: _factoryBytes - factoryBytes) is { } evicted)
                Release(evicted.Factory);
        }
    }

    /// <summary>Removes the session and returns it.</summary>
    public OpenSession? Take(string id)
    {
        lock (_gate)
        {
            var open = _sessions.Take(id);
            if (open is not null)
                Release(open.Factory);
            return open;
        }
    }

    public void Clear()
    {
        lock (_gate)
        {
            _sessions = new LruCache<OpenSession>(capacity);
            _factories.Clear();
            _factoryBytes = 0;
        }
    }

    private void Release(Factory factory)
    {
        var held = _factories[factory];
        if (held.Sessions > 1)
        {
            _factories[factory] = (held.Sessions - 1, held.Bytes);
            return;
        }

        _factories.Remove(factory);
        _factoryBytes -= held.Bytes;
    }
}
