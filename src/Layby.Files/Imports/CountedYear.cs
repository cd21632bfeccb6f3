using Layby.Files.Documents;
using Layby.Numerics;

namespace Layby.Files.Imports;

/// <summary>A kind of day, with its mean vehicles in each hour.</summary>
internal sealed record CountedDay(string Id, int PerYear, double[] Profile)
{
    public double Vehicles => Profile.Sum();
}

/// <summary>A year of hourly counts as a few kinds of day, which add up to the year's traffic.</summary>
internal sealed class CountedYear
{
    public const string DesignId = "design";

    private static readonly string[] Kinds = ["weekday", "saturday", "sunday"];

    public CountedYear(HourlyCounts counts, int designRank, SourceLocation file)
    {
        var byHour = counts.Hours.ToLookup(hour => hour.Start.Hour, hour => hour.Count);
        if (byHour.Count < Day.Hours)
        {
            throw file.Refuse(
                $"These hours are never counted in full: {string.Join(", ", AllHours.Where(h => !byHour.Contains(h)))}.",
                "Give counts that go round the clock.");
        }

        if (designRank > counts.Hours.Count)
        {
            throw file.Refuse(
                $"Only {counts.Hours.Count} hours are counted, so none ranks {designRank}.",
                "Give more counts, or a smaller --design-hour.");
        }

        DesignHour = counts.Hours.OrderByDescending(hour => hour.Count).ElementAt(designRank - 1);
        if (DesignHour.Count == 0)
        {
            throw file.Refuse(
                $"Fewer than {designRank} hours have any traffic.", "Name the right column with --column count=HEADING.");
        }

        // Each hour of each kind of day has its own mean, so that gaps at night or at weekends bias nothing.
        DateTime designDate = DesignHour.Start.Date;
        var others = counts.Hours.Where(hour => hour.Start.Date != designDate)
            .ToLookup(hour => (Kind(hour.Start), hour.Start.Hour), hour => hour.Count);
        DateTime[] dates = [.. Enumerable.Range(0, (counts.End - counts.Start).Days).Select(day => counts.Start.AddDays(day))];
        List<CountedDay> days =
        [
            .. Kinds.Select(kind => new CountedDay(
                kind,
                dates.Count(date => date != designDate && Kind(date) == kind),
                [.. AllHours.Select(h => (others.Contains((kind, h)) ? others[(kind, h)] : byHour[h]).Average())])),
        ];
        Borrowing = [.. Kinds.Where(kind => AllHours.Any(h => !others.Contains((kind, h))))];
        days.Add(DesignDay(
            counts.Hours.Where(hour => hour.Start.Date == designDate).ToDictionary(hour => hour.Start.Hour, hour => hour.Count),
            days.Single(day => day.Id == Kind(designDate)).Profile));
        Days = days;
        DesignHoursFilled = Day.Hours - counts.Hours.Count(hour => hour.Start.Date == designDate);
        Mean = new("mean", dates.Length, [.. AllHours.Select(h => days.Sum(day => day.PerYear * day.Profile[h]) / dates.Length)]);
    }

    public IReadOnlyList<CountedDay> Days { get; }

    public CountedDay Mean { get; }

    public (DateTime Start, double Count) DesignHour { get; }

    public int DesignHoursFilled { get; }

    /// <summary>The kinds of day with an hour that was never counted, for which the mean of all days stands in.</summary>
    public IReadOnlyList<string> Borrowing { get; }

    private static IEnumerable<int> AllHours => Enumerable.Range(0, Day.Hours);

    private static string Kind(DateTime time) =>
        Kinds[time.DayOfWeek switch { DayOfWeek.Saturday => 1, DayOfWeek.Sunday => 2, _ => 0 }];

    /// <summary>An hour that it lacks is that of its kind of day, raised as its other hours are.</summary>
    private static CountedDay DesignDay(Dictionary<int, double> counted, double[] usual)
    {
        double usualVehicles = counted.Keys.Sum(h => usual[h]);
        double ratio = usualVehicles > 0 ? counted.Values.Sum() / usualVehicles : 1;
        return new CountedDay(DesignId, 1, [.. AllHours.Select(h => counted.GetValueOrDefault(h, ratio * usual[h]))]);
    }
}
