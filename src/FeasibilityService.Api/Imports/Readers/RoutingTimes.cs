using FeasibilityService.Api.Imports.Vocabulary;
using FeasibilityService.Application.Factories;
using FeasibilityService.Core.Model;
using FeasibilityService.Tables;
using FeasibilityService.Tables.Cells;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Readers;

/// <summary>Reads the times of routings in the units that they are written in: per piece, per hundred, per batch, or as a rate.</summary>
internal sealed class RoutingTimes(Table table, TimeScale scale, MachineTable machines, Dating dating)
{
    private const decimal SecondsInADay = 86_400;

    private readonly RowTally _withoutTime = new();
    private readonly RowTally _perPieceInBatches = new();
    private readonly RowTally _againstRate = new();
    private readonly RowTally _roundedWaits = new();

    public decimal? LoadPerUnit(int record, string[]? on)
    {
        var field = table.Has(RoutingFields.LoadPerUnit, record) ? RoutingFields.LoadPerUnit : RoutingFields.Rate;
        if (table.Get(field, record) is not { } value)
        {
            _withoutTime.Add(table.RowOf(record));
            return null;
        }

        var unit = TimeScale.UnitOf(table, field, record);
        if (unit.IsRate || field == RoutingFields.Rate)
            return FromRate(field, record, value, unit, on);
        if (PiecesFor(record, unit) is not { } pieces)
            return null;
        if (table.Get(RoutingFields.Rate, record) is { } rate and > 0 && Contradicts(value.Scaled(1, pieces), unit, rate, record))
            _againstRate.Add(table.RowOf(record));
        return scale.Convert(table, field, record, value, pieces, unit);
    }

    public decimal? Setup(int record)
    {
        if (table.Get(RoutingFields.Setup, record) is not { } value)
            return null;
        var unit = TimeScale.UnitOf(table, RoutingFields.Setup, record);
        return value == 0 ? 0 : scale.Convert(table, RoutingFields.Setup, record, value, 1, new Unit(unit.IsTime ? unit.Of : null));
    }

    /// <summary>ERP systems write 0 for none.</summary>
    public decimal? BatchSize(int record) => table.Get(RoutingFields.BatchSize, record) is { } size and not 0 ? size : null;

    /// <summary>A wait is calendar time, so here a day has 24 hours.</summary>
    public int? WaitPeriods(int record)
    {
        if (table.Get(RoutingFields.Wait, record) is not { } value)
            return null;
        var unit = table.UnitOf(RoutingFields.Wait, record);
        if (!unit.IsTime)
            return table.Whole(RoutingFields.Wait, record);

        var periods =
            value.Scaled(CalendarSeconds(unit.Of!.Value), CalendarSeconds(TimeScale.LengthOf(dating.Horizon?.Bucket ?? Bucket.Day)));
        if (!decimal.IsInteger(periods))
            _roundedWaits.Add(table.RowOf(record));
        return (int)Math.Clamp(Math.Ceiling(periods), int.MinValue, int.MaxValue);
    }

    public void Finish()
    {
        var time = table.HeadingOf(RoutingFields.LoadPerUnit) ?? table.HeadingOf(RoutingFields.Rate);
        if (table.Values(RoutingFields.LoadPerUnit).Any() || table.Values(RoutingFields.Rate).Any())
        {
            var name = table.IsGrid ? "the time" : time!.ToString();
            table.Note(_withoutTime, $"{name} is empty, so loadPerUnit is 1.");
            table.Warn(Doubt.AssumedValue, time, _withoutTime, $"{name} is empty, so each piece takes {scale.One}. Write 0 for no time.");
        }
        else if (scale.IsKnown && table.Count > 0)
        {
            table.Warn(Doubt.AssumedValue, about: null, $"no column gives the time per piece, so every piece takes {scale.One}.");
        }

        table.Warn(
            Doubt.AssumedValue,
            time,
            _perPieceInBatches,
            $"{time} was read as the time of one piece. "
            + "If it is that of a batch, the load is far too high: add 'per batch' to the heading.");
        var rate = table.HeadingOf(RoutingFields.Rate);
        var disagreement = $"{time} and {rate} disagree, and {time} was used. If it is not the time per piece, the load is wrong.";
        table.Warn(Doubt.AssumedValue, rate, _againstRate, disagreement);
        var wait = table.HeadingOf(RoutingFields.Wait);
        table.Warn(Doubt.AssumedValue, wait, _roundedWaits, $"{wait} was rounded up to whole periods, so orders may seem to take longer.");
    }

