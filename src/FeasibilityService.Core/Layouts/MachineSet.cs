using System.Runtime.InteropServices;

namespace FeasibilityService.Core.Layouts;

/// <summary>
/// The machines that an operation can use, as ascending positions in its component: the paper's basic power union.
/// <paramref name="Ratios"/> holds the capacity that one unit of standard load takes on each, or null when that is 1 on all.
/// </summary>
public sealed record MachineSet(int[] Machines, double[]? Ratios = null)
{
    /// <summary>Its position among the component's sets, or -1 for a set that an order has brought. Not part of its value.</summary>
    public int Number { get; init; } = -1;

    public double Ratio(int alternative) => Ratios is null ? 1 : Ratios[alternative];

    public bool Equals(MachineSet? other) =>
        other is not null && Machines.AsSpan().SequenceEqual(other.Machines) && Ratios.AsSpan().SequenceEqual(other.Ratios);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(Machines.AsSpan()));
        hash.AddBytes(MemoryMarshal.AsBytes(Ratios.AsSpan()));
        return hash.ToHashCode();
    }
}
