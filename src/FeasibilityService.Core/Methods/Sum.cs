namespace FeasibilityService.Core.Methods;

/// <summary>
/// A running sum that keeps its rounding errors (Knuth's two-sum), so that a large term that came and went leaves no trace.
/// </summary>
internal struct Sum
{
    private double _rounded;
    private double _error;

    /// <summary>How many terms have been added and not removed.</summary>
    public int Count { readonly get; private set; }

    public readonly double Value => _rounded + _error;

    public void Add(double term)
    {
        Accumulate(term);
        Count++;
    }

    public void Add(in Sum terms)
    {
        Accumulate(terms._rounded);
        Accumulate(terms._error);
        Count += terms.Count;
    }

    /// <summary>Takes out a term that was added.</summary>
    public void Remove(double term)
    {
        Accumulate(-term);
        Count--;
        if (Count == 0)
            this = default;
    }

    private void Accumulate(double term)
    {
        var sum = _rounded + term;
        var taken = sum - _rounded;
        _error += _rounded - (sum - taken) + (term - taken);
        _rounded = sum;
    }
}
