namespace FeasibilityService.Storage.Formats;

/// <summary>The options of a job of the kind "repair". Without <paramref name="Overtime"/>, its strategy is to delay.</summary>
public sealed record StoredRepairOptions(bool UseReserve, DateOnly? AsOf, IReadOnlyList<StoredOffer>? Overtime);

/// <summary>Overtime on offer. The machine and the periods are numbers in the job's revision of the factory.</summary>
public sealed record StoredOffer(int Machine, int From, int To, decimal Max, decimal Cost, IReadOnlyList<DayOfWeek>? On);
