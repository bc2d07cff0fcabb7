using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Vocabulary;

/// <summary>The columns of routings, and the headings that they go by.</summary>
internal static class RoutingFields
{
    /// <summary>These give the order of the operations if they hold numbers, and otherwise only their names.</summary>
    private const string StepNames = """
        seq, sequence, seq no, sequence no, sequence number, step no, step number, op seq, operation seq, operation sequence, routing step,
        process step, process order, Schritt, Arbeitsschritt, Reihenfolge, Folge, Arbeitsfolge, AFO, AVO, Vorgangsnummer, Vorgangs-Nr,
        Vorgang, Vrg, Arbeitsgangnummer, Arbeitsgang-Nr, AG, AG-Nr, secuencia, paso, fase, etapa, séquence, étape, phase, 工順, 工程順, 工程順序,
        順序, 順番, 工程No, 工序号, 工序顺序, 顺序, 顺序号, 步骤
        """;

    public static readonly Field<string> Product = new(
        "product",
        site => new TextColumn(site),
        """
        product id, product code, product no, product number, item, item id, item code, item no, item number, part, part id, part no,
        part number, sku, article, article no, production item, item to manufacture, 製品, 製品コード, 製品ID, 品目, 品目コード, 品番
        """,
        """
        material, material number, product name, item name, part name, 製品名, 品目名, 品名, material no, material code, material id,
        article number, products, Artikelnummer, Artikel-Nr, Art-Nr, Artikel, Materialnummer, Material-Nr, Teilenummer, Teile-Nr,
        Sachnummer, Teil, Produkt, Erzeugnis, código de producto, código de artículo, código artículo, producto, artículo, pieza,
        code article, code produit, référence article, produit, 部品番号, 図番, 部品, 产品编号, 产品编码, 产品代码, 物料编码, 物料编号, 物料号, 料号, 零件号, 产品, 物料, 零件,
        产品名称, 物料名称, 產品, row labels, Zeilenbeschriftungen, 行ラベル, 行标签
        """);

    /// <summary>'Op no' also names the operation, as written, and programs that read allocations go by that name.</summary>
    public static readonly Field<decimal?> Step = new(
        "step", site => new NumberColumn(site, Measure.Each), "operation no, operation number, op no, 工程番号", StepNames)
    {
        SharesColumn = true,
        IsPicky = true,
        Fits = heading => heading.Sample.Values.Count > 0 && Fits.WholeNumbers(heading),
    };

    public static readonly Field<string> Operation = new(
        "operation",
        site => new TextColumn(site),
        "operations, operation id, operation code, op, 工程, 工程コード",
        $"""
        operation no, operation number, op no, 工程番号, operation name, step, process, 工程名, 作業, operation description, process name,
        Arbeitsgang, Arbeitsvorgang, Tätigkeit, Prozess, operación, proceso, processus, 工序, 工序名称, 工序名, 工艺, {StepNames}
        """);

    public static readonly Field<decimal?> LoadPerUnit = new(
        "loadPerUnit",
        site => new NumberColumn(site, Measure.Each),
        "time per unit, hours per unit, minutes per unit, unit time, unit load, run time, cycle time, operation time, 単位負荷, 標準時間, サイクルタイム",
        """
        load, duration, default duration, manual duration, processing time, standard time, std time, standard hours, std hours,
        run hours, 負荷, 工数, 加工時間, 作業時間, time per piece, piece time, machine time, machining time, process time, production time,
        op time, time each, each, SMV, cycle, CT, takt time, takt, run, time, standard, std, machining, processing, machine, Stückzeit,
        Zeit je Einheit, te, Bearbeitungszeit, Zykluszeit, Taktzeit, Maschinenzeit, Fertigungszeit, Vorgabezeit, Laufzeit, Bearbeitung,
        Dauer, Zeit, tiempo unitario, tiempo de ciclo, tiempo ciclo, tiempo de proceso, tiempo de operación, tiempo de ejecución,
        tiempo estándar, ciclo, duración, tiempo, temps unitaire, temps de cycle, temps d'exécution, temps opératoire, temps machine,
        temps de fabrication, durée, temps, 標準工数, タクトタイム, タクト, 所要時間, 正味時間, 時間, 単位時間, 单件工时, 标准工时, 单位工时, 加工时间, 加工时长, 加工工时, 单件时间, 节拍,
        周期时间, 工时, 时间
        """)
    {
        HasUnit = true,
        IsNamedBy = unit => unit is { Of: <= Dimension.Hour, Per: not < Dimension.Piece },
        Cue = Cues.RunTime,
        Unless = Cues.NotRunTime,
        Fits = heading => heading.Sample.Content != Content.Text || heading.Sample.HasAmounts,
    };

