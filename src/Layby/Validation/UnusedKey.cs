namespace Layby.Validation;

/// <summary>A key that cannot change any result, given the rest of the scenario.</summary>
internal sealed record UnusedKey(string Key, string Reason, string Remedy)
{
    /// <summary>Whether it holds its default, so that only its file shows whether the user wrote it.</summary>
    public bool IsDefault { get; init; }

    public Fault Warning => new(Key, $"{FaultList.Label(Key)} has no effect, because {Reason}.", Remedy);

    public static IEnumerable<UnusedKey> In(Scenario s) =>
        [.. UnusedRoadKeys.In(s), .. UnusedDemandKeys.In(s), .. UnusedDriverKeys.In(s), .. UnusedEquipmentKeys.In(s)];

    public static IEnumerable<UnusedKey> If(bool isUnused, string key, string reason, string remedy, bool isDefault = false) =>
        isUnused ? [new UnusedKey(key, reason, remedy) { IsDefault = isDefault }] : [];

    /// <summary>One warning for a table's column, at the first row in which it is unused.</summary>
    public static IEnumerable<UnusedKey> InRows<T>(
        string table, IEnumerable<T> rows, string column, Func<T, bool> isUnused, string reason, string remedy)
    {
        int[] found = [.. rows.Index().Where(row => isUnused(row.Item)).Select(row => row.Index)];
        string others = found.Length > 1 ? $", here and in {found.Length - 1} more of the rows" : "";
        return found.Take(1).Select(row => new UnusedKey($"{table}[{row}].{column}", reason + others, remedy));
    }
}
