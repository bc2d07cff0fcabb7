using System.Text.RegularExpressions;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Api.Imports.Vocabulary;

/// <summary>Words that say what a heading is about, wherever they stand in it. They match it in lower case and without accents.</summary>
internal static partial class Cues
{
    private const RegexOptions Options = RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant;

    private const string SetupWords = "set ?-?up|change ?-?over|make ?ready|rue?st|einricht|prepara|reglage|段取|準備|准备|换[模型线]|调机";
    private const string WaitWords = @"wait|queue|liege|warte|espera|attente|待[ち機]|滞留|等待|排队";
    private const string MoneyWords = "cost|price|^(net |order |total )?value|preis|kosten|stundensatz|^(netto|auftrags|waren)?wert"
        + @"|precio|importe|prix|cout|montant|tarif|単価|原価|価格|金額|费|价|成本|金额|[€$£¥円元]|\b(eur|usd|gbp|jpy|cny|rmb)\b";

    /// <summary>What a cell says of a row that should not count.</summary>
    public static Names Inactive { get; } = new("""
        cancelled, canceled, cancel, closed, complete, completed, done, finished, shipped, delivered, invoiced, on hold, hold, blocked,
        deleted, rejected, void, draft, inactive, disabled, obsolete, retired, down, broken, out of service, out of order, maintenance,
        under maintenance, scrapped, TECO, storniert, erledigt, abgeschlossen, fertig, geliefert, gesperrt, gelöscht, inaktiv, defekt,
        außer Betrieb, Wartung, stillgelegt, cancelado, cancelada, anulado, anulada, cerrado, cerrada, terminado, terminada, completado,
        entregado, bloqueado, inactivo, inactiva, averiada, fuera de servicio, annulé, annulée, terminé, terminée, clôturé, soldé, soldée,
        livré, livrée, bloqué, inactif, en panne, hors service, 完了, 完納, 取消, 取消済, キャンセル, 中止, 出荷済, 出荷済み, 保留, 停止, 停止中,
        休止, 故障, 故障中, 廃止, 無効, 完成, 已完成, 已完工, 已取消, 关闭, 已关闭, 已发货, 作废, 暂停, 停用, 停机, 维修, 维修中, 报废
        """);

    [GeneratedRegex(
        @"\bdue|deadline|deliver|^del\b|\b(deliv|dely|dlv)|\bship|dispatch|despatch|requ(ired|est)|\breqd?\b|\bneed|promis|wanted|commit"
        + "|liefer|fae?llig|wunsch|endtermin|bedarfs|versand|entrega|vencimiento|limite|requerid|compromiso|livraison|echeance|delai|besoin"
        + "|expedition|納期|納入|納品|出荷|期限|期日|交期|交货|交付|发货|出货|需求日|截止",
        Options)]
    public static partial Regex Due { get; }

    /// <summary>Dates of what has happened, of money and of purchasing.</summary>
    [GeneratedRegex(
        @"actual|delivered|shipped|effective|\blast\b|creat|enter|pay|invoic|material|supplier|vendor|original|\bold\b|previous|start"
        + @"|earliest|note|\bist\b|letzte|zahlung|rechnung|lieferant|schein|\breal\b|pago|factur|reel|paiement|実績|前回|支払|請求|材料|部材|实际|付款|物料",
        Options)]
    public static partial Regex NotDue { get; }

    [GeneratedRegex(
        "release|earliest|not before|available (from|on|date)|material avail|frue?hest|freigabe|liberacion|au plus tot|lancement|着手可|最早",
        Options)]
    public static partial Regex Release { get; }

    [GeneratedRegex(
        @"actual|deliver|finish|end|\bdue|ship|d[ie]spatch|promis|customer|client|kunde|liefer|versand|entrega|livraison|実績|实际|交[期货付]",
        Options)]
    public static partial Regex NotRelease { get; }

    [GeneratedRegex(@"date|datum|termin|fecha|\bdue\b|deadline|delai|echeance|^(month|monat|mes|mois|period)|[日期]|月$", Options)]
    public static partial Regex Date { get; }

    /// <summary>A cue and no name, because it may as well head a booking's number.</summary>
    [GeneratedRegex("^(reserva|备用)$", Options)]
    public static partial Regex Reserve { get; }

    [GeneratedRegex(SetupWords, Options)]
    public static partial Regex Setup { get; }

    [GeneratedRegex(
        $@"{MoneyWords}|scrap|ausschuss|qty|quantity|group|family|type|class|code|\b(id|no)\b|labou?r|crew|operator|incl|\+", Options)]
    public static partial Regex NotSetup { get; }

    /// <summary>The ending of 'Cycle time' or 'Bearbeitungszeit', under a name that is not listed.</summary>
    [GeneratedRegex(@"(cycle|\brun|process|machin|piece|unit).*\btime\b|(stue?ck|zyklus|takt|bearbeitungs)zeit|加工時間|サイクル|节拍|单件", Options)]
    public static partial Regex RunTime { get; }

    [GeneratedRegex($"{SetupWords}|{WaitWords}|{MoneyWords}|total|gesamt|lead|move|transport|labou?r|down|idle|actual|合計|合计", Options)]
    public static partial Regex NotRunTime { get; }

