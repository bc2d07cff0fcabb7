using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Core.Methods.Rated;

/// <summary>
/// Dijkstra's search for the free cell that a demand reaches with the least loss, and the prices that keep it valid.
/// </summary>
/// <remarks>
/// Prices and ratios are kept as fixed-point logarithms, so that ties are exact and no rounding can form a cycle. The
/// invariant: wherever a demand has load, price + cost is the least among its unblocked cells.
/// </remarks>
internal sealed class PriceSearch(double[] slacks, Pieces<double> pieces, int periods)
{
    private const double LogScale = 1L << 42;
    private const long MostPrice = 1L << 61;

    private readonly Cell[] _cells = new Cell[slacks.Length];
    private readonly PriorityQueue<int, long> _dearer = new();
    private readonly List<int> _reachedCells = [];
    private readonly List<int> _reachedDemands = [];
    private readonly List<int> _blockSizes = [];
    private readonly Dictionary<MachineSet, (long[] Costs, int[] FastestFirst)> _sets = new(ReferenceEqualityComparer.Instance);
    private Demand[] _demands = new Demand[4];
    private long _round;
    private long _distance;
    private (int Demand, long Distance) _wayOut;
    private long _highestPrice;
    private long _highestCost;

    /// <summary>Prices only rise. Past this point they have to be reset, with the placement that rests on them.</summary>
    public bool IsNearOverflow => _highestPrice > MostPrice;

    /// <summary>A price that no demand with load in some cell pays more than.</summary>
    public long AboveEveryDemand => _highestPrice + _highestCost;

    public void AddDemand(int demand, MachineSet set, Window window)
    {
        if (!_sets.TryGetValue(set, out var known))
        {
            var alternatives = Enumerable.Range(0, set.Machines.Length);
            long[] costs = [.. alternatives.Select(i => (long)Math.Round(Math.Log(set.Ratio(i)) * LogScale))];
            known = _sets[set] = (costs, [.. alternatives.OrderBy(set.Ratio)]);
            _highestCost = known.Costs.Append(_highestCost).Max();
        }

        Growth.Ensure(ref _demands, demand);
        _demands[demand] = new Demand { Set = set, Window = window, Costs = known.Costs, FastestFirst = known.FastestFirst };
    }

    public int[] FastestFirst(int demand) => _demands[demand].FastestFirst;

    public Step StepInto(int cell) => new(_cells[cell].ReachedBy, _cells[cell].Alternative, _demands[_cells[cell].ReachedBy].Leaves);

    /// <summary>The cheapest free cell, or -1 when all that the demand reaches is full. Raises the prices on the way there.</summary>
    public int FindFree(int source, int firstTry) => Search(source, firstTry, priceOfLeavingOut: null);

    /// <summary>
    /// For a demand that reaches nothing free: the demand, perhaps itself, whose load makes most room for it by being left out.
    /// Raises the prices on the way there.
    /// </summary>
    public Step FindDearest(int source, long priceOfLeavingOut)
    {
        Search(source, _demands[source].Window.From, priceOfLeavingOut);
        return new Step(_wayOut.Demand, Alternative: -1, _demands[_wayOut.Demand].Leaves);
    }

    /// <summary>A cell's price as a plain number, where <paramref name="one"/> stands for 1.</summary>
    public double Worth(int cell, long one) => Math.Exp((_cells[cell].Price - one) / LogScale);

    /// <summary>What the last search, which found nothing free, has reached. Prices come from the true ratios along its tree.</summary>
    public Cut ReachedCut()
    {
        foreach (var cell in _reachedCells)
        {
            var step = StepInto(cell);
            var set = _demands[step.Demand].Set;
            var worth = step.Leaves == 0 ? 1 : _cells[pieces[step.Leaves].Cell].Worth * set.Ratio(pieces[step.Leaves].Alternative);
            _cells[cell].Worth = worth / set.Ratio(step.Alternative);
        }

        return new Cut(
            [.. _reachedCells],
            [.. _reachedDemands],
            [.. _reachedCells.Select(c => _cells[c].Worth)],
            [.. _reachedDemands.Select(LeastWorth)]);
    }

    public void Block(int[] cells)
    {
        foreach (var cell in cells)
            _cells[cell].Blocked = true;
        _blockSizes.Add(cells.Length);
    }

    /// <summary>
    /// Demands have passed over the blocked cells, so those must come back too dear for them. Each block is lifted as a
    /// whole, above the blocks that came after it.
    /// </summary>
    public void Unblock(ReadOnlySpan<int> cells)
    {
        for (var block = _blockSizes.Count - 1; block >= 0; block--)
        {
            var lifted = cells[^_blockSizes[block]..];
            cells = cells[..^lifted.Length];
            var lowest = long.MaxValue;
            foreach (var cell in lifted)
                lowest = Math.Min(lowest, _cells[cell].Price);

            var lift = IsNearOverflow ? 0 : AboveEveryDemand - lowest;
            foreach (var cell in lifted)
            {
                _cells[cell].Blocked = false;
                _highestPrice = Math.Max(_highestPrice, _cells[cell].Price += lift);
            }
        }

        _blockSizes.Clear();
    }

    public long PriceOf(int cell) => _cells[cell].Price;

