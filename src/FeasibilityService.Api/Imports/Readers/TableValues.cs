using FeasibilityService.Application.Errors;
using FeasibilityService.Application.Values;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Headers;

namespace FeasibilityService.Api.Imports.Readers;

internal static class TableValues
{
    /// <summary>Null, and reported, if the cell has a number that is not whole.</summary>
    public static int? Whole(this Table table, Field<decimal?> field, int record)
    {
        if (table.Get(field, record) is not { } number)
            return null;
        if (number is > int.MinValue and < int.MaxValue && decimal.IsInteger(number))
            return (int)number;
        table.Refuse(record, field, $"{number} is not {Expectations.Of(typeof(int))}.");
        return null;
    }

    /// <summary>
    /// Value × <paramref name="times"/> / <paramref name="over"/>. Too large a result is left for the validator to refuse.
    /// </summary>
    public static decimal Scaled(this decimal value, decimal times, decimal over = 1)
    {
        if (times == over)
            return value;
        var estimate = Math.Abs((double)value * (double)times) / Math.Min(1, Math.Abs((double)over));
        return estimate < 1e28 ? Math.Round(value * times / over, 20).Trimmed() : decimal.MaxValue * Math.Sign(value);
    }

    public static Place ToPlace(this TablePlace place) => place.ToString();
}
