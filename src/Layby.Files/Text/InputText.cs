using System.Text;

namespace Layby.Files.Text;

/// <summary>Normalises text from a user, so that invisible differences do not matter.</summary>
internal static class InputText
{
    /// <summary>Trims, composes accents, drops zero-width marks, and turns other white space and controls into spaces.</summary>
    public static string Clean(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text.Trim();
        }

        StringBuilder clean = new(text.Length);
        foreach (Rune rune in text.EnumerateRunes().Where(r => r.Value is not (0x200B or 0xFEFF or 0xFFFE)))
        {
            clean.Append(Rune.IsWhiteSpace(rune) || Rune.IsControl(rune) ? " " : rune.ToString());
        }

        return clean.ToString().Trim().Normalize();
    }

    /// <summary>Cleans text, and converts full-width forms and the Unicode minus sign to ASCII.</summary>
    public static string Normalise(string text) => Ascii.IsValid(text)
        ? Clean(text)
        : string.Concat(Clean(text).Select(c => c switch { >= '！' and <= '～' => (char)(c - '！' + '!'), '−' => '-', _ => c }));

    /// <summary>Drops the .0 that pandas puts after every whole number in a column with a gap.</summary>
    public static string TrimPointZero(string text) =>
        text is [_, .., '.', '0'] && !text.AsSpan(..^2).ContainsAnyExceptInRange('0', '9') ? text[..^2] : text;

    public static bool AreEqual(string a, string b) => string.Equals(Clean(a), Clean(b), StringComparison.OrdinalIgnoreCase);
}