    /// <summary>Only while nothing is placed.</summary>
    public void ResetPrices(Func<int, long> priceOfMachine)
    {
        _highestPrice = 0;
        for (var cell = 0; cell < _cells.Length; cell++)
            _highestPrice = Math.Max(_highestPrice, _cells[cell].Price = priceOfMachine(cell / periods));
    }

    private int Search(int source, int firstTry, long? priceOfLeavingOut)
    {
        _round++;
        _dearer.Clear();
        _reachedCells.Clear();
        _reachedDemands.Clear();
        _distance = CheapestFor(source);
        _wayOut = (source, priceOfLeavingOut ?? long.MaxValue);

        var window = Enter(source, leaves: 0);
        var free = Offer(source, window with { From = firstTry }, offset: 0);
        free = free < 0 ? Offer(source, window with { To = firstTry - 1 }, offset: 0) : free;
        for (var next = 0; free < 0 && _wayOut.Distance > _distance; next++)
        {
            if (next == _reachedCells.Count && (!TakeNextDearer(out free) || free >= 0))
                break;

            var cell = _reachedCells[next];
            for (var piece = pieces.FirstOfCell(cell); piece != 0 && free < 0; piece = pieces[piece].NextOfCell)
            {
                var occupant = pieces[piece].Demand;
                if (_demands[occupant].Round == _round)
                    continue;

                var offset = _distance - _cells[cell].Price - _demands[occupant].Costs[pieces[piece].Alternative];
                free = Offer(occupant, Enter(occupant, piece), offset);
                if (offset + priceOfLeavingOut is { } distance && distance < _wayOut.Distance)
                    _wayOut = (occupant, distance);
            }
        }

        if (priceOfLeavingOut is not null)
            _distance = Math.Max(_distance, _wayOut.Distance);
        foreach (var cell in _reachedCells)
            _highestPrice = Math.Max(_highestPrice, _cells[cell].Price += _distance - _cells[cell].Distance);
        return free;
    }

    // While looking for the way out, any slack is the dust of rounding.
    private bool IsFree(int cell) => slacks[cell] > 0 && _wayOut.Distance == long.MaxValue;

    private long CheapestFor(int demand)
    {
        ref var from = ref _demands[demand];
        var least = long.MaxValue;
        for (var i = 0; i < from.Costs.Length; i++)
        {
            foreach (ref var cell in CellsOf(from, i))
                least = cell.Blocked ? least : Math.Min(least, cell.Price + from.Costs[i]);
        }

        return least;
    }

    private double LeastWorth(int demand)
    {
        ref var from = ref _demands[demand];
        var least = double.MaxValue;
        for (var i = 0; i < from.Costs.Length; i++)
        {
            foreach (ref var cell in CellsOf(from, i))
                least = cell.Blocked ? least : Math.Min(least, cell.Worth * from.Set.Ratio(i));
        }

        return least == double.MaxValue ? 1 : least;
    }

    private Span<Cell> CellsOf(in Demand demand, int alternative) =>
        _cells.AsSpan((demand.Set.Machines[alternative] * periods) + demand.Window.From, demand.Window.Length);

    private Window Enter(int demand, int leaves)
    {
        (_demands[demand].Round, _demands[demand].Leaves) = (_round, leaves);
        _reachedDemands.Add(demand);
        return _demands[demand].Window;
    }

    /// <summary>Offers the demand's cells in these periods to the search. Returns one that is free at no further loss, or -1.</summary>
    private int Offer(int demand, Window window, long offset)
    {
        ref var from = ref _demands[demand];
        var machines = from.Set.Machines;
        for (var period = window.From; period <= window.To; period++)
        {
            for (var i = 0; i < machines.Length; i++)
            {
                var number = (machines[i] * periods) + period;
                ref var cell = ref _cells[number];
                var distance = offset + cell.Price + from.Costs[i];
                if (cell.Blocked || (cell.Round == _round && cell.Distance <= distance))
                    continue;

                (cell.Round, cell.Distance, cell.ReachedBy, cell.Alternative) = (_round, distance, demand, i);
                if (distance > _distance)
                    _dearer.Enqueue(number, distance);
                else if (IsFree(number))
                    return number;
                else
                    _reachedCells.Add(number);
            }
        }

        return -1;
    }

    /// <summary>
    /// Steps out to the next distance, unless the way out is nearer. Gives a free cell there, or else queues the full ones.
    /// </summary>
    private bool TakeNextDearer(out int free)
    {
        free = -1;
        var found = false;
        while (free < 0 && _dearer.TryPeek(out var cell, out var distance) && (found ? distance == _distance : distance < _wayOut.Distance))
        {
            _dearer.Dequeue();
            if (_cells[cell].Distance != distance)
                continue;

            (found, _distance) = (true, distance);
            if (IsFree(cell))
                free = cell;
            else
                _reachedCells.Add(cell);
        }

        return found;
    }

    /// <summary>A demand enters a cell on one of its machines, and for that leaves a piece (0 for the source).</summary>
    internal readonly record struct Step(int Demand, int Alternative, int Leaves);

    private struct Cell
    {
        public long Price;
        public long Round;
        public long Distance;
        public double Worth;
        public int ReachedBy;
        public int Alternative;
        public bool Blocked;
    }

    private struct Demand
    {
        public MachineSet Set;
        public long[] Costs;
        public int[] FastestFirst;
        public Window Window;
        public long Round;
        public int Leaves;
    }
}
