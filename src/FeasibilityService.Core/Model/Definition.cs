namespace FeasibilityService.Core.Model;

/// <summary>What the amounts of time in a factory are counted in. It is a label, and changes no answer.</summary>
public enum TimeUnit
{
    Hours,
    Minutes,
    Seconds,
}

/// <summary>A machine of <paramref name="Units"/> identical units. <paramref name="Capacity"/> is each one's own time per period.</summary>
public sealed record Machine(
    string Id,
    decimal Capacity,
    decimal Speed = 1,
    string? Type = null,
    bool Reserve = false,
    IReadOnlyDictionary<DateOnly, decimal>? CapacityOn = null,
    int Units = 1,
    IReadOnlyDictionary<DayOfWeek, decimal>? CapacityOnWeekday = null);

/// <summary>One way to run an operation. <paramref name="Machines"/> are positions in the factory's machine list.</summary>
public sealed record Routing(
    string Product,
    int[] Machines,
    string? Operation = null,
    decimal LoadPerUnit = 1,
    decimal Weight = 0,
    bool Reserve = false,
    decimal Setup = 0,
    OperationRules? Rules = null);

/// <summary>What belongs to an operation and not to one of its machines. On a routing, null leaves a member to the other rows.</summary>
public sealed record OperationRules(int? Step = null, int? WaitPeriods = null, bool? Split = null, decimal? BatchSize = null)
{
    public static OperationRules None { get; } = new();

    public int Wait => WaitPeriods ?? 0;

    public bool MaySplit => Split ?? true;

    /// <summary>The quantity that takes time: whole batches. A billionth of a batch is forgiven, for values written from doubles.</summary>
    public decimal Rounded(decimal quantity)
    {
        if (BatchSize is not { } size)
            return quantity;
        var rest = quantity % size;
        var whole = quantity - rest;
        return rest > (whole > 0 ? size * 1e-9m : 0) ? whole + size : whole;
    }

    internal OperationRules With(OperationRules? other) => other is null
        ? this
        : new(Step ?? other.Step, WaitPeriods ?? other.WaitPeriods, Split ?? other.Split, BatchSize ?? other.BatchSize);
}

/// <summary>One machine that can run an operation, with what its routing says about it.</summary>
public readonly record struct Alternative(int Machine, decimal LoadPerUnit, decimal Weight, bool Reserve, decimal Setup = 0)
{
    /// <summary>The load of one run at speed 1.</summary>
    public decimal LoadOf(decimal roundedQuantity) => Setup + (roundedQuantity * LoadPerUnit);
}

/// <summary>More time for each unit of a machine in one period.</summary>
public readonly record struct ExtraTime(int Machine, int Period, decimal Time);

/// <summary>The periods that a load may use, both ends included. Without a horizon it is period 0.</summary>
public readonly record struct Window(int From, int To)
{
    /// <summary>Spanning any window, it gives that window.</summary>
    public static Window None => new(int.MaxValue, int.MinValue);

    public int Length => To - From + 1;

    public bool Contains(Window other) => From <= other.From && other.To <= To;

    /// <summary>The shortest window that contains both.</summary>
    public Window Spanning(Window other) => new(Math.Min(From, other.From), Math.Max(To, other.To));
}