    private static decimal CalendarSeconds(Dimension dimension) => TimeScale.SecondsIn(dimension) ?? SecondsInADay * dimension switch
    {
        Dimension.Shift => 1m / 3,
        Dimension.Week => 7,
        Dimension.Month => 30,
        Dimension.Year => 365,
        _ => 1,
    };

    private decimal? FromRate(Field field, int record, decimal rate, Unit unit, string[]? on)
    {
        if (!unit.IsRate)
        {
            table.Refuse(table.HeadingOf(field, record)!, "A rate needs its unit. Add it to the heading. Or give ?units=rate:pieces/hour.");
            return null;
        }

        if (rate <= 0)
        {
            table.Refuse(record, field, $"At a rate of {rate} nothing is made. Give the rate, or delete the row.");
            return null;
        }

        var pieces = unit.Of == Dimension.Batch ? PiecesFor(record, new Unit(Of: null, Dimension.Batch)) : 1;
        if (pieces is null)
            return null;
        if (unit.Per <= Dimension.Hour)
            return scale.Convert(table, field, record, unit.Count, rate.Scaled(pieces.Value), unit);

        // What a machine makes in a period takes all of its capacity.
        var capacities =
            (on ?? []).Select(id => machines.Find(id!)).OfType<MachineDefinition>().Select(machine => machine.Capacity).Distinct();
        if (unit.Per == scale.Period && capacities.ToList() is [{ } capacity and > 0])
            return capacity.Scaled(unit.Count, rate.Scaled(pieces.Value));
        table.Refuse(record, field, $"How many hours of work the rate in {unit} stands for is not clear. Give it per hour.");
        return null;
    }

    /// <summary>Whether a row's time per piece and its rate differ by more than rounding would explain.</summary>
    private bool Contradicts(decimal time, Unit unit, decimal rate, int record)
    {
        var rateUnit = table.UnitOf(RoutingFields.Rate, record);
        if (TimeScale.SecondsIn(unit.Of) is not { } seconds || TimeScale.SecondsIn(rateUnit.Per) is not { } rateSeconds)
            return false;
        return Math.Abs(((double)time * (double)seconds * (double)rate / ((double)rateSeconds * rateUnit.Count)) - 1) > 0.05;
    }

    /// <summary>How many pieces a record's time is for. Null, and reported, if that cannot be told.</summary>
    private decimal? PiecesFor(int record, Unit unit)
    {
        var heading = table.HeadingOf(RoutingFields.LoadPerUnit, record) ?? table.HeadingOf(RoutingFields.Rate, record)!;
        var batch = BatchSize(record);
        var baseQuantity = table.Get(RoutingFields.BaseQuantity, record);
        if (unit.Per < Dimension.Piece)
            table.Refuse(heading, $"A routing's time is per piece, but this is in {unit}. Correct the heading, or choose another column.");
        else if (unit.Per == Dimension.Batch && !(batch > 0))
            table.Refuse(record, RoutingFields.BatchSize, $"{heading} is per batch, so the row needs its batchSize, above 0.");
        else if (baseQuantity <= 0)
            table.Refuse(record, RoutingFields.BaseQuantity, $"{baseQuantity} cannot be the quantity that a time is for. Write 1 or more.");
        else
            return unit.Per == Dimension.Batch ? batch : PiecesPerTime(record, unit, heading, baseQuantity);
        return null;
    }

    private decimal PiecesPerTime(int record, Unit unit, Heading heading, decimal? baseQuantity)
    {
        if (unit.Per is null && baseQuantity is null && BatchSize(record) > 1 && !Cues.Piece.IsMatch(heading.Words))
            _perPieceInBatches.Add(table.RowOf(record));
        return baseQuantity ?? unit.Count;
    }
}
