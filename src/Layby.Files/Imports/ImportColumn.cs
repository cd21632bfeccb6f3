using System.Text;
using System.Text.RegularExpressions;
using Layby.Files.Binding;
using Layby.Files.Tables.Columns;
using Layby.Files.Text;

namespace Layby.Files.Imports;

internal enum ImportColumnKind
{
    Text,
    Number,

    /// <summary>A date or a time of day.</summary>
    Time,
}

/// <summary>A column that an import reads, and its usual headings.</summary>
/// <param name="Key">What <c>--column</c> calls it.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="Hints">Headings without case, spaces or punctuation, the most likely first.</param>
internal sealed partial record ImportColumn(string Key, ImportColumnKind Kind, params string[] Hints)
{
    public bool IsRequired { get; init; }

    /// <summary>Whether several columns may be named for it, and added up.</summary>
    public bool MayBeSum { get; init; }

    /// <summary>Words that exclude a heading, as "cost" excludes "Energy cost".</summary>
    public string[] ExcludedWords { get; init; } = [];

    /// <summary>Words that mark a heading as a part of the total. Such a heading is used only if there is no other.</summary>
    public string[] PartWords { get; init; } = [];

    /// <summary>The key for its column in UTC, where the file also has one in local time.</summary>
    public string? UtcKey { get; init; }

    /// <summary>Whether a hint must be the whole heading, because as one word of several it often means something else.</summary>
    public bool WholeOnly { get; init; }

    /// <summary>A heading to take if no hint fits.</summary>
    public string? Fallback { get; init; }

    /// <summary>Whether a unit that converts to the key's is enough to identify its heading, as mi/kWh is.</summary>
    public bool IsKnownByUnit { get; init; }

    /// <summary>A heading's words in lower case: "chargeTime (min)" has three.</summary>
    public static string[] Words(string heading) =>
        [.. Word().Matches(InputText.Normalise(heading)).Select(word => word.Value.ToLowerInvariant())];

    /// <summary>The headings that fit best, and whether they are a hint in full, but for a unit in brackets.</summary>
    public (string[] Headings, bool AreWhole) Candidates(IReadOnlyList<string> headings)
    {
        (string Text, string WithoutUnit, string[] Words)[] all =
            [.. headings.Select(h => (h, TableHeader.Fold(Unit().Replace(h, "")), Words(h)))];
        string[] Whole(string? hint) =>
            [.. all.Where(h => h.WithoutUnit == hint || TableHeader.Fold(h.Text) == hint).Select(h => h.Text)];
        string[] Within(string hint) => [.. all.Where(h => !WholeOnly && ContainsHint(h.Words, hint)).Select(h => h.Text)];

        // The key itself is the most likely, unless the hints give it another rank.
        return (Hints.Contains(Key) ? Hints : Hints.Prepend(TableHeader.Fold(Key))).Select(hint => (Whole(hint), true))
            .Concat(Hints.Select(hint => (Within(hint), false)))
            .Append((Whole(Fallback), true))
            .Append(([.. headings.Where(heading => IsKnownByUnit && UnitAdvice.FullConversion(heading, Key) is not null)], false))
            .FirstOrDefault(found => found.Item1.Length > 0, ([], false));
    }

    /// <summary>Whole words only, so that count is not found in county; and never in a label, such as count point id.</summary>
    private static bool ContainsHint(string[] words, string hint) =>
        words is not [.., "id" or "type" or "code" or "name" or "capacity" or "limit"]
        && words.Select((_, i) => words.Skip(i).Take(3)).Any(run => Ascii.IsValid(hint)
            ? Enumerable.Range(1, 3).Any(length => string.Concat(run.Take(length)) == hint)
            : run.First().Contains(hint, StringComparison.Ordinal));

    [GeneratedRegex(@"(?i:k?wh?|soc)(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+|\p{Lu}+(?!\p{Ll})|%")]
    private static partial Regex Word();

    [GeneratedRegex(@"[(\[（][^(\[（]*[)\]）]\s*$")]
    private static partial Regex Unit();
}
