using FeasibilityService.Api.Imports.Tables;

namespace FeasibilityService.Api.Imports;

/// <summary>The columns that files may have, and the headings that ERP systems and planners give them.</summary>
internal static class Fields
{
    private const string MachineNames = """
        machines, machine id, machine code, machine no, machine number, resource, resources, resource id, resource code, work center,
        work centers, work centre, work centres, work center id, work center code, work center no, workstation, workstations,
        equipment, equipment id, 設備, 設備コード, 設備ID, 設備番号, 機械, 機械コード, 機械番号, 資源, リソース, 作業区, ワークセンター
        """;

    private const string VagueMachineNames = "machine name, resource name, work center name, workstation name, line, 設備名, 機械名, ライン";

    public static readonly Field<string> MachineId = Text("machine", MachineNames, $"{VagueMachineNames}, id, code, name, 名称");

    public static readonly Field<string> Machine = Text("machine", MachineNames, VagueMachineNames);

    public static readonly Field<string> Type = Text("type", "machine type, resource type, workstation type, 種別, 種類, 設備種別, タイプ");

    public static readonly Field<string> Product = Text(
        "product",
        """
        product id, product code, product no, product number, item, item id, item code, item no, item number, part, part id, part no,
        part number, sku, article, article no, production item, item to manufacture, 製品, 製品コード, 製品ID, 品目, 品目コード, 品番
        """,
        "material, material number, product name, item name, part name, 製品名, 品目名, 品名");

    public static readonly Field<string> Operation = Text(
        "operation",
        "operations, operation id, operation code, operation no, operation number, op, op no, 工程, 工程コード, 工程番号",
        "operation name, step, process, 工程名, 作業");

    public static readonly Field<string> OrderId = Text(
        "orderId",
        "order, order no, order number, order reference, 注文番号, 受注番号, 注文ID, 製造番号, 指図番号, オーダー, オーダー番号, オーダ番号",
        "id, reference, sales order, work order, production order, manufacturing order, job, job no, 注文, 受注, 製番");

    public static readonly Field<decimal?> Capacity = new(
        "capacity",
        site => new NumberColumn(site, Measure.Amount),
        "daily capacity, capacity per day, capacity per period, capacity hours, available hours, hours per day, 能力, 生産能力, 設備能力",
        "hours, working hours, 稼働時間, キャパシティ");

    public static readonly Field<decimal?> Quantity = new(
        "quantity",
        site => new NumberColumn(site, Measure.Amount),
        """
        qty, order quantity, order qty, ordered quantity, quantity to produce, qty to manufacture, open quantity, open qty,
        remaining quantity, remaining qty, 数量, 注文数, 受注数, 注文数量, 受注数量, 残数, 残数量
        """,
        "demand, units, pieces, pcs, unit quantity, product qty, 個数, 台数, 生産数");

    public static readonly Field<decimal?> Speed = new(
        "speed", site => new NumberColumn(site, Measure.Ratio, usual: 1), "speed factor, 速度", "efficiency, time efficiency, 効率");

    public static readonly Field<decimal?> LoadPerUnit = new(
        "loadPerUnit",
        site => new NumberColumn(site, Measure.Rate, usual: 1),
        "time per unit, hours per unit, minutes per unit, unit time, unit load, run time, cycle time, operation time, 単位負荷, 標準時間, サイクルタイム",
        """
        load, duration, default duration, manual duration, processing time, standard time, std time, standard hours, std hours,
        run hours, 負荷, 工数, 加工時間, 作業時間
        """);

    public static readonly Field<decimal?> Weight = new(
        "weight", site => new NumberColumn(site, Measure.Rate, usual: 0), "重み", "cost, cost per unit, unit cost, コスト");

    public static readonly Field<bool?> Reserve = new("reserve", site => new FlagColumn(site), "is reserve, 予備");

    public static readonly Field<DateOnly?> Release = Day(
        "release", "release date, earliest start, 着手可能日", "start, start date, planned start date, 開始日, 着手日");

    public static readonly Field<DateOnly?> Due = Day(
        "due",
        "due date, deadline, 納期, 期限",
        """
        delivery date, expected delivery date, required date, need date, need by, ship date, shipping date, requested date,
        promised date, promise date, finish date, end date, planned end date, 納入日, 納品日, 出荷日, 完了予定日
        """);

    public static readonly Field<DateOnly?> Date = Day("date", "日付, 年月日", "day, period, 日");

    public static readonly Field<DateOnly?> Start = Day("start", "start date, 開始日");

    public static readonly Field<decimal?> Periods = new("periods", site => new NumberColumn(site, Measure.Amount), "期間数");

    public static readonly Field<string> Bucket = Text("bucket", string.Empty);

    public static readonly Field<string> Workdays = Text("workdays", "workday, working days");

    public static readonly Field<DateOnly?> Holidays = Day("holidays", "holiday, 休日");

    private static Field<string> Text(string name, string synonyms, string vague = "") =>
        new(name, site => new TextColumn(site), synonyms, vague);

    private static Field<DateOnly?> Day(string name, string synonyms, string vague = "") =>
        new(name, site => new DateColumn(site), synonyms, vague);
}
