namespace FeasibilityService.Application.Runtime;

/// <summary>
/// Keeps the most recently used values within a total weight, and the newest one whatever it weighs. MemoryCache does the
/// opposite when it is full: it refuses the newest, which would reload a busy session for every request.
/// </summary>
internal sealed class LruCache<T>(long capacity)
    where T : class
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, LinkedListNode<(string Key, T Value, long Weight)>> _nodes = new(StringComparer.Ordinal);
    private readonly LinkedList<(string Key, T Value, long Weight)> _byUse = [];
    private long _weight;

    public T? Find(string key)
    {
        lock (_gate)
        {
            if (!_nodes.TryGetValue(key, out var node))
                return null;
            _byUse.Remove(node);
            _byUse.AddLast(node);
            return node.Value.Value;
        }
    }

    public void Put(string key, T value, long weight)
    {
        lock (_gate)
        {
            Add(key, value, weight);
            Trim();
        }
    }

    /// <summary>Evicts nothing. That is left to the caller, who has more to weigh.</summary>
    public void Add(string key, T value, long weight)
    {
        lock (_gate)
        {
            Take(key);
            _nodes[key] = _byUse.AddLast((key, value, weight));
            _weight += weight;
        }
    }

    /// <summary>Removes and returns the oldest value, if the values and this much besides weigh more than the capacity.</summary>
    public T? EvictOne(long besides = 0)
    {
        lock (_gate)
            return _weight + besides > capacity && _byUse.Count > 1 ? Take(_byUse.First!.Value.Key) : null;
    }

    /// <summary>For values that grow while they are in the cache.</summary>
    public void Reweigh(Func<T, long> weigh)
    {
        lock (_gate)
        {
            for (var node = _byUse.First; node is not null; node = node.Next)
            {
                var weight = weigh(node.Value.Value);
                _weight += weight - node.Value.Weight;
                node.ValueRef.Weight = weight;
            }

            Trim();
        }
    }

    /// <summary>Removes the value and returns it.</summary>
    public T? Take(string key)
    {
        lock (_gate)
        {
            if (!_nodes.Remove(key, out var node))
                return null;
            _byUse.Remove(node);
            _weight -= node.Value.Weight;
            return node.Value.Value;
        }
    }

    private void Trim()
    {
        while (EvictOne() is not null)
            continue;
    }
}
