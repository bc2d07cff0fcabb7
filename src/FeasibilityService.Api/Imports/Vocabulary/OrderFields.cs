using System.Globalization;
using FeasibilityService.Tables.Columns;
using FeasibilityService.Tables.Headers;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Vocabulary;

/// <summary>The columns of orders, and the headings that they go by.</summary>
internal static class OrderFields
{
    /// <summary>The most urgent first.</summary>
    private static readonly Names[] PriorityWords =
    [
        new("urgent, very urgent, rush, critical, very high, A, dringend, Eilauftrag, sehr hoch, urgente, 至急, 特急, 緊急, 紧急, 加急"),
        new("high, B, hoch, alta, alto, haute, élevée, 高"),
        new("normal, medium, standard, C, mittel, media, normale, moyenne, 中, 通常, 普通, 正常, 一般"),
        new("low, not urgent, D, niedrig, baja, bajo, basse, faible, 低"),
    ];

    public static readonly Field<string> OrderId = new(
        "orderId",
        site => new TextColumn(site),
        "order, order no, order number, order reference, 注文番号, 受注番号, 注文ID, 製造番号, 指図番号, オーダー, オーダー番号, オーダ番号",
        """
        id, reference, sales order, work order, production order, manufacturing order, job, job no, 注文, 受注, 製番, order nr, order ref,
        sales order no, sales order number, work order no, work order number, job number, job id, sales document, sales doc, document no,
        SO, SO no, SO number, WO, WO no, MO, PO, PO no, PO number, customer order,
        Auftragsnummer, Auftrags-Nr, Auftrag-Nr, Auftrag, Fertigungsauftrag, Kundenauftrag, Verkaufsbeleg,
        Belegnummer, Beleg, pedido, número de pedido, no pedido, no de pedido, n pedido, n de pedido, orden, orden de fabricación, commande,
        numéro de commande, no commande, n commande, n de commande, ordre de fabrication, OF, 受注No, 注文No, 订单号, 订单编号, 订单, 工单号,
        工单, 生产订单, 销售订单, 单号, 訂單號
        """);

    public static readonly Field<string> Line = new(
        "line",
        site => new TextColumn(site),
        "order line, line no, line number, line id, line item, order item, position, pos, pos no, Positionsnummer, 行番号, 明細番号, 行号",
        """
        item, item no, item number, ln, SO line, sales document item, Auftragsposition, Pos-Nr, Zeile, línea, posición, partida, ligne,
        n ligne, no ligne, poste, 明細, 行, 行No, 枝番, 项次, 行项目, 订单行
        """)
    {
        IsPicky = true,
        Fits = heading => heading.Sample.Content != Content.Date && heading.Sample.ShareOf(text => text.Any(char.IsDigit)) >= 0.5,
        Needs = ["orderId"],
    };

    public static readonly Field<decimal?> Quantity = new(
        "quantity",
        site => new NumberColumn(site, Measure.Amount),
        """
        qty, order quantity, order qty, ordered quantity, quantity to produce, qty to manufacture, open quantity, open qty,
        remaining quantity, remaining qty, 数量, 注文数, 受注数, 注文数量, 受注数量, 残数, 残数量
        """,
        """
        demand, units, pieces, pcs, unit quantity, product qty, 個数, 台数, 生産数, qty open, outstanding quantity, outstanding qty,
        qty ordered, quantity ordered, ordered qty, required qty, planned qty, planned quantity, offene Menge, Restmenge, Menge offen,
        Menge, Auftragsmenge, Bestellmenge, Sollmenge, Stückzahl, Anzahl, Stück, Bedarf, cantidad pendiente, cantidad, cantidad pedida,
        cant, unidades, quantité restante, reste à livrer, quantité, quantité commandée, qté, 計画数, 指示数, 未交数量, 未完成数量, 订单数量, 需求数量, 计划数量,
        生产数量, 需求量, 數量
        """)
    {
        HasUnit = true,
    };

    public static readonly Field<DateSpan?> Release = new(
        "release",
        site => new DateColumn(site),
        "release date, earliest start, 着手可能日",
        """
        start, start date, planned start date, 開始日, 着手日, planned start, Starttermin, Startdatum, Eckstarttermin, Beginn, fecha de inicio,
        fecha inicio, date de début, date début, 开始日期, 开工日期, 计划开始日期
        """)
    {
        Cue = Cues.Release,
        Unless = Cues.NotRelease,
        Fits = Fits.Dates,
    };

    public static readonly Field<DateSpan?> Due = new(
        "due",
        site => new DateColumn(site),
        "due date, deadline, 納期, 期限",
        """
        delivery date, expected delivery date, required date, need date, need by, ship date, shipping date, requested date,
        promised date, promise date, finish date, end date, planned end date, 納入日, 納品日, 出荷日, 完了予定日, customer due date, due by,
        target date, completion date, Liefertermin, Lieferdatum, Wunschtermin, Fälligkeit, Endtermin, Eckendtermin, Termin,
        fecha de entrega, fecha entrega, fecha de fin, date de livraison, date livraison, date de fin, 回答納期, 希望納期, 交期, 交货期, 交货日期, 完工日期,
        完成日期
        """)
    {
        Cue = Cues.Due,
        Unless = Cues.NotDue,
        Fits = Fits.Dates,
    };

    public static readonly Field<int?> Priority = new(
        "priority",
        site => new WordColumn<int>(site, PriorityIn, "a priority: a whole number from 1, or a word such as urgent, high, normal or low")
        {
            IfLeftEmpty = "Such orders have none, so repairs and schedules put them last.",
        },
        "prio, order priority, urgency, Priorität, prioridad, priorité, 優先度, 優先順位, 优先级")
    {
        IsPicky = true,
        Fits = heading => heading.Sample.Values.All(text => PriorityIn(text) is not null),
    };

    public static readonly Field<string> Operation = new(
        "operation",
        site => new TextColumn(site),
        likely: "op, op no, operation no, operation number, operation name, step, Arbeitsgang, Vorgang, operación, 工程, 工程番号, 工序")
    {
        Needs = ["remaining", "machine"],
    };

    public static readonly Field<decimal?> Remaining = new(
        "remaining", site => new NumberColumn(site, Measure.Amount), likely: "left, Rest, restante, reste, 残, 残り, 剩余")
    {
        IsPicky = true,
        Fits = Fits.Numbers,
        Needs = ["operation"],
    };

    /// <summary>Outside a table of progress, an ERP's machine is its suggestion, and must not take away the alternatives.</summary>
    public static readonly Field<string> Machine = new(
        "machine", site => new TextColumn(site), likely: "fixed machine, feste Maschine, máquina fija, machine imposée, 指定設備, 指定设备")
    {
        Needs = ["remaining"],
    };

    private static int? PriorityIn(string text)
    {
        if (decimal.TryParse(Typing.Narrow(text), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number))
            return decimal.IsInteger(number) && number is >= 1 and <= int.MaxValue ? (int)number : null;
        var rank = Array.FindIndex(PriorityWords, words => words.Has(text));
        return rank < 0 ? null : rank + 1;
    }
}
