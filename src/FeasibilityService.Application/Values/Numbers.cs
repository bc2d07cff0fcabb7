namespace FeasibilityService.Application.Values;

public static class Numbers
{
    /// <summary>The same value without trailing zeros, so that equal numbers are written alike.</summary>
    public static decimal Trimmed(this decimal value) => value switch
    {
        0 => 0,
        { Scale: 0 } => value,
        _ => value / 1.0000000000000000000000000000m,
    };

    /// <summary>To the 0.000001 in which loads are reported.</summary>
    public static decimal Reported(this decimal value) => Math.Round(value, 6).Trimmed();
}
