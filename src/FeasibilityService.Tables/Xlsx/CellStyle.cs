using System.Globalization;
using System.Text.RegularExpressions;
using DocumentFormat.OpenXml.Spreadsheet;
using ExcelNumberFormat;
using FeasibilityService.Tables.Cells;
using Cell = FeasibilityService.Tables.Cells.Cell;

namespace FeasibilityService.Tables.Xlsx;

/// <summary>A number format. Dates, times, percentages and ids like 007 are all stored as numbers; only this tells them apart.</summary>
internal sealed partial class CellStyle
{
    private const int MaxCodeLength = 255;
    private const int FirstDayAfterLeapBug = 61;

    private readonly NumberFormat? _decoration;
    private readonly bool _isTime;
    private readonly bool _hidesDay;
    private readonly CellKind _kind;

    private CellStyle(string code)
    {
        var format = new NumberFormat(code);
        var symbols = Literals().Replace(code, string.Empty);
        _isTime = format.IsTimeSpanFormat || (format.IsDateTimeFormat && symbols.Contains(':') && !symbols.AsSpan().ContainsAny("dDyY"));
        var numberKind = symbols.Contains('%') ? CellKind.Percent : CellKind.Number;
        _kind = format.IsDateTimeFormat ? CellKind.Date : numberKind;
        _hidesDay = !symbols.AsSpan().ContainsAny("dD") && symbols.AsSpan().ContainsAny("mM");
        _decoration = format.IsValid && code != "0" && DigitsOnly().IsMatch(symbols) ? format : null;
    }

    public static CellStyle General { get; } = new("General");

    /// <summary>By the style number that cells refer to.</summary>
    public static List<CellStyle> AllOf(Stylesheet? styles)
    {
        var custom = (styles?.NumberingFormats?.Elements<NumberingFormat>() ?? [])
            .ToLookup(format => format.NumberFormatId?.Value, format => format.FormatCode?.Value);
        var ids = (styles?.CellFormats?.Elements<CellFormat>() ?? []).Select(format => format.NumberFormatId?.Value ?? 0).ToList();
        var distinct = ids.Distinct().ToDictionary(id => id, id => Of(custom[id].FirstOrDefault() ?? BuiltIn(id)));
        return ids.ConvertAll(id => distinct[id]);
    }

    public Cell ToCell(int column, double value, DateOnly epoch)
    {
        if (_isTime)
            return new Cell(column, "The cell is a time, whose unit is not clear. Write a number: 1.5 for 1:30.", CellKind.Unusable);
        if (_kind == CellKind.Date)
        {
            // Rounded to the second, because a computed midnight may fall just short.
            var day = Math.Floor(value + (0.5 / 86_400));
            if (!(day >= FirstDayAfterLeapBug && day <= DateOnly.MaxValue.DayNumber - epoch.DayNumber))
            {
                var fault = $"The cell is formatted as a date, but holds {value}. Correct it, or its format.";
                return new Cell(column, fault, CellKind.Unusable);
            }

            var date = epoch.AddDays((int)day).ToString("O", CultureInfo.InvariantCulture);
            return new Cell(column, date, CellKind.Date) { Shown = _hidesDay ? date[..^3] : null };
        }

        // The 15 digits that Excel shows and saves as CSV. More would be the noise of binary arithmetic.
        var text = value.ToString("G15", CultureInfo.InvariantCulture);
        var couldBeId = double.IsInteger(value) && value is >= 0 and < 1e15;
        var shown = couldBeId ? _decoration?.Format(value, CultureInfo.InvariantCulture).Trim() : null;
        return new Cell(column, text, _kind) { Shown = shown == text ? null : shown };
    }

    private static CellStyle Of(string? code) => code is { Length: <= MaxCodeLength } ? new CellStyle(code) : General;

    /// <summary>Files do not spell these out, and they vary by locale. Only their kind matters here.</summary>
    private static string? BuiltIn(uint id) => id switch
    {
        9 or 10 => "0%",
        (>= 18 and <= 21) or 32 or 33 or (>= 45 and <= 47) => "h:mm",
        17 => "mmm-yy",
        (>= 14 and <= 16) or 22 or (>= 27 and <= 36) or (>= 50 and <= 58) => "yyyy-mm-dd",
        _ => null,
    };

    [GeneratedRegex(@"""[^""]*""|\\.|_.|\[[^\]]*\]")]
    private static partial Regex Literals();

    [GeneratedRegex("^[-0# ]+$")]
    private static partial Regex DigitsOnly();
}
