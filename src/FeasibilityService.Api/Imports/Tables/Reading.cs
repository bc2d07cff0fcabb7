using System.Text;
using FeasibilityService.Api.Http;
using FeasibilityService.Application.Configuration;
using FeasibilityService.Application.Errors;

namespace FeasibilityService.Api.Imports.Tables;

/// <summary>What holds for all files of one request. An option that is null is left to be inferred.</summary>
internal sealed record Reading(ColumnMap Map, Faults Faults, Remarks Remarks, Limits Limits, CancellationToken Cancellation)
{
    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public Encoding? Encoding { get; init; }

    public char? Separator { get; init; }
}
