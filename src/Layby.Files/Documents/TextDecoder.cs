using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Documents;

/// <summary>Decodes bytes to text whose lines end in \n.</summary>
internal static partial class TextDecoder
{
    /// <summary>UTF-32 comes before UTF-16, because its byte-order mark starts with that of UTF-16.</summary>
    private static readonly Encoding[] WithByteOrderMark =
        [Encoding.UTF8, Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode];

    /// <summary>Decodes a file, in the <paramref name="named"/> encoding if it has no byte-order mark.</summary>
    /// <remarks><paramref name="hasSettings"/> says whether the user can name an encoding for this file.</remarks>
    public static string Decode(byte[] bytes, string file, ReadContext context, Encoding? named = null, bool hasSettings = false)
    {
        if (BinaryFileTypes.Describe(bytes) is var (cause, binaryRemedy))
        {
            throw new SourceLocation(file).Refuse(cause, binaryRemedy);
        }

        string remedy = hasSettings
            ? $"Save it as UTF-8, or name its encoding, as in {{file: {Path.GetFileName(file)}, encoding: gbk}} "
                + "(or cp949, windows-1252, …)."
            : "Save it as UTF-8.";
        Encoding? marked = WithByteOrderMark.FirstOrDefault(encoding => bytes.AsSpan().StartsWith(encoding.Preamble));
        bytes = bytes[(marked?.Preamble.Length ?? 0)..];
        Encoding chosen = marked ?? named ?? UnmarkedUtf16(bytes)
            ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Detect(bytes, file, context, remedy));
        string text = CodePages.TryDecode(bytes, chosen.CodePage) ?? throw DecodingError(bytes, chosen, file, remedy);
        return CodeFence().Replace(NormaliseLineEnds(text), "");
    }

    private static string NormaliseLineEnds(string text) =>
        text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').TrimEnd('\x1A');

    /// <summary>Digits and separators leave every other byte of UTF-16 zero.</summary>
    private static Encoding? UnmarkedUtf16(byte[] bytes)
    {
        int[] zeros = new int[2];
        int sample = Math.Min(bytes.Length, 4096);
        for (int i = 0; i < sample; i++)
        {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }

        return zeros.Max() <= sample / 8 ? null : zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    private static Encoding Detect(byte[] bytes, string file, ReadContext context, string remedy)
    {
        if (bytes.Contains((byte)0))
        {
            throw new SourceLocation(file).Refuse(
                "This file is not text, and not in another format that Layby reads.", "Export it as CSV.");
        }

        if (CodePages.FromIds(bytes, context.Ids) is { } fromIds)
        {
            context.CodePage = fromIds;
            return CodePages.Get(fromIds);
        }

        if (CodePages.IsDamagedUtf8(bytes))
        {
            throw DecodingError(bytes, Encoding.UTF8, file, remedy);
        }

        int[] likely = CodePages.Likely(bytes);
        likely = context.CodePage is { } last && likely.Contains(last) ? [last] : likely;
        int first = Array.FindIndex(bytes, b => b >= 0x80);
        SourceLocation location = new(file, NormaliseLineEnds(Encoding.Latin1.GetString(bytes, 0, first)).Count('\n') + 1);
        string samples = string.Join(" or ", likely.Select(page => $"{Sample(bytes, page)} in {CodePages.Name(page)}"));
        if (likely is not [int only])
        {
            string detail = likely.Length > 0 ? $": it reads {samples}" : "";
            throw location.Refuse($"This file is not UTF-8, and its encoding is unclear{detail}.", remedy);
        }

        context.CodePage = only;
        context.Warnings.Add(location.Fault($"This file is not UTF-8. It reads {samples}.", $"Is that wrong? {remedy}"));
        return CodePages.Get(only);
    }

    private static string Sample(byte[] bytes, int codePage)
    {
        string text = CodePages.Get(codePage).GetString(bytes);
        string? cell = text.Split([',', ';', '\t', '\n', '\r']).FirstOrDefault(part => !Ascii.IsValid(part));
        return Spelling.Quote(InputText.Clean(cell ?? ""));
    }

    private static InputException DecodingError(byte[] bytes, Encoding encoding, string file, string remedy)
    {
        Encoding lenient = (Encoding)encoding.Clone();
        lenient.DecoderFallback = new DecoderReplacementFallback("\uFFFD");
        string text = NormaliseLineEnds(lenient.GetString(bytes));
        int line = text.AsSpan(0, Math.Max(0, text.IndexOf('\uFFFD', StringComparison.Ordinal))).Count('\n') + 1;
        return new SourceLocation(file, line)
            .Refuse($"A character on this line is not in the file's encoding, {encoding.WebName}.", $"Type it again. {remedy}");
    }

    /// <summary>A Markdown code fence, left in a file that was copied from a web page or a manual.</summary>
    [GeneratedRegex(@"^```[a-z]*[ \t]*$", RegexOptions.Multiline)]
    private static partial Regex CodeFence();
}
