using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace FeasibilityService.Tables.Csv;

/// <summary>Tells words of a language from what the bytes of another look like in its encoding.</summary>
internal static partial class Scripts
{
    /// <summary>Characters in the names of machines, parts and works: a few per cent of GBK, and most of such a file.</summary>
    private static readonly SearchValues<char> EverydayChinese = SearchValues.Create(
        "一二三四五六七八九十号甲乙丙大中小上下左右前后内外高低长短新旧主副东南西北红蓝绿黑白黄"
        + "机床车铣钻磨镗刨锯冲压焊铸锻切割削折弯剪拉挤注塑喷涂漆镀烘烤炉热处理淬火清洗抛光打包装配组检测验试调印刷贴片绕缝纫织染灌封搅拌混"
        + "数控加工心自动手激电气液油水线台站间厂区班生产制造设备器具模夹刀立卧式龙门平面精粗成型品半零部件料材原标准通用专特普"
        + "齿轮轴承套盖板壳体箱座架支杆管阀泵法兰螺栓母钉丝垫圈弹簧销键环盘筒柱块条带链接头连底顶侧罩框盒瓶袋桶桌椅柜灯扇锁把缸活塞曲凸叶"
        + "钢铁铝铜金胶木纸布玻璃橡不锈合芯路源池开关插传感减速马达发变控订单客户公司有限计划量期日月时");

    public static bool IsOdd(string word, Encoding encoding) => encoding.CodePage switch
    {
        1252 => OddInWestern().IsMatch(word),
        932 => OddInJapanese().IsMatch(word),
        936 => word.Any(character => IsRareInChinese(character, encoding)),
        _ => false,
    };

    /// <summary>How much of these words is what a factory's files would have, for the two encodings that look alike.</summary>
    public static double ShareOfEveryday(List<string> words, Encoding encoding) => encoding.CodePage switch
    {
        932 => (double)words.Count(EverydayKana().IsMatch) / Math.Max(1, words.Count),
        936 => ShareOfEverydayChinese(words),
        _ => 0,
    };

    private static double ShareOfEverydayChinese(List<string> words)
    {
        var characters = words.SelectMany(word => word).Where(character => !char.IsAscii(character)).ToList();
        return (double)characters.Count(EverydayChinese.Contains) / Math.Max(1, characters.Count);
    }

    /// <summary>Anything but GB 2312's punctuation and its first level, which holds the 3,755 characters in common use.</summary>
    private static bool IsRareInChinese(char character, Encoding gbk) =>
        !char.IsAscii(character)
        && !EverydayChinese.Contains(character)
        && gbk.GetBytes([character]) is not [(>= 0xA1 and <= 0xA3) or (>= 0xB0 and <= 0xD7), >= 0xA1];

    /// <summary>What other scripts look like in Windows-1252: rare signs, runs of accents, and signs stuck to accented letters.</summary>
    [GeneratedRegex(
        @"[\u0080-\u009F‚ƒ†‡ˆ‰Š‹ŒŽ˜¤¦¨¬¯¸]|[^\0-\x7F]{4}|[À-ÿ]{3}"
        + @"|[‘’“”•–—„…¡-¿][À-ÿ¡-¿]|[À-ÿ][¡-¯±-º¼-¿]|[‘’“”•–—„…][@\[-`{-~]")]
    private static partial Regex OddInWestern();

    /// <summary>
    /// What other scripts look like in Shift_JIS: kanji inside Latin words, half-width kana alone or among kanji, and voicing marks or
    /// small kana after kana that take none.
    /// </summary>
    [GeneratedRegex(
        @"[\u0080-\u009F\uE000-\uF8FF]|[a-z][一-鿿]|[一-鿿][a-z]|(?<![｡-ﾟ])[｡-ﾟ](?![｡-ﾟ])|[｡-ﾟ][一-鿿][｡-ﾟ]|[｡､]"
        + "|(?<![ｳｶ-ﾄﾊ-ﾎ])ﾞ|(?<![ﾊ-ﾎ])ﾟ|(?<![ｲｳｸｼｽﾁﾂﾃﾄﾌﾞ])[ｧ-ｫ]|(?<![ｷｼﾁﾃﾆﾋﾌﾐﾘﾞﾟ])[ｬ-ｮ]")]
    private static partial Regex OddInJapanese();

    /// <summary>Voiced kana, and the shop's words that have none.</summary>
    [GeneratedRegex("[ﾞﾟ]|ﾌﾗｲｽ|ﾗｲﾝ|ﾏｼﾝ|ｼｬﾌﾄ|ｹｰｽ|ﾌﾚｰﾑ|ﾓｰﾀ|ｶｯﾀ|ﾛｰﾗ|ｾﾝﾀ|ﾅｯﾄ|ｺｲﾙ|ﾀﾝｸ|ﾐｷｻ|ﾕﾆｯﾄ")]
    private static partial Regex EverydayKana();
}
