using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Vocabulary;

/// <summary>The columns of machines, of their capacities by date and of the horizon, and the headings that they go by.</summary>
internal static class MachineFields
{
    private const string MachineNames = """
        machines, machine id, machine code, machine no, machine number, resource, resources, resource id, resource code, work center,
        work centers, work centre, work centres, work center id, work center code, work center no, workstation, workstations,
        equipment, equipment id, 設備, 設備コード, 設備ID, 設備番号, 機械, 機械コード, 機械番号, 資源, リソース, 作業区, ワークセンター
        """;

    private const string LikelyMachineNames = """
        machine name, resource name, work center name, workstation name, line, 設備名, 機械名, ライン,
        work centre id, work centre code, work centre no, work centre name, work ctr, wc, mc, station, production line, equipment name,
        Maschine, Maschinen, Maschinennummer, Maschinen-Nr, Maschinen-ID, Arbeitsplatz, ArbPl, Ressource, Anlage, Betriebsmittel, Linie,
        Maschinenname, máquina, máquinas, código de máquina, centro de trabajo, puesto de trabajo, recurso, equipo, línea,
        code machine, poste de charge, poste de travail, centre de charge, poste, équipement, ligne, 号機, 使用設備, 機番,
        设备, 设备编号, 设备编码, 设备代码, 设备名称, 机器, 机台, 机床, 工作中心, 资源, 产线, 生产线, 機台
        """;

    private const string LikelyCapacityNames = """
        hours, working hours, 稼働時間, キャパシティ, available capacity, available time, working time, operating hours, operating time,
        machine hours, available, availability, working, operating, work, shift length, shift, cap, capa, capacity available, avail,
        max, net, Kapazität, Kapa, Kapazitätsangebot, verfügbare Zeit, verfügbare, Arbeitszeit, Betriebszeit, Laufzeit, Einsatzzeit,
        Arbeits, Betriebs, Maschinen, capacidad, capacidad disponible, disponibles, tiempo disponible, de trabajo, jornada, capacité,
        capacité disponible, temps disponible, temps d'ouverture, d'ouverture, de travail, 稼働可能時間, 稼動時間, 操業時間, 保有時間, 保有工数, 定時能力, 产能,
        產能, 生产能力, 可用工时, 可用时间, 工作时间, 工作时长, 工时, 可用, 工作
        """;

    public static readonly Field<string> Id = new(
        "machine",
        site => new TextColumn(site),
        MachineNames,
        $"{LikelyMachineNames}, id, code, name, 名称, Bezeichnung, código, nombre, nom, 编号");

    public static readonly Field<string> Machine = new("machine", site => new TextColumn(site), MachineNames, LikelyMachineNames)
    {
        // 'Alternative machine' may only say whether there is one.
        Fits = heading => !heading.Sample.HasOnlyMarks || heading.Sample.KnownShare > 0,
    };

    public static readonly Field<decimal?> Capacity = new(
        "capacity",
        site => new NumberColumn(site, Measure.Amount),
        "daily capacity, capacity per day, capacity per period, capacity hours, available hours, hours per day, 能力, 生産能力, 設備能力",
        LikelyCapacityNames)
    {
        HasUnit = true,
        IsNamedBy = unit => unit is { Of: <= Dimension.Hour, Per: not >= Dimension.Piece }
            or { Of: Dimension.Piece, Per: >= Dimension.Day },
        Fits = heading => Fits.Numbers(heading) && (heading.Unit.IsStated || !Cues.Calendar.IsMatch(heading.Words)),
    };

    /// <summary>The cells of a calendar beside the machines.</summary>
    public static readonly Field<decimal?> CapacityOn = new("capacityOn", site => new NumberColumn(site, Measure.Amount))
    {
        HasUnit = true,
    };

    public static readonly Field<DateSpan?> CalendarDate = new("calendarDate", site => new DateColumn(site));

    /// <summary>Monday first.</summary>
    public static readonly Field<decimal?>[] Weekdays =
    [
        Weekday("mon", "monday, Mo, Montag, lun, lunes, lundi, 月, 月曜, 月曜日, 周一, 星期一"),
        Weekday("tue", "tuesday, tues, Di, Dienstag, mar, martes, mardi, 火, 火曜, 火曜日, 周二, 星期二"),
        Weekday("wed", "wednesday, Mi, Mittwoch, mié, miércoles, mer, mercredi, 水, 水曜, 水曜日, 周三, 星期三"),
        Weekday("thu", "thursday, thur, thurs, Do, Donnerstag, jue, jueves, jeu, jeudi, 木, 木曜, 木曜日, 周四, 星期四"),
        Weekday("fri", "friday, Fr, Freitag, vie, viernes, ven, vendredi, 金, 金曜, 金曜日, 周五, 星期五"),
        Weekday("sat", "saturday, Sa, Samstag, sáb, sábado, sam, samedi, 土, 土曜, 土曜日, 周六, 星期六"),
        Weekday("sun", "sunday, So, Sonntag, dom, domingo, dim, dimanche, 日, 日曜, 日曜日, 周日, 星期日, 星期天"),
    ];

