using System.Runtime.CompilerServices;

namespace FeasibilityService.Core.Model;

/// <summary>
/// A load to 18 decimals. Sums of these are exact, so removing an order restores the sum, and only a whole sum is
/// ever rounded to the millionths that the methods work in.
/// </summary>
public readonly record struct ExactLoad
{
    /// <summary>The most load, or capacity, that one plan may hold: twice this still fits a long of millionths.</summary>
    public const double Ceiling = 4e12;

    private const long PartsPerMicro = 1_000_000_000_000;

    // 1e-9, for values written from doubles: 3 × 0.3333333333333333 counts as 1.
    private const long Allowance = PartsPerMicro / 1000;

    private readonly long _micros;
    private readonly long _parts;

    private ExactLoad(long micros, long parts)
    {
        _micros = micros;
        _parts = parts;
    }

    /// <summary>Whole millionths, as a load: rounded down.</summary>
    public long Floor => _micros + (_parts >= PartsPerMicro - Allowance ? 1 : 0);

    /// <summary>Whole millionths, as a capacity: rounded up.</summary>
    public long Ceil => _micros + (_parts > Allowance ? 1 : 0);

    /// <summary>Millionths with their fraction. What is within the allowance of nothing is nothing.</summary>
    public double Fine => Ceil <= 0 ? 0 : _micros + (_parts * (1.0 / PartsPerMicro));

    public decimal Value => FromMicros(_micros) + (_parts * 1e-18m);

    private static ReadOnlySpan<long> PowersOfTen => [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000];

    public static decimal FromMicros(long micros) => micros / 1_000_000m;

    /// <summary>quantity × loadPerUnit. Neither is negative, and the product is within <see cref="Ceiling"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ExactLoad Of(in decimal quantity, in decimal loadPerUnit)
    {
        Bits q = default, r = default;
        decimal.GetBits(quantity, q);
        decimal.GetBits(loadPerUnit, r);
        var scale = quantity.Scale + loadPerUnit.Scale;
        return (q[1] | q[2] | r[1] | r[2]) == 0 && scale <= 6
            ? new ExactLoad((long)(uint)q[0] * (uint)r[0] * PowersOfTen[6 - scale], 0)
            : Of(quantity * loadPerUnit);
    }

    public static ExactLoad Of(decimal value)
    {
        var scaled = value * 1_000_000m;
        var micros = decimal.Truncate(scaled);
        return new ExactLoad((long)micros, (long)((scaled - micros) * PartsPerMicro));
    }

    public static ExactLoad operator +(ExactLoad a, ExactLoad b)
    {
        var parts = a._parts + b._parts;
        return parts < PartsPerMicro ? new(a._micros + b._micros, parts) : new(a._micros + b._micros + 1, parts - PartsPerMicro);
    }

    public static ExactLoad operator -(ExactLoad a, ExactLoad b)
    {
        var parts = a._parts - b._parts;
        return parts >= 0 ? new(a._micros - b._micros, parts) : new(a._micros - b._micros - 1, parts + PartsPerMicro);
    }

    public static ExactLoad operator -(ExactLoad load) => default(ExactLoad) - load;

    [InlineArray(4)]
    private struct Bits
    {
        private int _word;
    }
}
