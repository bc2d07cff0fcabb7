namespace FeasibilityService.Api.Exports;

/// <summary>What stands between the cells of an export.</summary>
internal enum CsvSeparator
{
    Comma,
    Semicolon,
}

/// <summary>How to write a CSV file.</summary>
internal sealed class ExportOptions
{
    /// <summary>For CSV: `comma` (the default), or `semicolon`, with decimal commas, as Excel expects in much of Europe.</summary>
    public CsvSeparator? Separator { get; set; }
}
