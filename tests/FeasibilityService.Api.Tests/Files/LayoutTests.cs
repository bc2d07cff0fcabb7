namespace FeasibilityService.Api.Tests.Files;

/// <summary>Steps, alternatives, grids and calendars, as planners lay them out.</summary>
public sealed class LayoutTests(HostedService service) : FileTest(service)
{
    [Theory]
    [InlineData("Product,Seq,Work center")]
    [InlineData("Item,Op. No.,Resource")]
    [InlineData("Material,Vorgang,Arbeitsplatz")]
    [InlineData("Artículo,Fase,Máquina")]
    [InlineData("Article,Séquence,Poste de charge")]
    [InlineData("品目,工順,設備")]
    [InlineData("物料编码,工序号,工作中心")]
    public async Task Numbered_rows_are_steps(string header)
    {
        (await ImportShopAsync(Shop, $"{header},loadPerUnit\nA,0010,M1,1\n,,M2,2\nA,0020,M2,1\n")).Is(201);

        await AssertDefinitionAsync("{ 'routings': [{ 'step': 10 }, { 'product': 'A', 'step': 10 }, { 'step': 20 }] }");
    }

    [Theory]
    [InlineData("Op No,Operation name", "010", "020")]
    [InlineData("Step,Remark", "010", "020")]
    [InlineData("Step,Operation name", "cut", "weld")]
    [InlineData("Op No,Operation", "cut", "weld")]
    public async Task An_operation_is_named_by_its_best_column_even_if_that_gives_its_step(string columns, string first, string second)
    {
        (await ImportShopAsync(Shop, $"Product,{columns},Machine,loadPerUnit\nA,010,cut,M1,1\nA,020,weld,M2,1\n")).Is(201);

        await AssertDefinitionAsync(
            $"{{ 'routings': [{{ 'operation': '{first}', 'step': 10 }}, {{ 'operation': '{second}', 'step': 20 }}] }}");
    }

    [Theory]
    [InlineData("Reserva", "no", "yes", "true")]
    [InlineData("备用", "0", "1", "true")]
    [InlineData("Reserva", "4711", "4712", "null")]
    [InlineData("Reserva", "Ana", "Luis", "null")]
    public async Task A_vague_heading_gives_the_reserve_only_if_it_holds_marks(string heading, string first, string second, string reserve)
    {
        (await ImportShopAsync($"machine,capacity (h),{heading}\nM1,8,{first}\nM2,8,{second}\n", ShopRoutings, query: "")).Is(201);

        await AssertDefinitionAsync($"{{ 'machines': [{{ 'reserve': null }}, {{ 'reserve': {reserve} }}] }}");
    }

    [Fact]
    public async Task A_product_with_a_step_missing_has_none()
    {
        const string File = "Product,Seq,Operation,Machine,loadPerUnit\nA,10,cut,M1,1\nA,,weld,M2,1\nB,10,cut,M1,1\nB,,cut,M2,1\n";

        AssertWarning(await ImportShopAsync(Shop, File, query: ""), "assumed-value", "row 3", "any order");

        await AssertDefinitionAsync("{ 'routings': [{ 'step': null }, { 'step': null }, { 'step': 10 }, { 'operation': 'cut' }] }");
    }

    [Fact]
    public async Task An_operation_at_two_steps_is_two_operations_and_a_step_in_words_is_a_name()
    {
        const string Twice = "product,step,operation,machine,loadPerUnit\nA,10,turn,M1,1\nA,20,mill,M2,1\nA,30,turn,M1,1\n";

        (await ImportShopAsync(Shop, Twice)).Is(201);
        await AssertDefinitionAsync("{ 'routings': [{ 'operation': 'turn 10' }, { 'operation': 'mill' }, { 'operation': 'turn 30' }] }");

        (await ImportShopAsync(Shop, "product,step,machine,loadPerUnit\nA,turn,M1,1\n")).Is(200);
        await AssertDefinitionAsync("{ 'routings': [{ 'operation': 'turn', 'step': null }] }");
    }

    [Theory]
    [InlineData("Machine,Alternative machine,Run time (h)\nA,M1,M2,1\nB,M2,-,1", 1)]
    [InlineData("Maschine,Ausweichmaschine,Stückzeit (h)\nA,M1,M2,1\nB,M2,M2,1", 1)]
    [InlineData("設備,代替設備,標準時間(h)\nA,M1,M2,1\nB,M2,,1", 1)]
    [InlineData("Primary machine,Run time (h),Alt. machine,Alt. run time (min)\nA,M1,1,M2,120\nB,M2,1,,", 2)]
    [InlineData("Machine 1,Time 1 (h),Machine 2,Time 2 (h)\nA,M1,1,M2,2\nB,,,M2,1", 2)]
    [InlineData("M1 (h),M2 (min)\nA,1,120\nB,0,60", 2)]
    [InlineData("M1 (pcs/h),M2 (pcs/h)\nA,1,0.5\nB,-,1", 2)]
    [InlineData("Hours per unit,M1,M2\nA,1,x,X\nB,1,,x", 1)]
    [InlineData("Hours per unit,M1,M2\nA,1,1,1\nB,1,0,1", 1)]
    [InlineData("M1,M2,Hours per unit\nA,yes,✓,1\nB,no,○,1", 1)]
    public async Task Alternatives_may_stand_side_by_side(string file, int hoursOnSecond)
    {
        (await ImportShopAsync("machine,minutes\nM1,480\nM2,480", $"Product,{file}")).Is(201);

        await AssertDefinitionAsync($$"""
            { 'routings': [{ 'product': 'A', 'machines': ['M1'], 'loadPerUnit': 60 },
                           { 'product': 'A', 'machines': ['M2'], 'loadPerUnit': {{60 * hoursOnSecond}} },
                           { 'product': 'B', 'machines': ['M2'], 'loadPerUnit': 60 }] }
            """);
    }

