using static Layby.Checks.Spelling;

namespace Layby.Checks;

/// <summary>Judges the trips and their timing.</summary>
internal static class DemandCheck
{
    private const int MostPeriods = 1440;

    /// <summary>Past this many unknown ids the two tables do not match at all, and guessing at each is slow.</summary>
    private const int MostSuggestions = 100;

    public static void Run(Demand demand, Road road, FaultList faults)
    {
        bool sound = Places(demand.Od, road, faults);
        for (int i = 0; i < demand.Od.Count; i++)
        {
            sound &= faults.Between($"demand.od[{i}].trips", demand.Od[i].Trips, 0, 1e9);
        }

        if (sound && !demand.Od.Any(pair => pair.Trips > 0 && pair.Origin != pair.Destination))
        {
            faults.Add(
                "demand.od", "There is no demand: no trips run between different places.", "Give some trips in demand.od.");
        }

        faults.Choice("demand.per", demand.Per);
        Profile(demand.Profile, faults);
        faults.Share("demand.ev_share", demand.EvShare);
        if (demand.Scale == 0)
        {
            faults.Add(
                "demand.scale",
                "There is no demand: demand.scale is 0.",
                "Give a number above 0; 1 keeps the trips as they are.");
        }
        else
        {
            faults.Positive("demand.scale", demand.Scale, 1e6);
        }
    }

    /// <summary>Reports each unknown place once, at its first row.</summary>
    private static bool Places(IReadOnlyList<OdPair> od, Road road, FaultList faults)
    {
        string[] ids = [.. road.Interchanges.Select(i => i.Id)];
        HashSet<string> known = [.. ids];
        bool roadIsKnown = ids.Length >= 2 && known.Count == ids.Length && !ids.Any(string.IsNullOrWhiteSpace);
        OrderedDictionary<string, (string Key, int Uses)> unknown = [];
        int before = faults.All.Count;
        for (int i = 0; i < od.Count; i++)
        {
            Place(i, "origin", od[i].Origin);
            Place(i, "destination", od[i].Destination);
        }

        foreach ((int index, (string id, (string key, int uses))) in unknown.Index())
        {
            faults.Add(
                key,
                $"{FaultList.Label(key)} {Quote(id)} is not an interchange{(uses > 1 ? $" (it is used {uses} times)" : "")}.",
                index < MostSuggestions ? Suggest(id, ids) : "Use an id from road.interchanges.");
        }

        return faults.All.Count == before;

        void Place(int row, string end, string id)
        {
            if (string.IsNullOrWhiteSpace(id))
            {
                faults.Add($"demand.od[{row}].{end}", $"{end} is empty.", "Give the id of an interchange.");
            }
            else if (roadIsKnown && !known.Contains(id))
            {
                unknown[id] = unknown.TryGetValue(id, out var seen) ? (seen.Key, seen.Uses + 1) : ($"demand.od[{row}].{end}", 1);
            }
        }
    }

    private static void Profile(IReadOnlyList<double> profile, FaultList faults)
    {
        if (profile.Count is 0 or > MostPeriods)
        {
            faults.Add(
                "demand.profile",
                $"demand.profile has {profile.Count} periods.",
                $"Give from 1 to {MostPeriods} weights for one day, such as 24 for its hours.");
            return;
        }

        for (int i = 0; i < profile.Count; i++)
        {
            faults.Between($"demand.profile[{i}]", profile[i], 0, 1e12);
        }

        if (profile.All(weight => weight == 0))
        {
            faults.Add(
                "demand.profile", "Every weight in demand.profile is 0, so no trip ever starts.", "Make at least one positive.");
        }
    }
}
