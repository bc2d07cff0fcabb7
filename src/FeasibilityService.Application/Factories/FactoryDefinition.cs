using System.ComponentModel.DataAnnotations;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Application.Factories;

/// <summary>A factory: its machines, and which products can run on which.</summary>
public sealed class FactoryDefinition
{
    /// <summary>The factory's id, for `POST /factories`. One is generated if it is left out.</summary>
    public string? Id { get; set; }

    /// <summary>What capacities, setups and `loadPerUnit` are counted in. It is shown with amounts, and imports convert to it.</summary>
    public TimeUnit? TimeUnit { get; set; }

    /// <summary>The periods to plan in. Without one there is a single period, and no dates.</summary>
    public HorizonDefinition? Horizon { get; set; }

    /// <summary>The machines, in the order in which answers name them.</summary>
    [Required]
    public List<MachineDefinition?>? Machines { get; set; }

    /// <summary>Rows with the same product and operation are alternatives. A product needs every one of its operations.</summary>
    [Required]
    public List<RoutingDefinition?>? Routings { get; set; }
}

/// <summary>A machine, or anything else with a capacity.</summary>
public sealed class MachineDefinition
{
    /// <summary>Unique in the factory.</summary>
    [Required]
    public string? Id { get; set; }

    /// <summary>Each unit's time per period, in the unit of time that `loadPerUnit` uses. At least 0.</summary>
    [Required]
    public decimal? Capacity { get; set; }

    /// <summary>How many identical units work side by side. Default 1.</summary>
    public int? Units { get; set; }

    /// <summary>One piece takes `loadPerUnit / speed` of the capacity. Default 1; at 0 the machine produces nothing.</summary>
    public decimal? Speed { get; set; }

    /// <summary>A label, used only for the counts by type in the summary.</summary>
    public string? Type { get; set; }

    /// <summary>Used only when `useReserve` is true. Default false.</summary>
    public bool? Reserve { get; set; }

    /// <summary>
    /// Capacity by date, or with days also by weekday, `mon` to `sun`. A date wins over holidays, those over a weekday, and that over
    /// workdays. With weeks or months, give a period's first day.
    /// </summary>
    public Dictionary<string, decimal>? CapacityOn { get; set; }
}

/// <summary>
/// One way to run one operation of a product. Rows of one operation that give its `step`, `batchSize`, `split` or
/// `waitPeriods` must agree.
/// </summary>
public sealed class RoutingDefinition
{
    /// <summary>The product's id. Products exist by being named here.</summary>
    [Required]
    public string? Product { get; set; }

    /// <summary>Which of the product's operations this is. Leave it out if there is only one.</summary>
    public string? Operation { get; set; }

    /// <summary>
    /// The operation starts when the order's lower steps have ended and waited. Equal steps may overlap. Give one to all of a product's
    /// operations, or to none. Without `operation`, the number is also the name.
    /// </summary>
    public int? Step { get; set; }

    /// <summary>The ids of the machines that can do it at this rate. Not empty.</summary>
    [Required]
    public string?[]? Machines { get; set; }

    /// <summary>Time that each run on these machines takes once, at speed 1. Default 0.</summary>
    public decimal? Setup { get; set; }

    /// <summary>Time for one piece at speed 1. Default 1. If 0, it must be 0 in all of the operation's rows.</summary>
    public decimal? LoadPerUnit { get; set; }

    /// <summary>The quantity that takes time is rounded up to a multiple of this. 1 means whole pieces.</summary>
    public decimal? BatchSize { get; set; }

    /// <summary>If false, an order's operation runs in one piece, on one unit of one machine. Default true.</summary>
    public bool? Split { get; set; }

    /// <summary>Whole calendar periods between its end and the next step, or the order's finish. Needs a horizon. Default 0.</summary>
    public int? WaitPeriods { get; set; }

    /// <summary>The cost of one piece here, which an allocation minimises. Default 0.</summary>
    public decimal? Weight { get; set; }

    /// <summary>Used only when `useReserve` is true. Default false.</summary>
    public bool? Reserve { get; set; }
}

/// <summary>Consecutive periods. A date stands for the period that contains it.</summary>
public sealed class HorizonDefinition
{
    /// <summary>The first day. With months, it must be a 1st.</summary>
    [Required]
    public DateOnly? Start { get; set; }

    /// <summary>The length of a period: a day (the default), 7 days from `start`, or a calendar month.</summary>
    public Bucket? Bucket { get; set; }

    /// <summary>How many periods there are.</summary>
    [Required]
    public int? Periods { get; set; }

    /// <summary>The days of the week that have capacity; by default all. Only with days.</summary>
    public List<Weekday>? Workdays { get; set; }

    /// <summary>Days without capacity. Only with days.</summary>
    public List<DateOnly>? Holidays { get; set; }
}

/// <summary>A day of the week.</summary>
public enum Weekday
{
    Mon,
    Tue,
    Wed,
    Thu,
    Fri,
    Sat,
    Sun,
}
