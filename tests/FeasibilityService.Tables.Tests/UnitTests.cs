using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Tests;

public sealed class UnitTests
{
    [Theory]
    [InlineData("hours", "Capacity (h)|Run time [hrs]|capacity_hours|RunHours|Std hours")]
    [InlineData("hours", "Kapazität in Std.|Rüststunden|Capacité (heures)|能力（時間）|产能(小时)")]
    [InlineData("minutes", "cycle_time_min|cycleTimeMin|Setup, mins|Setup time in minutes|Hours (min)")]
    [InlineData("minutes", "Rüstzeit [Min.]|段取時間(分)|准备时间(分钟)|Durée (mn)")]
    [InlineData("seconds", "CT(秒)|Cycle (s)|Cycle time sec|Taktzeit in Sekunden|Tiempo (seg)|节拍（秒）")]
    [InlineData("hours/day", "Hours per day|h/d|Daily hours|Std./Tag|Stunden pro Tag|Horas al día|Heures par jour|稼働時間(h/日)|時間/日|每天小时")]
    [InlineData("hours/week", "Weekly hours|Wochenstunden|hrs/wk|Horas semanales|小时/周|Hours per week per machine")]
    [InlineData("minutes/piece", "Minutes per unit|min/pc|Zeit (min/Stk)|Minuten je Stück|min/pieza|分/個|分钟/件|1個あたり時間(分)")]
    [InlineData("minutes/100 pieces", "min/100 pcs|Minutes per 100 pieces|te (min je 100 Stück)|min/100")]
    [InlineData("hours/1000 pieces", "Hours per 1,000 units|h/1000 pcs|小时/千件|Hours per 1000")]
    [InlineData("hours/batch", "Hours per batch|Zeit (h/Charge)")]
    [InlineData("pieces/hour", "Pieces per hour|Rate (pcs/h)|UPH|units/hr|Stk/h|Stück pro Stunde|Piezas por hora|pièces/heure|個/時|件/小时")]
    [InlineData("/day", "Daily capacity|Tageskapazität|Capacidad diaria|Capacité journalière|日产能|1日あたり能力")]
    [InlineData("/hour", "Output per hour|Stundenleistung|時間当たり生産数|每小时产量")]
    [InlineData("/piece", "Time per unit|加工時間/個")]
    [InlineData("", "Std time|Min qty|Standard time|標準時間|工时|Second machine|Operations/Duration|Length (m)|Loads")]
    public void A_heading_gives_its_unit(string unit, string headings) =>
        Assert.All(headings.Split('|'), heading => Assert.Equal(unit, Unit.In(heading).ToString()));

    [Theory]
    [InlineData("MIN", "minutes")]
    [InlineData("時間", "hours")]
    [InlineData("pieces/hour", "pieces/hour")]
    [InlineData("hours left", null)]
    [InlineData("", null)]
    public void A_cell_is_a_unit_only_if_it_is_nothing_else(string text, string? unit) => Assert.Equal(unit, Unit.Parse(text)?.ToString());
}
