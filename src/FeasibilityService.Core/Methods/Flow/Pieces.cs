namespace FeasibilityService.Core.Methods.Flow;

/// <summary>
/// The load that each demand has in each cell, listed both by demand and by cell. Only positive amounts are stored, so
/// memory follows the placement and not demands × machines × periods. Piece 0 ends a list, and takes the links that lead nowhere.
/// </summary>
internal sealed class Pieces(int cellCount)
{
    private readonly int[] _firstOfCell = new int[cellCount];
    private int[] _firstOfDemand = new int[4];
    private Piece[] _pieces = new Piece[8];
    private int _used = 1;
    private int _firstFree;

    public ref Piece this[int piece] => ref _pieces[piece];

    public void AddDemand(int demand) => Growth.Ensure(ref _firstOfDemand, demand);

    public int FirstOfCell(int cell) => _firstOfCell[cell];

    public int FirstOfDemand(int demand) => _firstOfDemand[demand];

    /// <summary>Walks both lists in step, so the cost is that of the shorter one.</summary>
    public int Find(int demand, int cell)
    {
        var pieces = _pieces;
        for (int a = _firstOfDemand[demand], b = _firstOfCell[cell]; a != 0 && b != 0; a = pieces[a].NextOfDemand, b = pieces[b].NextOfCell)
        {
            if (pieces[a].Cell == cell)
                return a;
            if (pieces[b].Demand == demand)
                return b;
        }

        return 0;
    }

    public void Add(int demand, int cell, long amount)
    {
        var piece = Find(demand, cell);
        if (piece != 0)
        {
            _pieces[piece].Amount += amount;
            return;
        }

        piece = _firstFree != 0 ? _firstFree : _used++;
        Growth.Ensure(ref _pieces, piece);
        _firstFree = _pieces[piece].NextOfCell;
        _pieces[piece] = new Piece
        {
            Amount = amount,
            Demand = demand,
            Cell = cell,
            NextOfCell = _firstOfCell[cell],
            NextOfDemand = _firstOfDemand[demand],
        };
        _pieces[_firstOfCell[cell]].PreviousOfCell = piece;
        _pieces[_firstOfDemand[demand]].PreviousOfDemand = piece;
        _firstOfCell[cell] = piece;
        _firstOfDemand[demand] = piece;
    }

    public void Subtract(int piece, long amount)
    {
        ref var gone = ref _pieces[piece];
        gone.Amount -= amount;
        if (gone.Amount > 0)
            return;

        if (gone.PreviousOfCell == 0)
            _firstOfCell[gone.Cell] = gone.NextOfCell;
        if (gone.PreviousOfDemand == 0)
            _firstOfDemand[gone.Demand] = gone.NextOfDemand;
        _pieces[gone.PreviousOfCell].NextOfCell = gone.NextOfCell;
        _pieces[gone.PreviousOfDemand].NextOfDemand = gone.NextOfDemand;
        _pieces[gone.NextOfCell].PreviousOfCell = gone.PreviousOfCell;
        _pieces[gone.NextOfDemand].PreviousOfDemand = gone.PreviousOfDemand;
        gone.NextOfCell = _firstFree;
        _firstFree = piece;
    }

    public IEnumerable<(int Cell, long Load)> Of(int demand)
    {
        for (var piece = _firstOfDemand[demand]; piece != 0; piece = _pieces[piece].NextOfDemand)
            yield return (_pieces[piece].Cell, _pieces[piece].Amount);
    }

    internal struct Piece
    {
        public long Amount;
        public int Demand;
        public int Cell;
        public int NextOfCell;
        public int PreviousOfCell;
        public int NextOfDemand;
        public int PreviousOfDemand;
    }
}