    [GeneratedRegex(@"unit|piece|stue?ck|einheit|^te$|単位|单[件位]", Options)]
    public static partial Regex Piece { get; }

    /// <summary>What tells alternatives apart without making them steps.</summary>
    [GeneratedRegex("prefer|priorit|rank|primary|alternat|choice|優先|优先", Options)]
    public static partial Regex Preference { get; }

    /// <summary>Columns in which 'Maintenance' or 'Finished' is a name, and no status.</summary>
    [GeneratedRegex("name|typ|categor|class|group|department|abteilung|名|区分|部[門门]", Options)]
    public static partial Regex Label { get; }

    [GeneratedRegex(MoneyWords, Options)]
    public static partial Regex Money { get; }

    /// <summary>Quantities that tell how much of an order is left.</summary>
    [GeneratedRegex(@"\bopen|remain|outstanding|balance|backlog|\bleft|offen|rest|pendiente|saldo|solde|残|未[交完納出]|剩余|欠", Options)]
    public static partial Regex Open { get; }

    /// <summary>Quantities that need not be made any more, and factors of a quantity.</summary>
    [GeneratedRegex(
        "deliver|shipped|produced|made|done|complete|finished|stock|on hand|geliefert|gefertigt|gutmenge|gemeldet|bestand|entregad|fabricad"
        + "|producid|servid|livre|produite|realise|pack size|per (box|pack|case|pallet)|済|完了|完成|実績|在庫|入数|已[交发完生]|完工|库存",
        Options)]
    public static partial Regex Made { get; }

    [GeneratedRegex(@"1[.,' ]?000|'000|\b000s|thousand|tausend|\btsd|\bmiles\b|millier|\(k\b|\bk ?(pcs|units)|dozen|[千万]", Options)]
    public static partial Regex Multiple { get; }

    [GeneratedRegex(@"\b(uom|unit|me|einheit|mengeneinheit|unidad|unite)\b|単位|单位", Options)]
    public static partial Regex UnitOfMeasure { get; }

    [GeneratedRegex(@"\b(activ[eoa]|actif|aktiv|enabled|available|in use|valid)\b|verfue?gbar|disponible|有効|有效|启用|可用", Options)]
    public static partial Regex Active { get; }

    [GeneratedRegex("calend|kalender|shift|schicht|turno|work ?(ing )?days|arbeitstage|カレンダ|シフト|勤務|稼働日|日历|班[次制]|工作日", Options)]
    public static partial Regex Calendar { get; }

    [GeneratedRegex(
        "calend|kalender|down|mainten|holiday|shut|overtime|wartung|feiertag|ausfall|stillstand|festivo|parada|ferie|arret|カレンダ|休|停|日历|假",
        Options)]
    public static partial Regex CalendarSheet { get; }

    [GeneratedRegex(
        @"machine|maschine|maquina|resource|work ?(cent|station)|arbeitsplatz|equipment|poste|centro|設備|機械|号機|设备|机台|工作中心", Options)]
    public static partial Regex Machine { get; }

    /// <summary>What is recorded about machines, parts and orders, and does not bear on capacity.</summary>
    [GeneratedRegex(
        $"{MoneyWords}|customer|client|kunde|顧客|得意先|客户|note|comment|remark|reason|bemerkung|kommentar|grund|observ|motivo|備考|理由|备注|原因"
        + @"|^year|\byear (of|built)|built|baujahr|\bage\b|purchas|install(ed|ation)( date| on)?$|acqui|anschaff"
        + "|creat|modified|changed|updated|angelegt|geae?ndert|年式"
        + @"|導入|購入|登録|更新|购|weight|gewicht|peso|poids|重量|length|width|height|diameter|lae?nge|breite|\b(mm|kw|kva|kn|rpm)\b|\bpower|tonnage"
        + @"|\brev(ision)?\b|drawing|zeichnung|図番|图号|phone|floor|\bhall|building|location|standort|room|serial|inventar|asset|manufacturer"
        + @"|\b(plant|site|werk)$|invoic|rechnung|factur|payment|(order|document|entry) date|(auftrags|bestell|beleg)datum"
        + "|fecha (del? )?pedido|date (de )?commande|[受発]注日|注文日|订单日期|下单",
        Options)]
    public static partial Regex Harmless { get; }

    [GeneratedRegex("descr|text|bezeichnung|beschreibung|designation|libelle|内容|説明|名称|描述", Options)]
    public static partial Regex Description { get; }

    /// <summary>What is added to a capacity or taken from it, and so is not one.</summary>
    [GeneratedRegex(
        "%|down|lost|reduc|extra|overtime|additional|used|mainten|ausfall|zusatz|ue?berstunde|wartung|parada|arret|停止|残業|追加|停机|加班",
        Options)]
    public static partial Regex CapacityChange { get; }

    [GeneratedRegex(@"(/|\b(per|pro|por|par) ) ?(hour|hr|minute|second|stunde|hora|heure)", Options)]
    public static partial Regex PerTime { get; }

    /// <summary>Numbers that only name something.</summary>
    [GeneratedRegex(@"(\b(no|nr|id|code|number|num|ref|index|row)|nummer|番号|コード|编号|编码|代码|序号|#)$|^(codigo|code) ", Options)]
    public static partial Regex Identifier { get; }
}
