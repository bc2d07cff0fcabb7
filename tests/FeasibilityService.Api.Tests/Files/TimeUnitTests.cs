namespace FeasibilityService.Api.Tests.Files;

/// <summary>Times in the units of their headings. A file is written here with | between its rows.</summary>
public sealed class TimeUnitTests(HostedService service) : FileTest(service)
{
    [Theory]
    [InlineData("Minutes per unit", "3")]
    [InlineData("cycle_time_sec", "180")]
    [InlineData("Machine cycle time [s]", "180")]
    [InlineData("Run time (min/100 pcs)", "300")]
    [InlineData("Std hours per 1000", "50")]
    [InlineData("Pieces per hour", "20")]
    [InlineData("Pieces per day", "160")]
    [InlineData("日产量", "160")]
    [InlineData("Minutes per unit,Pieces per hour", "3,20")]
    [InlineData("UPH", "20")]
    [InlineData("Output per hour", "20")]
    [InlineData("Cycle time (pcs/h)", "20")]
    [InlineData("Stueckzeit in Min.", "3")]
    [InlineData("Leistung (Stk/h)", "20")]
    [InlineData("Tiempo de ciclo (seg)", "180")]
    [InlineData("Piezas por hora", "20")]
    [InlineData("Temps unitaire (min)", "3")]
    [InlineData("Cadence (pièces/h)", "20")]
    [InlineData("加工時間（分/個）", "3")]
    [InlineData("時間当たり生産数", "20")]
    [InlineData("标准工时(秒)", "180")]
    [InlineData("每小时产量", "20")]
    [InlineData("loadPerUnit", "0.05")]
    [InlineData("Time,Unit", "3,MIN")]
    [InlineData("Maschinenzeit,Einheit,Basismenge", "5,H,100")]
    [InlineData("Hours per batch,Batch size", "2,40")]
    [InlineData("Minutes per unit,Yield", "2.4,80%")]
    [InlineData("Minutes per unit,歩留まり", "2.4,80")]
    [InlineData("Minutes per unit,Scrap (%)", "2.4,20")]
    public async Task These_are_all_three_minutes_for_a_good_piece(string headings, string cells)
    {
        (await ImportShopAsync(Shop, $"product,machine,{headings}\nA,M1,{cells}\n")).Is(201);

        await AssertDefinitionAsync("{ 'timeUnit': 'hours', 'routings': [{ 'loadPerUnit': 0.05 }] }");
    }

    [Theory]
    [InlineData("Capacity (min/day)|480", "minutes", 480, 30, 90)]
    [InlineData("Verfügbare Minuten pro Tag|480", "minutes", 480, 30, 90)]
    [InlineData("Horas al día|8", "hours", 8, 0.5, 1.5)]
    [InlineData("日产能(秒)|28800", "seconds", 28800, 1800, 5400)]
    [InlineData("Hours per shift,Shifts|8,2", "hours", 16, 0.5, 1.5)]
    public async Task The_unit_of_the_capacity_is_the_factorys(string column, string unit, int capacity, double load, double setup)
    {
        var machines = $"machine,{column.Replace("|", "\nM1,")}";

        (await ImportShopAsync(machines, "product,machine,Run time (h),Changeover (min)\nA,M1,0.5,90\n")).Is(201);

        await AssertDefinitionAsync(FormattableString.Invariant($$"""
            { 'timeUnit': '{{unit}}', 'machines': [{ 'capacity': {{capacity}} }],
              'routings': [{ 'loadPerUnit': {{load}}, 'setup': {{setup}} }] }
            """));
    }

    [Theory]
    [InlineData("Hours per day", "week", "per day, but each period of the horizon is a week")]
    [InlineData("Tageskapazität", "month", "Give the capacity per month, or plan with the bucket 'day'")]
    [InlineData("Capacity (h/week)", "day", "per week")]
    [InlineData("月間能力", "week", "per month")]
    public async Task A_capacity_for_another_period_is_refused(string heading, string bucket, string words)
    {
        var horizon = $$"""{ "start": "2027-02-01", "periods": 4, "bucket": "{{bucket}}" }""";

        var answer =
            await ImportFactoryAsync("", ("machines", $"machine,{heading}\nM1,8\nM2,8"), ("routings", ShopRoutings), ("horizon", horizon));

        AssertFault(answer, $"machines, row 1, column B ({heading})", words);
    }

    [Theory]
    [InlineData("Run time (days)|1", "row 1, column C (Run time (days))", "working day")]
    [InlineData("Pieces per shift|100", "row 2, column C (Pieces per shift)", "per hour")]
    [InlineData("Pieces per hour|0", "row 2, column C (Pieces per hour)", "nothing is made")]
    [InlineData("Hours per batch|2", "row 2", "batchSize")]
    [InlineData("Run time (h),Yield|1,0%", "row 2, column D (Yield)", "above 0")]
    [InlineData("Pieces per hour|1e-28", "row 2, column C (Pieces per hour)", "limit")]
    public async Task A_time_that_cannot_be_converted_is_refused(string column, string place, string words) =>
        AssertFault(await ImportShopAsync(Shop, $"product,machine,{column.Replace("|", "\nA,M1,")}"), $"routings, {place}", words);

    [Fact]
    public async Task A_unit_on_one_side_only_is_named_until_the_option_gives_it()
    {
        const string Bare = "product,machine,Cycle time\nA,M1,3\n";

        AssertWarning(await ImportShopAsync(Shop, Bare, ""), "unit-unclear", "'Cycle time'", "hours");
        AssertWarning(await ImportShopAsync("machine,capacity\nM1,8\nM2,8", ShopRoutings, ""), "unit-unclear", "'capacity'", "hours");
        (await ImportShopAsync("machine,capacity\nM1,8\n", Bare)).Is(200);
        (await ImportShopAsync(Shop, Bare, "strict=true&units=loadPerUnit:minutes")).Is(200);
        await AssertDefinitionAsync("{ 'routings': [{ 'loadPerUnit': 0.05 }] }");
        AssertFault(await ImportShopAsync(Shop, Bare, "units=loadPerUnit:furlongs"), "units", "'furlongs'");
    }

    [Fact]
    public async Task A_loss_raises_the_load_of_every_earlier_step()
    {
        var answer =
            await ImportShopAsync(Shop, "product,step,machine,loadPerUnit,yield\nA,1,M1,1,50%\nA,2,M1,1,80%\nA,2,M2,1,50%\nA,3,M2,3,\n");

        AssertNote(answer.Is(201), "folded into loadPerUnit");
        await AssertDefinitionAsync(
            "{ 'routings': [{ 'loadPerUnit': 2.5 }, { 'loadPerUnit': 1.25 }, { 'loadPerUnit': 2 }, { 'loadPerUnit': 3 }] }");
    }

    [Fact]
    public async Task A_wait_is_counted_in_whole_periods()
    {
        var answer = await ImportShopAsync(Shop, "product,machine,loadPerUnit,Wait (h)\nA,M1,1,48\nB,M1,1,30\n", "");

        AssertWarning(answer, "assumed-value", "row 3", "rounded up");
        await AssertDefinitionAsync("{ 'routings': [{ 'waitPeriods': 2 }, { 'waitPeriods': 2 }] }");
    }
}
