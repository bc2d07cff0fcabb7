using FeasibilityService.Application.Errors;

namespace FeasibilityService.Api.Imports.Tables;

/// <summary>Yes or no. An x is refused: it is a tick in Europe, and a no in Japan.</summary>
internal sealed class FlagColumn(ColumnSite site) : Column<bool?>(site)
{
    protected override bool? Read(Cell cell, int row) => Typing.Narrow(cell.Text).ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "Y" or "1" or "1.0" or "WAHR" or "JA" or "VRAI" or "OUI" or "はい" or "○" or "〇" or "✓" => true,
        "FALSE" or "NO" or "N" or "0" or "0.0" or "FALSCH" or "NEIN" or "FAUX" or "NON" or "いいえ" or "×" => false,
        _ => Refuse(row, $"{Faults.Quote(cell.Text)} is not yes or no. Write true, false, yes, no, 1 or 0, or leave the cell empty."),
    };
}
