using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Documents;

/// <summary>Turns bytes into text whose lines end in \n.</summary>
internal static partial class TextDecoder
{
    /// <summary>UTF-32 comes before UTF-16, whose mark its own starts with.</summary>
    private static readonly Encoding[] Marked = [Encoding.UTF8, Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode];

    /// <summary>Decodes a file, in the encoding that the user has <paramref name="named"/> if it carries no mark.</summary>
    /// <remarks><paramref name="hasSettings"/> says whether the user has anywhere to name one.</remarks>
    public static string Decode(byte[] bytes, string file, ReadContext reading, Encoding? named = null, bool hasSettings = false)
    {
        if (BinaryFileTypes.Describe(bytes) is var (cause, wayOut))
        {
            throw new SourceLocation(file).Refuse(cause, wayOut);
        }

        string remedy = hasSettings
            ? $"Save it as UTF-8, or name its encoding, as in {{file: {Path.GetFileName(file)}, encoding: gbk}} "
                + "(or cp949, windows-1252, …)."
            : "Save it as UTF-8.";
        Encoding? marked = Marked.FirstOrDefault(encoding => bytes.AsSpan().StartsWith(encoding.Preamble));
        bytes = bytes[(marked?.Preamble.Length ?? 0)..];
        Encoding chosen = marked ?? named ?? UnmarkedUtf16(bytes)
            ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Guess(bytes, file, reading, remedy));
        string text = CodePages.TryDecode(bytes, chosen.CodePage) ?? throw Undecodable(bytes, chosen, file, remedy);
        return CodeFence().Replace(Lines(text), "");
    }

    private static string Lines(string text) =>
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

    private static Encoding Guess(byte[] bytes, string file, ReadContext reading, string remedy)
    {
        if (bytes.Contains((byte)0))
        {
            throw new SourceLocation(file).Refuse("This file is not text, nor another form that Layby reads.", "Export it as CSV.");
        }

        if (CodePages.FromIds(bytes, reading.Ids) is { } certain)
        {
            reading.CodePage = certain;
            return CodePages.Get(certain);
        }

        if (CodePages.IsDamagedUtf8(bytes))
        {
            throw Undecodable(bytes, Encoding.UTF8, file, remedy);
        }

        int[] likely = CodePages.Likely(bytes);
        likely = reading.CodePage is { } last && likely.Contains(last) ? [last] : likely;
        int first = Array.FindIndex(bytes, b => b >= 0x80);
        SourceLocation place = new(file, Lines(Encoding.Latin1.GetString(bytes, 0, first)).Count('\n') + 1);
        string readings = string.Join(" or ", likely.Select(page => $"{Sample(bytes, page)} in {CodePages.Name(page)}"));
        if (likely is not [int only])
        {
            string detail = likely.Length > 0 ? $": it reads {readings}" : "";
            throw place.Refuse($"This file is not UTF-8, and its encoding is unclear{detail}.", remedy);
        }

        reading.CodePage = only;
        reading.Warnings.Add(place.Fault($"This file is not UTF-8. It reads {readings}.", $"Is that wrong? {remedy}"));
        return CodePages.Get(only);
    }

    private static string Sample(byte[] bytes, int codePage)
    {
        string text = CodePages.Get(codePage).GetString(bytes);
        string? cell = text.Split([',', ';', '\t', '\n', '\r']).FirstOrDefault(part => !Ascii.IsValid(part));
        return Spelling.Quote(InputText.Clean(cell ?? ""));
    }

    private static InputException Undecodable(byte[] bytes, Encoding encoding, string file, string remedy)
    {
        Encoding lenient = (Encoding)encoding.Clone();
        lenient.DecoderFallback = new DecoderReplacementFallback("\uFFFD");
        string text = Lines(lenient.GetString(bytes));
        int line = text.AsSpan(0, Math.Max(0, text.IndexOf('\uFFFD', StringComparison.Ordinal))).Count('\n') + 1;
        return new SourceLocation(file, line)
            .Refuse($"A character on this line is not in the file's encoding, {encoding.WebName}.", $"Type it again. {remedy}");
    }

    /// <summary>What comes along when a file is copied from a chat or a manual.</summary>
    [GeneratedRegex(@"^```[a-z]*[ \t]*$", RegexOptions.Multiline)]
    private static partial Regex CodeFence();
}
