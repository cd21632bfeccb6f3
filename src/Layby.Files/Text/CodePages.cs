using System.Text;
using System.Text.RegularExpressions;
using UtfUnknown;

namespace Layby.Files.Text;

/// <summary>
/// Detects legacy encodings. A table has too few place names for a statistical detector alone, so the three most common encodings
/// are identified by their byte ranges.
/// </summary>
internal static partial class CodePages
{
    public const string NameRemedy = "Use a name such as utf-8, windows-1252, gbk or cp949.";

    private const int Western = 1252;
    private const int Chinese = 54936;
    private const int Korean = 949;

    /// <summary>
    /// About half of Chinese characters have the same bytes as a Korean syllable. This many syllables are not a coincidence.
    /// </summary>
    private const int SyllablesForCertainty = 10;

    private const int MinBytesToDetect = 40;

    private static readonly int[] Common = [Western, Chinese, Korean, 932, 950, 1250, 1251];

    static CodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Get(int codePage) => Encoding.GetEncoding(codePage);

    public static string Name(int codePage) =>
        codePage switch { Chinese => "gbk", Korean => "cp949", _ => Get(codePage).WebName };

    public static Encoding? Named(string name)
    {
        string lowerCase = name.ToLowerInvariant();
        try
        {
            return lowerCase switch
            {
                "utf8" or "utf-8-sig" => Encoding.UTF8,
                "utf16" => Encoding.Unicode,
                "gbk" or "gb2312" => Get(Chinese),
                "euc-kr" => Get(Korean),
                _ when int.TryParse(lowerCase.Replace("cp", "", StringComparison.Ordinal), out int page) && page > 0 => Get(page),
                _ => Encoding.GetEncoding(lowerCase),
            };
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public static string? TryDecode(byte[] bytes, int codePage)
    {
        try
        {
            return Encoding.GetEncoding(codePage, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                .GetString(bytes);
        }
        catch (DecoderFallbackException)
        {
            return null;
        }
    }

    /// <summary>The code page in which the file contains the most known ids.</summary>
    public static int? FromIds(byte[] bytes, KnownIds ids)
    {
        string[] nonAsciiIds = [.. ids.NonAscii.Take(100)];
        if (nonAsciiIds.Length == 0)
        {
            return null;
        }

        (int page, int found) = Common
            .Select(page => (page, Found: TryDecode(bytes, page) is { } text ? nonAsciiIds.Count(text.Contains) : 0))
            .MaxBy(match => match.Found);
        return found > 0 ? page : null;
    }

    public static bool IsDamagedUtf8(byte[] bytes)
    {
        string text = Encoding.UTF8.GetString(bytes);
        int invalid = text.Count('\uFFFD');
        return text.Count(c => c >= 0x80) - invalid >= invalid;
    }

    /// <summary>The code pages in which the file decodes to plausible text.</summary>
    public static int[] Likely(byte[] bytes)
    {
        string latin1 = Encoding.Latin1.GetString(bytes);
        int nonAsciiBytes = latin1.Count(c => c >= 0x80);

        // Accented letters occur among ASCII letters; other scripts occur in runs.
        if (Accent().Matches(latin1).Sum(match => match.Length) >= 0.9 * nonAsciiBytes)
        {
            return [Western];
        }

        char[] leadBytes =
            [.. Pair().Matches(latin1).Select(m => m.Value).Distinct().Select(pair => pair[0]).Where(lead => lead >= 0xB0)];
        bool paired = leadBytes.Length > 0 && Pair().Count(latin1) * 2 >= 0.8 * nonAsciiBytes;
        bool korean = paired && leadBytes.Count(lead => lead <= 0xC8) >= 0.95 * leadBytes.Length
            && TryDecode(bytes, Korean) is not null;
        bool chinese = paired && leadBytes.Count(lead => lead <= 0xD7) >= 0.7 * leadBytes.Length
            && TryDecode(bytes, Chinese) is not null;
        if (korean)
        {
            return !chinese || leadBytes.Length >= SyllablesForCertainty ? [Korean] : [Korean, Chinese];
        }

        return chinese ? [Chinese]
            : nonAsciiBytes >= MinBytesToDetect
                && CharsetDetector.DetectFromBytes(bytes).Detected is { Confidence: >= 0.8f, Encoding: { } found }
                ? [found.CodePage]
                : [];
    }

    /// <summary>One high byte alone, or two small accented letters inside a word.</summary>
    [GeneratedRegex(@"(?<![\x80-\xFF])[\x80\x85\x8A\x8C\x8E\x91-\x97\x9A\x9C\x9E-\xFF](?![\x80-\xFF])"
        + @"|(?<=[A-Za-z])[\xDF-\xFF]{2}(?![\x80-\xFF])")]
    private static partial Regex Accent();

    /// <summary>A character in the range that GB 2312 and KS X 1001 share.</summary>
    [GeneratedRegex(@"[\xA1-\xFE]{2}")]
    private static partial Regex Pair();
}
