using System.Globalization;

namespace Layby.Formatting;

/// <summary>Words for messages: the known name nearest to a wrong one, short lists, and numbers in no locale.</summary>
internal static class Spelling
{
    private const int MostListed = 16;
    private const int LongestName = 60;

    public static string Number(double value) => value.ToString("G15", CultureInfo.InvariantCulture);

    public static string Quote(string text) => text.Length > LongestName ? $"'{text[..LongestName]}…'" : $"'{text}'";

    public static string List(IEnumerable<string> names) => List(names, MostListed);

    /// <summary>The first items, followed by <paramref name="ending"/> if there are more.</summary>
    public static string List(IEnumerable<string> items, int maxItems, string ending = ", …")
    {
        string[] first = [.. items.Take(maxItems + 1)];
        return string.Join(", ", first.Take(maxItems)) + (first.Length > maxItems ? ending : "");
    }

    /// <summary>A remedy for a name that is not known.</summary>
    public static string Suggest(string name, IEnumerable<string> known) =>
        Nearest(name, known) is { } nearest ? $"Did you mean {Quote(nearest)}?" : $"Use one of: {List(known)}.";

    /// <summary>The known name that this one most likely stands for, if any is close.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        string typed = Fold(name);
        return known
            .Select(candidate => (Name: candidate, Cost: Cost(typed, Fold(candidate))))
            .Where(match => match.Cost < int.MaxValue)
            .OrderBy(match => match.Cost)
            .Select(match => match.Name)
            .FirstOrDefault();
    }

    /// <summary>Drops case, spaces and punctuation, so that "Max fixed" and max_fixed are one name.</summary>
    public static string Fold(string name) => string.Concat(name.Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    private static int Cost(string typed, string known)
    {
        (string shorter, string longer) = typed.Length <= known.Length ? (typed, known) : (known, typed);
        if (shorter.Length == 0 || longer.Length > LongestName)
        {
            return int.MaxValue;
        }

        int edits = Edits(typed, known);
        if (edits < longer.Length && edits <= Math.Max(1, longer.Length / 3))
        {
            return edits;
        }

        // A unit or a word left off, as in "speed" for speed_kmh, ranks after any slip of the fingers.
        bool part = longer.StartsWith(shorter, StringComparison.Ordinal) || longer.EndsWith(shorter, StringComparison.Ordinal);
        return part && shorter.Length >= 3 ? LongestName + edits : int.MaxValue;
    }

    /// <summary>Optimal string alignment distance: swapping two neighbours is one edit.</summary>
    private static int Edits(string a, string b)
    {
        int[,] d = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                d[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(d[i - 1, j], d[i, j - 1]) + 1, d[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    d[i, j] = Math.Min(d[i, j], d[i - 2, j - 2] + 1);
                }
            }
        }

        return d[a.Length, b.Length];
    }
}
