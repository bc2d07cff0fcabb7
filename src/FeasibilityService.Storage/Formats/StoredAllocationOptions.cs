namespace FeasibilityService.Storage.Formats;

/// <summary>The options of a job of the kind "allocation". <paramref name="Objective"/> is "weight" or "balance".</summary>
public sealed record StoredAllocationOptions(
    string Objective, bool UseReserve, DateOnly? AsOf, decimal? ReservePenalty, decimal? LatePenalty, bool Partial);