    /// <summary>The inverse of a time. Without a unit, a rate could as well be money.</summary>
    public static readonly Field<decimal?> Rate = new(
        "rate",
        site => new NumberColumn(site, Measure.Each, dashIsEmpty: true),
        likely: """
        run rate, production rate, output, output rate, throughput, speed, capacity, production, qty, quantity, Leistung, Ausbringung,
        Durchsatz, Stückzahl, Menge, cadencia, producción, velocidad, rendimiento, ritmo, cadence, débit, 生産数, 生産量, 出来高, 能力, 生産能力,
        加工数, 個数, 产量, 产能, 产出, 件数
        """)
    {
        HasUnit = true,
        IsNamedBy = unit => unit is { Of: Dimension.Piece, IsRate: true },
        Cue = Cues.PerTime,
        Unless = Cues.Harmless,
        IsPicky = true,
        Fits = heading => heading.Unit.IsRate && Fits.Numbers(heading) && !Cues.Money.IsMatch(heading.Words)
            && (heading.Unit.Of is not null || !heading.Words.Contains("rate", StringComparison.Ordinal)),
    };

    public static readonly Field<decimal?> BaseQuantity = new(
        "baseQuantity",
        site => new NumberColumn(site, Measure.Each, dashIsEmpty: true),
        "base qty, per, per qty, Basismenge, Bezugsmenge, cantidad base, quantité de base, 基準数量, 基本数量, 基准数量")
    {
        IsPicky = true,
        Fits = Fits.Numbers,
    };

    public static readonly Field<decimal?> Setup = new(
        "setup",
        site => new NumberColumn(site, Measure.Each, dashIsEmpty: true),
        "setup time",
        "changeover, changeover time, Rüstzeit, Rüsten, tr, tiempo de preparación, tiempo de cambio, temps de réglage, 段取時間, 段取り時間, 准备时间")
    {
        HasUnit = true,
        Cue = Cues.Setup,
        Unless = Cues.NotSetup,
        IsPicky = true,
        Fits = heading => Fits.Numbers(heading) && !Cues.Money.IsMatch(heading.Words),
    };

    public static readonly Field<decimal?> BatchSize = new(
        "batchSize",
        site => new NumberColumn(site, Measure.Each, dashIsEmpty: true),
        "batch qty, batch quantity, pieces per batch, Chargengröße, tamaño de lote, tamaño del lote, taille de lot, バッチサイズ, バッチ数量, 批量")
    {
        IsPicky = true,
        Fits = Fits.Numbers,
    };

    public static readonly Field<bool?> Split = new(
        "split",
        site => new FlagColumn(site),
        "splittable, can split, may split, split allowed, allow split, teilbar, splittbar, divisible, fractionnable, 分割, 分割可, 分割可否, 可拆分")
    {
        IsPicky = true,
        Fits = Fits.Marks,
    };

    /// <summary>Without a unit, a wait of 120 could be minutes as well as periods.</summary>
    public static readonly Field<decimal?> Wait = new(
        "waitPeriods",
        site => new NumberColumn(site, Measure.Each, dashIsEmpty: true),
        likely: """
        wait, wait time, waiting time, waiting, wait after, Liegezeit, Wartezeit, Liege, Warte, espera, tiempo de espera, de espera,
        attente, temps d'attente, d'attente, 待ち時間, 待ち, 待機, 待機時間, 等待时间, 等待
        """)
    {
        HasUnit = true,
        IsPicky = true,
        Fits = heading => Fits.Numbers(heading) && (heading.Unit.IsTime || heading.Words.Contains("periods", StringComparison.Ordinal)),
    };

    public static readonly Field<decimal?> Yield = new(
        "yield",
        site => new NumberColumn(site, Measure.Ratio, dashIsEmpty: true),
        """
        yield rate, yield percent, yield pct, first pass yield, FPY, Ausbeute, Gutanteil, rendimiento, rendement, 歩留, 歩留り, 歩留まり, 歩留率,
        歩留まり率, 良品率, 良率, 合格率, 成品率
        """)
    {
        IsPicky = true,
        Fits = Fits.Percentages,
    };

    public static readonly Field<decimal?> Scrap = new(
        "scrap",
        site => new NumberColumn(site, Measure.Ratio, dashIsEmpty: true),
        """
        scrap rate, scrap percent, scrap pct, scrap factor, reject rate, defect rate, waste, Ausschuss, Ausschussquote, Ausschuss in, merma,
        desperdicio, rechazo, rebut, taux de rebut, 不良率, 仕損率, 废品率, 报废率, 损耗率
        """)
    {
        IsPicky = true,
        Fits = Fits.Percentages,
    };

    public static readonly Field<decimal?> Weight = new(
        "weight", site => new NumberColumn(site, Measure.Each), "重み", "cost, cost per unit, unit cost, コスト");

    /// <summary>The cells of a grid that only say whether a machine can make a product.</summary>
    public static readonly Field<bool?> Mark = new("canRun", site => new MarkColumn(site));
}
