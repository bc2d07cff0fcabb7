using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using DocumentFormat.OpenXml.Packaging;
using FeasibilityService.Tables.Cells;

namespace FeasibilityService.Tables.Xlsx;

/// <summary>Walks the elements of a large part in bounded memory. Namespaces are ignored, so strict workbooks read the same.</summary>
internal sealed partial class XmlPart : IDisposable
{
    private const int MaxDepth = 64;
    private const int MaxTextLength = 1 << 17;

    private readonly MeteredStream _meter;
    private readonly XmlReader _xml;

    public XmlPart(OpenXmlPart part)
    {
        _meter = new MeteredStream(part.GetStream(FileMode.Open, FileAccess.Read));
        _xml = XmlReader.Create(_meter, new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit });
    }

    public string Name => _xml.LocalName;

    public int Depth => _xml.Depth;

    public string? this[string attribute] => _xml.GetAttribute(attribute);

    /// <summary>
    /// Characters that XML cannot hold are written as _x000D_. XmlConvert would also take eight digits, as Excel does not.
    /// </summary>
    public static string Unescape(string text) => Escape().Replace(
        text, escape => ((char)int.Parse(escape.ValueSpan[2..^1], NumberStyles.HexNumber, CultureInfo.InvariantCulture)).ToString());

    /// <summary>Moves to the next element inside the one at this depth. At -1, that is any element.</summary>
    public bool NextElement(int within)
    {
        while (NextNode(within))
        {
            if (_xml.NodeType == XmlNodeType.Element)
                return true;
        }

        return false;
    }

    /// <summary>The text of the present element.</summary>
    public string Text()
    {
        var text = string.Empty;
        for (var depth = Depth; NextNode(depth);)
            text = Join(text, _xml.Value);
        return text;
    }

    /// <summary>The runs of a string, joined. Japanese Excel also stores their pronunciation, which is not part of the text.</summary>
    public string RichText()
    {
        var text = string.Empty;
        for (var depth = Depth; NextElement(depth);)
        {
            if (Name == "t")
                text = Join(text, Text());
            else if (Name == "rPh")
                Text();
        }

        return Unescape(text);
    }

    public void Dispose()
    {
        _xml.Dispose();
        _meter.Dispose();
    }

    [GeneratedRegex("_x[0-9A-Fa-f]{4}_")]
    private static partial Regex Escape();

    private static string Join(string text, string more) =>
        text.Length + more.Length <= MaxTextLength ? text + more : throw Workbook.Damaged();

    private bool NextNode(int within)
    {
        if (_xml.IsEmptyElement && Depth == within)
            return false;

        _meter.Renew();
        return _xml.Read() && (Depth <= MaxDepth ? Depth > within : throw Workbook.Damaged());
    }
}
