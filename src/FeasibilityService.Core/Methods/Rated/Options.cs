namespace FeasibilityService.Core.Methods.Rated;

/// <summary>The columns of <see cref="ShareProgram"/>: each demand's options, which are adjacent, the first being to leave it out.</summary>
internal sealed class Options
{
    private Option[] _options = new Option[8];
    private Group[] _demands = new Group[4];
    private Switch[] _switches = [];
    private int[] _demandOfSwitch = [];

    public Option[] All => _options;

    public Group[] Demands => _demands;

    /// <summary>For each demand, a way from its key to each of its other options.</summary>
    public ReadOnlySpan<Switch> Switches => _switches.AsSpan(0, Count - DemandCount);

    public int Count { get; private set; }

    public int DemandCount { get; private set; }

    public void MakeRoom(int demands, int options)
    {
        Array.Resize(ref _demands, Math.Max(_demands.Length, demands));
        Array.Resize(ref _options, Math.Max(_options.Length, demands + options));
        Array.Resize(ref _switches, Math.Max(_switches.Length, options));
        Array.Resize(ref _demandOfSwitch, _switches.Length);
    }

    public int AddDemand()
    {
        Growth.Ensure(ref _demands, DemandCount);
        _demands[DemandCount] = new Group { First = Count, End = Count, Key = Count, Node = -1 };
        return DemandCount++;
    }

    /// <summary>To the last demand.</summary>
    public int Add(in Option option)
    {
        Growth.Ensure(ref _options, Count);
        _options[Count] = option with { Demand = DemandCount - 1 };
        _demands[DemandCount - 1].End++;

        var last = Count - DemandCount;
        if (Count > _demands[DemandCount - 1].First)
        {
            Growth.Ensure(ref _switches, last);
            Growth.Ensure(ref _demandOfSwitch, last);
            _demandOfSwitch[last] = DemandCount - 1;
            _switches[last] = Switch.Never;
        }

        return Count++;
    }

    public int DemandOfSwitch(int number) => _demandOfSwitch[number];

    /// <summary>To be called when the demand's key has changed. One that is split or has no load gets switches that never pay.</summary>
    public void WriteSwitches(int number)
    {
        ref var demand = ref _demands[number];
        var switches = _switches.AsSpan(demand.First - number, demand.End - demand.First - 1);
        if (demand.Load == 0 || demand.Node >= 0)
        {
            switches.Fill(Switch.Never);
            return;
        }

        ref var key = ref _options[demand.Key];
        var perRatio = 1 / key.PricedRatio;
        for (var i = 0; i < switches.Length; i++)
        {
            ref var other = ref _options[demand.First + i + (demand.First + i < demand.Key ? 0 : 1)];
            switches[i] = new Switch(key.Slot, other.Slot, other.PricedRatio * perRatio, (other.Cost - key.Cost) * perRatio);
        }
    }

    /// <summary>Moving from one slot to another pays when Cost + Ratio × the other's price is below the first one's.</summary>
    internal readonly record struct Switch(int From, int To, double Ratio, double Cost)
    {
        public static Switch Never => new(0, 0, 1, 0);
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

        /// <summary>Its node in the basis if it is split, else -1.</summary>
        public int Node;

        /// <summary>The pivot that last looked at it.</summary>
        public long Seen;
    }
}
