using FeasibilityService.Tables.Csv;
using FeasibilityService.Tables.Text;

namespace FeasibilityService.Tables.Tests;

public sealed class TextTests
{
    [Theory]
    [InlineData("gbk", "车床|铣床|齿轮|数控车床1|加工中心|冲压机|轴|法兰盘|注塑机A|一号线|磨床|钻床|外壳")]
    [InlineData("shift_jis", "ﾌﾟﾚｽ|ﾌﾗｲｽ|ｾﾝﾊﾞﾝ|ｼｬﾌﾄ|ﾏｼﾆﾝｸﾞ|ｷﾞｱ|旋盤|歯車|ボール盤")]
    [InlineData("windows-1252", "Fräse|Säge|Größe|Pièce|Máquina|Piñón|ÖLOFEN")]
    public void An_id_alone_shows_its_encoding(string encoding, string ids) =>
        Assert.All(ids.Split('|'), id => Assert.Equal([id], new Library($"book\n{id}\n", encoding).Values(Library.Book)));

    [Theory]
    [InlineData("gbk", "红楼梦|西游记|水浒传|论语|春秋|孟子|史记|诗经")]
    [InlineData("euc-kr", "선반|밀링|프레스|기어")]
    [InlineData("big5", "車床|銑床|齒輪")]
    public void An_id_whose_encoding_is_unclear_is_never_misread_in_silence(string encoding, string ids) => Assert.All(ids.Split('|'), id =>
    {
        var library = new Library($"book\n{id}\n", encoding);

        Assert.True(library.Findings is not { Faults: [], Warnings: [] } || library.Values(Library.Book)[0] == id);
    });

    [Theory]
    [InlineData("Total|Summe|Zwischensumme|Gesamtergebnis|** Summe **|Total général|Sous-total|Suma|Subtotal:")]
    [InlineData("合計|小計|合计|总计|Total Emma|Emma 集計")]
    public void A_labelled_sum_is_a_totals_row(string labels) => Assert.All(labels.Split('|'), label =>
    {
        var library = new Library($"reader;book;copies\nAda;Emma;1\nBo;Emma;2\nCy;Emma;3\n{label};Emma;5\n");

        Assert.Equal("loans, row 5", Assert.Single(library.Findings.Faults).Place.ToString());
    });

    [Theory]
    [InlineData("reader;book;copies\nAda;Emma;1\nTotal Energies;Emma;7\n", 0)]
    [InlineData("reader;book;copies\nSUM-1;Emma;1\nSUM-2;Emma;1\n", 0)]
    [InlineData("reader;book;copies\nAda;Emma;1\nTotal Energies;Emma;1\n", 1)]
    [InlineData("club;book;copies\nAda;Emma;1\nTotal;Emma;1\n", 0)]
    [InlineData("book;copies\n温度計;1\n設計;1\n", 0)]
    [InlineData("reader;book;copies\nAda;Emma;1\nTotal;Emma;7\n", 1)]
    public void A_name_is_not_a_total(string text, int warnings)
    {
        var library = new Library(text);

        Assert.Equal(2, library.Values(Library.Book).Count);
        Assert.Equal(warnings, library.Findings.Warnings.Count);
    }

    [Theory]
    [InlineData(DecimalMark.Point)]
    [InlineData(DecimalMark.Comma)]
    public async Task What_is_written_is_read_back(DecimalMark mark)
    {
        string[] pieces = ["=", "'", "0", "7", "E", "-", ",", ";", "\"", "Total", " 計", "Jan", "/", "a", "\u00A0b", "車"];
        var random = new Random(1);
        var ids = Enumerable.Range(0, 900).Select(_ => string.Concat(random.GetItems(pieces, random.Next(1, 4))).Trim()).ToList();
        var copies = ids.ConvertAll(_ => (decimal?)new decimal(random.Next(100_000), 0, 0, false, (byte)random.Next(5)));
        var file = new MemoryStream();

        await CsvOutput.WriteAsync(file, [["book", "copies"], .. ids.Zip(copies, (id, n) => new object[] { id, n })], mark, default);

        var library = new Library(file.ToArray());
        Assert.Equal(ids, library.Values(Library.Book));
        Assert.Equal(copies, library.Values(Library.Copies));
    }
}