    public static readonly Field<decimal?> Units = new(
        "units",
        site => new NumberColumn(site, Measure.Amount, dashIsEmpty: true),
        """
        number of machines, no of machines, machine count, number of units, identical machines, parallel machines, Anzahl Maschinen,
        Maschinenanzahl, Anzahl Einzelkapazitäten, número de máquinas, n de máquinas, nombre de machines, nb machines, 台数, 設備台数, 保有台数,
        设备数量, 设备台数, 机台数
        """,
        "count, quantity, qty, Anzahl, cantidad, unidades, nombre, quantité, 数量")
    {
        IsPicky = true,
        Fits = Fits.WholeNumbers,
    };

    public static readonly Field<decimal?> Shifts = new(
        "shifts",
        site => new NumberColumn(site, Measure.Each, dashIsEmpty: true),
        """
        shifts per day, number of shifts, no of shifts, Schichten, Schichten pro Tag, Anzahl Schichten, turnos, turnos por día, équipes,
        nombre d'équipes, シフト数, 直数, 班次, 班数
        """)
    {
        IsPicky = true,
        Fits = Fits.Numbers,
    };

    public static readonly Field<decimal?> Speed = new(
        "speed",
        site => new NumberColumn(site, Measure.Ratio),
        "speed factor, 速度",
        "efficiency, time efficiency, 効率, OEE, Effizienz, Leistungsgrad, Zeitgrad, eficiencia, efficacité, TRS, 效率");

    public static readonly Field<string> Type = new(
        "type",
        site => new TextColumn(site),
        "machine type, resource type, workstation type, 種別, 種類, 設備種別, タイプ",
        "Typ, Maschinentyp, tipo, 类型, 设备类型");

    public static readonly Field<bool?> Reserve = new("reserve", site => new FlagColumn(site), "is reserve, 予備")
    {
        Cue = Cues.Reserve,
        Fits = Fits.Marks,
    };

    /// <summary>The unit of its row's times, as some ERP systems export it.</summary>
    public static readonly Field<Unit?> TimeUnit = new(
        "timeUnit",
        site => new WordColumn<Unit>(site, Fits.TimeUnitIn, "a unit such as h, min, s or pcs/h"),
        "unit, units, uom, time uom, unit of time, unit of measure, Einheit, Zeiteinheit, unidad, unité, 単位, 時間単位, 单位, 时间单位")
    {
        IsPicky = true,
        Fits = Fits.TimeUnits,
    };

    public static readonly Field<DateSpan?> Date = new(
        "date",
        site => new DateColumn(site),
        "日付, 年月日",
        """
        day, period, 日, from, from date, date from, start, start date, valid from, week, Datum, von, ab, Datum von, Beginn, Tag, KW, Woche,
        fecha, desde, fecha de inicio, fecha inicio, inicio, semana, du, début, date de début, jour, semaine, 開始日, 開始, 日期, 开始日期, 开始
        """);

    public static readonly Field<DateSpan?> Until = new(
        "until",
        site => new DateColumn(site),
        likely: """
        to, to date, date to, end, end date, through, thru, till, until date, last day, valid to, valid until, bis, Datum bis, Ende,
        Enddatum, hasta, fecha de fin, fecha fin, fin, au, jusqu'au, date de fin, date fin, 終了日, 終了, まで, 结束日期, 结束, 截止日期, 至
        """)
    {
        Fits = Fits.Dates,
    };

    public static readonly Field<DateSpan?> Start = new(
        "start", site => new DateColumn(site), "start date, 開始日", "Beginn, inicio, début, 开始日期");

    public static readonly Field<decimal?> Periods = new(
        "periods", site => new NumberColumn(site, Measure.Amount), "期間数", "Perioden, periodos, périodes, 期数");

    public static readonly Field<string> Bucket = new("bucket", site => new TextColumn(site));

    public static readonly Field<string> Workdays = new(
        "workdays", site => new TextColumn(site), "workday, working days", "Arbeitstage, días laborables, jours ouvrés, 稼働日, 工作日");

    public static readonly Field<DateSpan?> Holidays = new(
        "holidays", site => new DateColumn(site), "holiday, 休日", "Feiertage, festivos, jours fériés, 祝日, 节假日");

    /// <summary>Counting from 0 for Monday.</summary>
    public static int? WeekdayOf(string word)
    {
        var day = Array.FindIndex(Weekdays, field => field.Names.Has(word) || field.LikelyNames.Has(word));
        return day < 0 ? null : day;
    }

    /// <summary>'Mar' and '日' are weekdays only beside a Friday or a Saturday.</summary>
    private static Field<decimal?> Weekday(string name, string likely) =>
        new(name, site => new NumberColumn(site, Measure.Each), likely: likely)
        {
            HasUnit = true,
            IsPicky = true,
            Fits = Fits.Numbers,
            Needs = ["fri", "sat"],
        };
}
