using static Layby.Formatting.Spelling;

namespace Layby.Validation;

/// <summary>Checks the day types.</summary>
internal static class DayTypeCheck
{
    private const int MaxDayTypes = 24;

    /// <summary>Lets 52 weeks and a leap year pass.</summary>
    private const double ToleranceDays = 2;

    public static void Run(Scenario s, FaultList faults)
    {
        if (faults.Rows("days", [.. s.Days.Select(day => day.Id)], 0, MaxDayTypes))
        {
            Headings(s.Days, faults);
        }

        foreach ((int i, DayType day) in s.Days.Take(MaxDayTypes).Index())
        {
            Day($"days[{i}]", day, faults);
            foreach (Fault fault in OfOwnDemand(s, i, DemandFaults))
            {
                faults.Add(fault.Key, fault.Cause, fault.Remedy);
            }
        }

        if (s.Days.Count > 0 && s.Days.All(day => day.PerYear == 0))
        {
            faults.Add("days", "per_year is 0 for every day type.", "Give the number of such days in a year.");
        }
    }

    public static IEnumerable<Fault> Warnings(Scenario s)
    {
        double days = s.Days.Sum(day => day.PerYear);
        IEnumerable<Fault> year = s.Days.Count == 0 || Math.Abs(days - 365) <= ToleranceDays ? [] :
        [
            new Fault(
                "days",
                $"per_year adds up to {Number(Math.Round(days, 6))}, not 365. The day types fill the year in these proportions.",
                "List every day type, including the ordinary day."),
        ];
        return year.Concat(Enumerable.Range(0, s.Days.Count).SelectMany(day => OfOwnDemand(s, day, ScenarioWarnings.About)));
    }

    private static IEnumerable<Fault> DemandFaults(Scenario s)
    {
        FaultList faults = new();
        DemandCheck.Run(s.Demand, s.Road, faults);
        return faults.All;
    }

    /// <summary>What a check of the scenario's demand finds when a day type's own trips and profile replace it.</summary>
    private static IEnumerable<Fault> OfOwnDemand(Scenario s, int index, Func<Scenario, IEnumerable<Fault>> check)
    {
        DayType day = s.Days[index];
        if (day is { Od: null, Profile: null })
        {
            return [];
        }

        string WithDayKeys(string text)
        {
            text = day.Od is null ? text : text.Replace("demand.od", $"days[{index}].od", StringComparison.Ordinal);
            return day.Profile is null ? text
                : text.Replace("demand.profile", $"days[{index}].profile", StringComparison.Ordinal);
        }

        Demand demand = s.Demand with { Od = day.Od ?? s.Demand.Od, Profile = day.Profile ?? s.Demand.Profile };
        HashSet<string> alreadyReported = [.. check(s).Select(fault => fault.Key)];
        return check(s with { Demand = demand })
            .Where(fault => fault.Key.StartsWith("demand.", StringComparison.Ordinal))
            .Where(fault => !alreadyReported.Contains(WithDayKeys(fault.Key)))
            .Select(fault => new Fault(WithDayKeys(fault.Key), WithDayKeys(fault.Cause), WithDayKeys(fault.Remedy)));
    }

    /// <summary>A plan has a column for each day type, and headings are compared by letters and digits alone.</summary>
    private static void Headings(IReadOnlyList<DayType> days, FaultList faults)
    {
        HashSet<string> seen = [""];
        foreach ((int i, DayType day) in days.Index().Where(row => !seen.Add(Fold(row.Item.Id))))
        {
            faults.Add(
                $"days[{i}].id",
                $"id {Quote(day.Id)} does not give a unique column heading in a plan.",
                "Give each day type letters or digits of its own; case and punctuation do not count.");
        }
    }

    private static void Day(string row, DayType day, FaultList faults)
    {
        if (faults.Between($"{row}.per_year", day.PerYear, 0, 366) & faults.Positive($"{row}.spells", day.Spells, 366)
            && day.PerYear > 0 && day.Spells is { } spells && spells > day.PerYear)
        {
            faults.Add(
                $"{row}.spells",
                $"spells is {Number(spells)}, more than per_year ({Number(day.PerYear)}).",
                "Give the number of separate periods of such days: 20 days in four holidays is 4.");
        }

        faults.Positive($"{row}.scale", day.Scale, 1e6, "A day type needs some traffic; 1 keeps the trips as they are.");
        faults.Share($"{row}.ev_share", day.EvShare);
        faults.Between($"{row}.consumption_scale", day.ConsumptionScale, 0.1, 10, "For 20 % more, write 1.2.");
        ScenarioCheck.ServiceLimits($"{row}.limits", day.Limits.TurnedAway, day.Limits.Wait, faults);
    }
}
