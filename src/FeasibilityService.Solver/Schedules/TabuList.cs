namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// What recent moves undid and may not be restored yet: that one operation comes before another, or that it uses a unit. Entries are
/// hashed into a table of fixed size. A collision forbids a move needlessly, which does no harm.
/// </summary>
internal sealed class TabuList
{
    private const int Bits = 14;

    private readonly long[] _until = new long[1 << Bits];
    private long _now;
    private long _last;

    public void Tick() => _now++;

    public void Clear() => _now = Math.Max(_now, _last);

    public bool ForbidsOrder(int earlier, int later) => _until[IndexOf(earlier, later)] > _now;

    public bool ForbidsUnit(int operation, int unit) => ForbidsOrder(operation, ~unit);

    public void ForbidOrder(int earlier, int later, int tenure)
    {
        _until[IndexOf(earlier, later)] = _now + tenure;
        _last = Math.Max(_last, _now + tenure);
    }

    public void ForbidUnit(int operation, int unit, int tenure) => ForbidOrder(operation, ~unit, tenure);

    private static int IndexOf(int a, int b) => (int)((((ulong)a * 0x9E3779B97F4A7C15) + (uint)b) * 0xBF58476D1CE4E5B9 >> (64 - Bits));
}
