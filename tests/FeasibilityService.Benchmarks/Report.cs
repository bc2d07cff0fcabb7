using System.Diagnostics;

namespace FeasibilityService.Benchmarks;

/// <summary>Collects rows under their table's header, and prints the tables at the end.</summary>
internal sealed class Report
{
    private readonly OrderedDictionary<string, List<string>> _tables = [];

    public static string Time(double seconds) => seconds switch
    {
        < 1e-6 => $"{Figure(seconds * 1e9)} ns",
        < 1e-3 => $"{Figure(seconds * 1e6)} µs",
        < 1 => $"{Figure(seconds * 1e3)} ms",
        _ => $"{Figure(seconds)} s",
    };

    public static string Figure(double value) => value >= 100 ? $"{value:N0}" : value >= 10 ? $"{value:F1}" : $"{value:F2}";

    public static double Seconds(Action work)
    {
        var started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    public static double Median(IEnumerable<double> values) => Percentile(values, 0.5);

    public static double Percentile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values.Order()];
        return sorted[(int)(share * (sorted.Length - 1))];
    }

    /// <summary>A figure is worth nothing if the answers behind it were wrong.</summary>
    public static void Require(bool condition, string what)
    {
        if (!condition)
            throw new InvalidOperationException($"The benchmark is invalid: {what}.");
    }

    /// <summary>Cells are separated by " | ", in the header and in the row.</summary>
    public void Row(string header, string row)
    {
        Console.Error.WriteLine($"  {row}");
        _tables.TryAdd(header, []);
        _tables[header].Add(row);
    }

    /// <summary>The ratio is how many times as long the peer takes.</summary>
    public void Compare(string work, double seconds, string peer, double peerSeconds) =>
        Row(
            "Work | Ours | Peer | Its time | Times faster",
            $"{work} | {Time(seconds)} | {peer} | {Time(peerSeconds)} | {Figure(peerSeconds / seconds)}");

    /// <summary>The ratio is that of a measurement to a yardstick of the service's own.</summary>
    public void Relate(double ratio, string work, string measured, string yardstick, string itsFigure) =>
        Row("Work | Measured | Against | Its figure | Ratio", $"{work} | {measured} | {yardstick} | {itsFigure} | {Figure(ratio)}");

    public void Print()
    {
        foreach (var (header, rows) in _tables)
        {
            Console.WriteLine($"\n| {header} |\n|{string.Concat(header.Split('|').Select(_ => "---|"))}");
            rows.ForEach(row => Console.WriteLine($"| {row} |"));
        }
    }
}
