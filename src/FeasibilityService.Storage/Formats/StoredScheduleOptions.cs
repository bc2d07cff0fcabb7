namespace FeasibilityService.Storage.Formats;

/// <summary>The options of a job of the kind "schedule". <paramref name="Objective"/> is "lateness" or "makespan".</summary>
public sealed record StoredScheduleOptions(string Objective, bool UseReserve, DateOnly? AsOf);
