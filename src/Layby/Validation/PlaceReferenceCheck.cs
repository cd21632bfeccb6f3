using static Layby.Formatting.Spelling;

namespace Layby.Validation;

/// <summary>Tests references to interchanges or nodes, and reports each unknown one once, at its first row.</summary>
internal sealed class PlaceReferenceCheck
{
    /// <summary>Past this many comparisons the two tables do not match at all, and a suggestion for each id is slow.</summary>
    private const int MaxComparisons = 200_000;

    private readonly string[] ids;
    private readonly HashSet<string> known;
    private readonly bool roadIsKnown;
    private readonly string noun;
    private readonly string table;
    private readonly OrderedDictionary<string, (string Key, int Uses)> unknown = [];

    public PlaceReferenceCheck(Road road)
    {
        (ids, noun, table) = NetworkCheck.IsNetwork(road)
            ? (road.Nodes.Select(node => node.Id).ToArray(), "a node", "road.nodes")
            : (road.Interchanges.Select(i => i.Id).ToArray(), "an interchange", "road.interchanges");
        known = [.. ids];
        roadIsKnown = ids.Length >= 2 && known.Count == ids.Length && !ids.Any(string.IsNullOrWhiteSpace);
    }

    /// <summary>Whether the id in this row and column is known.</summary>
    public bool Check(string rows, int row, string column, string? id, FaultList faults)
    {
        if (string.IsNullOrWhiteSpace(id))
        {
            return faults.Add($"{rows}[{row}].{column}", $"{column} is empty.", $"Give the id of {noun}.");
        }

        bool found = known.Contains(id);
        if (roadIsKnown && !found)
        {
            unknown[id] = unknown.TryGetValue(id, out var seen) ? (seen.Key, seen.Uses + 1) : ($"{rows}[{row}].{column}", 1);
        }

        return found;
    }

    public void Report(FaultList faults)
    {
        foreach ((int index, (string id, (string key, int uses))) in unknown.Index())
        {
            faults.Add(
                key,
                $"{FaultList.Label(key)} {Quote(id)} is not {noun}{(uses > 1 ? $" (it is used {uses} times)" : "")}.",
                (long)index * ids.Length < MaxComparisons ? Suggest(id, ids) : $"Use an id from {table}.");
        }
    }
}
