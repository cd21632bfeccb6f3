using System.Text.RegularExpressions;

namespace Layby.Files.Documents;

/// <summary>Counts the keys that were left to their defaults, with one line for a table's column.</summary>
internal sealed partial class DefaultsCounter
{
    private readonly OrderedDictionary<string, (string Value, int Used, int Rows)> keys = [];

    public IReadOnlyList<(string Key, string Value)> Used =>
    [
        .. from key in keys
           let tally = key.Value
           where tally.Used > 0
           select (key.Key, tally.Used == tally.Rows ? tally.Value : $"{tally.Value} (in {tally.Used} of {tally.Rows} rows)"),
    ];

    public void Count(string key, string value, bool used)
    {
        string column = RowNumber().Replace(key, "");
        keys.TryGetValue(column, out var tally);
        keys[column] = (value, tally.Used + (used ? 1 : 0), tally.Rows + 1);
    }

    [GeneratedRegex(@"\[\d+\]")]
    private static partial Regex RowNumber();
}
