using FeasibilityService.Core.Layouts;
using FeasibilityService.Core.Model;

namespace FeasibilityService.Benchmarks.Peers;

/// <summary>A plant as one <see cref="CompactLp"/> for each work centre. Only the centres that a question touches are solved.</summary>
internal sealed class CentresInGlop(Layout layout) : IDisposable
{
    public const string Primal = "use_preprocessing:false use_dual_simplex:false";
    public const string Dual = "use_preprocessing:false use_dual_simplex:true";

    private readonly CompactLp[] _centres = [.. layout.Components.Select(component => new CompactLp(component))];
    private readonly double?[] _shortfalls = new double?[layout.Components.Length];
    private readonly OrderLoads _loads = new(layout);

    public void Change(in Order order, int sign)
    {
        foreach (var load in _loads.Read(order))
        {
            _centres[load.Component].Change(load, sign);
            _shortfalls[load.Component] = null;
        }
    }

    public double Shortfall(string settings) => _centres.Select((centre, i) => _shortfalls[i] ??= centre.Shortfall(settings)).Sum();

    public void StartQuoting(string settings)
    {
        Shortfall(settings);
        foreach (var (centre, shortfall) in _centres.Zip(_shortfalls))
            centre.HoldShortfall(shortfall.Value);
    }

    /// <summary>Each of the product's operations has to be in a centre of its own.</summary>
    public (double MaxQuantity, int? EarliestPeriod) Quote(Order order, string settings)
    {
        var (max, earliest, last) = (double.MaxValue, 0, layout.Factory.Periods - 1);
        foreach (var piece in _loads.Read(order with { Quantity = 1 }).ToArray())
        {
            var centre = _centres[piece.Component];
            bool FitsBy(int due) => centre.MaxQuantity(piece, due, settings) >= (double)order.Quantity;

            centre.BeginQuote();
            if (max > 1e-4)
                max = Math.Min(max, centre.MaxQuantity(piece, piece.Window.To, settings));
            if (earliest > last || FitsBy(earliest))
                continue;

            var (tooEarly, enough) = FitsBy(last) ? (earliest, last) : (last, last + 1);
            while (enough - tooEarly > 1)
            {
                var middle = (tooEarly + enough) / 2;
                (tooEarly, enough) = FitsBy(middle) ? (tooEarly, middle) : (middle, enough);
            }

            earliest = enough;
        }

        return (max, earliest > last ? null : earliest);
    }

    public void Dispose() => Array.ForEach(_centres, centre => centre.Dispose());
}
