namespace FeasibilityService.Solver.Schedules;

/// <summary>
/// Yields operations in the order in which a shop floor would take them up: whenever a machine falls free, it calls for the most urgent
/// operation that waits for it (parallel schedule generation). No machine idles while there is work for it, which matters most where
/// machines are full.
/// <para>
/// Invariant: an operation waits at all its machines from the moment its lower steps have finished until one calls for it, and a
/// machine at which anything waits has exactly one call among the events. The caller places each operation before it asks for the next.
/// </para>
/// <para>Cost: a few heap operations for each pair of an operation and one of its machines.</para>
/// </summary>
internal sealed class ShopFloor(Shop shop, Timeline[] timelines, long[] finishes, double[] urgency)
{
    // Keeps the queues' memory small beside the rest.
    private const int MaxPairs = 2_000_000;

    // An event is an operation that arrives, or a station that calls. At one moment, arrivals come first.
    private readonly PriorityQueue<(Station? Station, int Operation), (long Moment, bool IsCall)> _events = new();
    private readonly Station?[] _stations = new Station?[shop.UnitCount];
    private readonly bool[] _isTaken = new bool[shop.Operations.Length];

    // For each order, where its next step begins, and how many operations of the current one are not yet placed.
    private readonly int[] _nextStep = [.. shop.Orders.Select(order => order.First)];
    private readonly int[] _left = new int[shop.Orders.Length];

    public static bool Suits(Shop shop) => shop.Operations.Sum(operation => (long)operation.Options.Length) <= MaxPairs;

    public IEnumerable<int> Operations()
    {
        for (var order = 0; order < shop.Orders.Length; order++)
            SendNextStep(order);
        while (_events.TryDequeue(out var next, out var when))
        {
            var operation = next.Station is { } station ? Call(station, when.Moment) : Arrive(next.Operation, when.Moment);
            if (operation < 0)
                continue;

            _isTaken[operation] = true;
            yield return operation;
            var order = shop.Operations[operation].Order;
            _left[order]--;
            if (_left[order] == 0)
                SendNextStep(order);
        }
    }

    private void SendNextStep(int order)
    {
        var first = _nextStep[order];
        while (_nextStep[order] < shop.Orders[order].End && shop.Operations[_nextStep[order]].Step == shop.Operations[first].Step)
        {
            _events.Enqueue((null, _nextStep[order]), (finishes[order], false));
            _nextStep[order]++;
            _left[order]++;
        }
    }

    /// <summary>Returns the operation if it needs no machine, and otherwise -1.</summary>
    private int Arrive(int operation, long now)
    {
        if (shop.Operations[operation].OnlyWaits)
            return operation;
        foreach (var option in shop.Operations[operation].Options)
        {
            _stations[option.FirstUnit] ??= new Station(option);
            var station = _stations[option.FirstUnit]!;
            if (station.Waiting.Count == 0)
                _events.Enqueue((station, -1), (FreeAt(station, now), true));
            station.Waiting.Enqueue(operation, urgency[operation]);
        }

        return -1;
    }

    /// <summary>Returns the operation that the station takes up now, or -1.</summary>
    private int Call(Station station, long now)
    {
        while (station.Waiting.Count > 0 && _isTaken[station.Waiting.Peek()])
            station.Waiting.Dequeue();
        var freeAt = FreeAt(station, now);
        var operation = station.Waiting.Count > 0 && freeAt == now ? station.Waiting.Dequeue() : -1;
        if (station.Waiting.Count > 0)
            _events.Enqueue((station, -1), (freeAt, true));
        return operation;
    }

    private long FreeAt(Station station, long now)
    {
        var machine = station.Machine;
        var work = long.MaxValue;
        for (var unit = machine.FirstUnit; unit < machine.EndUnit; unit++)
            work = Math.Min(work, timelines[unit].End);
        return machine.Calendar.StartAt(Math.Max(work, machine.Calendar.WorkAt(now)));
    }

    /// <summary>A machine, as one of the options that name it, and the operations that wait for it.</summary>
    private sealed record Station(Option Machine)
    {
        public PriorityQueue<int, double> Waiting { get; } = new();
    }
}
