using Layby.Files.Documents;
using Layby.Numerics;
using Layby.Validation;
using MathNet.Numerics.Statistics;

namespace Layby.Files.Imports;

/// <summary>A day type, with its mean vehicles in each hour.</summary>
internal sealed record CountedDay(string Id, int PerYear, double[] Profile)
{
    public double Vehicles => Profile.Sum();
}

/// <summary>A year of hourly counts as a few day types, which add up to the year's traffic.</summary>
internal sealed class CountedYear
{
    public const string DesignId = "design";

    private const int MinDays = 10;

    private static readonly string[] DayTypeIds = ["weekday", "saturday", "sunday"];

    public CountedYear(HourlyCounts counts, int designRank, SourceLocation file)
    {
        var byHour = counts.Hours.ToLookup(hour => hour.Start.Hour, hour => hour.Count);
        if (byHour.Count < Day.Hours)
        {
            throw file.Refuse(
                $"These hours are never counted in full: {string.Join(", ", AllHours.Where(h => !byHour.Contains(h)))}.",
                "Give counts for all 24 hours of the day.");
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

        // Each hour of each day type has its own mean, so that gaps at night or at weekends bias nothing.
        DateTime designDate = DesignHour.Start.Date;
        var others = counts.Hours.Where(hour => hour.Start.Date != designDate)
            .ToLookup(hour => (DayTypeOf(hour.Start), hour.Start.Hour), hour => hour.Count);
        DateTime[] dates = [.. Enumerable.Range(0, (counts.End - counts.Start).Days).Select(day => counts.Start.AddDays(day))];
        List<CountedDay> days =
        [
            .. DayTypeIds.Select(type => new CountedDay(
                type,
                dates.Count(date => date != designDate && DayTypeOf(date) == type),
                [.. AllHours.Select(h => (others.Contains((type, h)) ? others[(type, h)] : byHour[h]).Average())])),
        ];
        TypesWithGaps = [.. DayTypeIds.Where(type => AllHours.Any(h => !others.Contains((type, h))))];
        days.Add(DesignDay(
            counts.Hours.Where(hour => hour.Start.Date == designDate).ToDictionary(hour => hour.Start.Hour, hour => hour.Count),
            days.Single(day => day.Id == DayTypeOf(designDate)).Profile));
        Days = days;
        DesignHoursFilled = Day.Hours - counts.Hours.Count(hour => hour.Start.Date == designDate);
        DayCv = Spread(counts.Hours.Where(hour => hour.Start.Date != designDate));
        Mean = new("mean", dates.Length, [.. AllHours.Select(h => days.Sum(day => day.PerYear * day.Profile[h]) / dates.Length)]);
    }

    public IReadOnlyList<CountedDay> Days { get; }

    public CountedDay Mean { get; }

    public (DateTime Start, double Count) DesignHour { get; }

    /// <summary>How the days of one type vary beyond chance; null if too few were counted in full.</summary>
    public double? DayCv { get; }

    public int DesignHoursFilled { get; }

    /// <summary>The day types with an hour that was never counted. That hour takes the mean of all days.</summary>
    public IReadOnlyList<string> TypesWithGaps { get; }

    private static IEnumerable<int> AllHours => Enumerable.Range(0, Day.Hours);

    private static string DayTypeOf(DateTime time) =>
        DayTypeIds[time.DayOfWeek switch { DayOfWeek.Saturday => 1, DayOfWeek.Sunday => 2, _ => 0 }];

    /// <summary>A day of zeros is a broken counter. Chance alone would give a count a variance equal to its mean.</summary>
    private static double? Spread(IEnumerable<(DateTime Start, double Count)> hours)
    {
        double[][] types =
        [
            .. from date in hours.GroupBy(hour => hour.Start.Date, hour => hour.Count)
               where date.Count() == Day.Hours && date.Sum() > 0
               group date.Sum() by DayTypeOf(date.Key) into totals
               where totals.Count() > 1
               select totals.ToArray(),
        ];
        int degrees = types.Sum(totals => totals.Length - 1);
        double squares = types.Sum(totals =>
            (totals.Length - 1) * (totals.Variance() - totals.Mean()) / Math.Pow(totals.Mean(), 2));
        return degrees < MinDays ? null : Math.Min(DemandCheck.MaxDayCv, Math.Sqrt(Math.Max(0, squares / degrees)));
    }

    /// <summary>A missing hour takes the count of its day type, scaled by the same ratio as the other hours.</summary>
    private static CountedDay DesignDay(Dictionary<int, double> counted, double[] typeProfile)
    {
        double typeVehicles = counted.Keys.Sum(h => typeProfile[h]);
        double ratio = typeVehicles > 0 ? counted.Values.Sum() / typeVehicles : 1;
        return new CountedDay(DesignId, 1, [.. AllHours.Select(h => counted.GetValueOrDefault(h, ratio * typeProfile[h]))]);
    }
}
