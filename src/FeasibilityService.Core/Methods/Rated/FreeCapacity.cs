namespace FeasibilityService.Core.Methods.Rated;

/// <summary>
/// One machine's free capacity by period, filled from the front. If loads come in the order of their last period, this finds room for all
/// of them whenever there is any way to (earliest due first).
/// </summary>
/// <remarks>Runs of full periods are joined by union-find, so filling costs nearly O(loads + periods).</remarks>
internal sealed class FreeCapacity(int periods)
{
    private readonly double[] _free = new double[periods + 1];
    private readonly int[] _next = new int[periods + 1];
    private readonly int[] _runStart = new int[periods + 1];

    /// <summary>Write the capacities here, then call <see cref="Start"/>.</summary>
    public double[] Free => _free;

    public void Start(int first, int last)
    {
        var runStart = first;
        for (var period = first; period <= last + 1; period++)
        {
            var isOpen = period > last || _free[period] > 0;
            _next[period] = isOpen ? period : period + 1;
            _runStart[period] = runStart;
            if (isOpen)
                runStart = period + 1;
        }
    }

    /// <summary>The first period from this one on that is not full.</summary>
    public int Next(int period)
    {
        while (_next[period] != period)
        {
            _next[period] = _next[_next[period]];
            period = _next[period];
        }

        return period;
    }

    /// <summary>Where the full periods begin that lead up to this one, which is not full.</summary>
    public int RunStartBefore(int period) => _runStart[period];

    /// <summary>Takes up to this much from a period that is not full, and returns how much.</summary>
    public double Take(int period, double load)
    {
        if (load < _free[period])
        {
            _free[period] -= load;
            return load;
        }

        _next[period] = period + 1;
        _runStart[Next(period + 1)] = _runStart[period];
        return _free[period];
    }
}
