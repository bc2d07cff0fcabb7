namespace FeasibilityService.Core.Methods.Rated;

/// <summary>
/// The columns of <see cref="ShareProgram"/>: each demand's options, which are adjacent, the first being to leave it out.
/// </summary>
internal sealed class Options
{
    private Option[] _options = new Option[8];
    private Group[] _demands = new Group[4];

    public Option[] All => _options;

    public Group[] Demands => _demands;

    public int Count { get; private set; }

    public int DemandCount { get; private set; }

    public void MakeRoom(int demands, int options)
    {
        Array.Resize(ref _demands, Math.Max(_demands.Length, demands));
        Array.Resize(ref _options, Math.Max(_options.Length, demands + options));
    }

    public int AddDemand()
    {
        Growth.Ensure(ref _demands, DemandCount);
        _demands[DemandCount] = new Group { First = Count, End = Count, Key = Count, Node = Basis.None };
        return DemandCount++;
    }

    /// <summary>To the last demand.</summary>
    public void Add(in Option option)
    {
        Growth.Ensure(ref _options, Count);
        _options[Count] = option with { Demand = DemandCount - 1 };
        _demands[DemandCount - 1].End++;
        Count++;
    }

    internal struct Option
    {
        public double Ratio;
        public double Cost;
        public int Slot;
        public int NextOfSlot;
        public int Demand;
        public float Perturbation;

        /// <summary>The ratio that prices see. Loads see the true one.</summary>
        public readonly double PricedRatio => Ratio + (Ratio * Perturbation);
    }

    /// <summary>A demand and its options.</summary>
    internal struct Group
    {
        public double Load;
        public int First;
        public int End;

        /// <summary>The option that has all of the load or, if the demand is split, some of it.</summary>
        public int Key;

        /// <summary>Its node in the basis if it is split.</summary>
        public int Node;

        /// <summary>The pivot that last looked at it.</summary>
        public long Seen;
    }
}
