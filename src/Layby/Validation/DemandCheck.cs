using Layby.Numerics;

namespace Layby.Validation;

/// <summary>Checks the trips and their timing.</summary>
internal static class DemandCheck
{
    public const double MaxDayCv = 1;

    private const int MaxPeriods = Day.Minutes;

    public static void Run(Demand demand, Road road, FaultList faults)
    {
        bool isValid = Places(demand.Od, road, faults);
        for (int i = 0; i < demand.Od.Count; i++)
        {
            isValid &= demand.Od[i].Trips is >= 0 and <= 1e9
                || faults.Between($"demand.od[{i}].trips", demand.Od[i].Trips, 0, 1e9);
        }

        if (isValid && !demand.Od.Any(pair => pair.Trips > 0 && pair.Origin != pair.Destination))
        {
            faults.Add(
                "demand.od", "There is no demand: no trips run between different places.", "Give some trips in demand.od.");
        }

        faults.Choice("demand.per", demand.Per);
        if (demand.Per == DemandPeriod.PeakHour && demand.Od.Any(pair => pair.Hour >= 0))
        {
            faults.Add("demand.per", "demand.per is peak_hour, but the trips have hours of their own.", "Remove demand.per.");
        }

        if (demand.Profile.Count > 0)
        {
            Profile(demand.Profile, faults);
        }
        else if (demand.Od.Any(pair => pair.Hour is null))
        {
            faults.Add(
                "demand.profile",
                "demand.profile is missing.",
                "Give weights of departures, such as 24 for the hours, or an hour for every row of demand.od.");
        }

        faults.Share("demand.ev_share", demand.EvShare);
        faults.Between("demand.day_cv", demand.DayCv, 0, MaxDayCv, "For 10 % write 0.1.");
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
        PlaceReferenceCheck places = new(road);
        int before = faults.All.Count;
        for (int i = 0; i < od.Count; i++)
        {
            places.Check("demand.od", i, "origin", od[i].Origin, faults);
            places.Check("demand.od", i, "destination", od[i].Destination, faults);
            if (od[i].Hour is < 0 or > 23)
            {
                faults.Between($"demand.od[{i}].hour", od[i].Hour, 0, 23, "Name each hour by its start.");
            }
        }

        places.Report(faults);
        return faults.All.Count == before;
    }

    private static void Profile(IReadOnlyList<double> profile, FaultList faults)
    {
        if (profile.Count > MaxPeriods)
        {
            faults.Add(
                "demand.profile",
                $"demand.profile has {profile.Count} periods.",
                $"Give from 1 to {MaxPeriods} weights for one day, such as 24 for its hours.");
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
