using System.Text;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Xlsx;

namespace FeasibilityService.Tables;

/// <summary>What holds for all files of one request, and what was found in them. An option that is null is left to be inferred.</summary>
public sealed record Reading(ColumnMap Map, Findings Findings, WorkbookLimit WorkbookLimit, CancellationToken Cancellation)
{
    public Conventions Conventions { get; init; } = new();

    public Encoding? Encoding { get; init; }

    public char? Separator { get; init; }

    /// <summary>One for each table that was looked for.</summary>
    public List<TableReport> Reports { get; } = [];
}