    [Theory]
    [InlineData("Minutes per piece\n,Machine 1,Machine 2\nA,30,\n")]
    [InlineData("Product \\ Machine,MACHINE1 (min),Machine 2 (min)\nA,30,\n")]
    public async Task A_grid_may_have_its_unit_in_a_title_and_any_corner(string routings)
    {
        (await ImportShopAsync("machine,hours\nMachine 1,8\nMachine 2,8\n", routings)).Is(201);

        await AssertDefinitionAsync("{ 'routings': [{ 'product': 'A', 'machines': ['Machine 1'], 'loadPerUnit': 0.5 }] }");
    }

    [Fact]
    public async Task A_cross_beside_ticks_is_a_no()
    {
        AssertWarning(await ImportShopAsync("machine,capacity\nM1,8\nM2,8", "品目,M1,M2\nA,×,○\n", ""), "assumed-value", "cross");

        await AssertDefinitionAsync("{ 'routings': [{ 'machines': ['M2'] }] }");
    }

    [Theory]
    [InlineData("Machine,Date,Until,Capacity\nM1,2027-01-08,2027-01-11,4")]
    [InlineData("Maschine;von;bis;Minuten\nM1;08.01.2027;11.01.2027;240")]
    [InlineData("Machine,From,To,Hours,Reason\nM1,08/01/2027,,4,Service\nM1,11/01/2027,11/01/2027,4,\nM2,13/12/2026,14/12/2026,0,")]
    [InlineData("设备,2027/1/8,2027/1/9,2027/1/11\nM1,4,,4")]
    public async Task A_range_passes_over_closed_days(string capacities)
    {
        (await ImportShopAsync(Shop, ShopRoutings, capacities: capacities)).Is(201);

        var days = (await AssertDefinitionAsync("{}"))["machines"][0]["capacityOn"].ToJsonString();
        Assert.Equal("""{"2027-01-08":4,"2027-01-11":4}""", days);
    }

    [Theory]
    [InlineData("machine,date,until,capacity\nM1,2027-01-08,2027-01-05,4", "row 2, column C (until)", "before it starts")]
    [InlineData("machine,date,until,capacity\nM1,2027-01-04,2027-01-08,4\nM1,2027-01-06,,0", "row 3, column B (date)", "row 2")]
    [InlineData("machine,2027-W01\nM1,20", "row 1, column B (2027-W01)", "of each or of all")]
    [InlineData("machine,2027-01-05\nM1,-1", "row 2, column B (2027-01-05)", "negative")]
    public async Task A_calendar_that_is_unclear_is_refused(string capacities, string place, string words) =>
        AssertFault(await ImportShopAsync(Shop, ShopRoutings, capacities: capacities), $"capacities, {place}", words);

    [Fact]
    public async Task A_range_is_not_spread_over_a_horizon_that_is_at_fault()
    {
        var answer = await ImportFactoryAsync(
            "",
            ("machines", Shop),
            ("routings", ShopRoutings),
            ("capacities", "machine,date,until,capacity\nM1,2027-01-05,2027-01-12,1\nM1,2027-01-08,2027-01-12,1"),
            ("horizon", """{ "start": "2027-01-15", "periods": 3, "bucket": "month" }"""));

        AssertFault(answer, "horizon.start", "1st");
    }

    [Fact]
    public async Task Machines_may_have_units_weekdays_and_a_calendar_beside_them()
    {
        var machines = "Machine,Hours per day,No. of machines,Fri,Sat,2027-01-05,2027-01-06\nM1,8,3,5,,0,4\nM2,8,,,6,,\n";

        (await ImportShopAsync(machines, ShopRoutings)).Is(201);

        await AssertDefinitionAsync("""
            { 'machines': [{ 'id': 'M1', 'units': 3, 'capacityOn': { 'fri': 5, '2027-01-05': 0, '2027-01-06': 4 } },
                           { 'id': 'M2', 'units': null, 'capacityOn': { 'sat': 6, '2027-01-05': null } }] }
            """);
    }

    [Fact]
    public async Task The_members_of_a_shop_are_the_same_content_as_their_JSON()
    {
        await Api.ExpectAsync(201, $"PUT /factories/{Id}", $$"""
            { 'timeUnit': 'hours', 'horizon': {{TwoWeeks}}, 'machines': [{ 'id': 'M1', 'capacity': 8 }, { 'id': 'M2', 'capacity': 8 }],
              'routings': [{ 'product': 'A', 'operation': 'turn', 'step': 1, 'machines': ['M1'], 'loadPerUnit': 0.1, 'setup': 1.5,
                             'batchSize': 5, 'split': false, 'waitPeriods': 2 }] }
            """);

        var routings = "product,operation,step,machine,loadPerUnit,setup,batchSize,split,waitPeriods\nA,turn,1,M1,0.1,1.5,5,no,2\n";

        (await ImportShopAsync(Shop, routings)).Is(200).Has("{ 'revision': 1 }");
    }
}
