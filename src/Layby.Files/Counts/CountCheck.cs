using Layby.Files.Keys;
using Layby.Validation;
using static Layby.Formatting.Spelling;

namespace Layby.Files.Counts;

/// <summary>Checks counts, and the trips estimated from them.</summary>
internal static class CountCheck
{
    /// <summary>The pairs grow with the square of this.</summary>
    public const int MaxPlaces = 1000;

    private const int MaxPosts = 800, MaxRows = 10_000;
    private const double FarKm = 25, MaxLongShare = 0.95;
    private const string Counts = CountKeys.Path, TripKm = CountKeys.TripKm;

    /// <summary>Whether trips can be estimated.</summary>
    public static bool Run(TrafficCount[] counters, double? tripKm, bool hasOd, bool isNetwork, FaultList faults)
    {
        if (hasOd)
        {
            return faults.Add("demand.od", "demand has both od and counts.", "Keep one: counts are for a road with no od.");
        }

        if (isNetwork)
        {
            return faults.Add(Counts, "Counts give trips along one corridor, but road is a network.", "Give demand.od instead.");
        }

        if (tripKm is null)
        {
            faults.Add(
                TripKm, $"{TripKm} is missing.", "Counts do not show how far vehicles go: give the mean km of a trip.");
        }

        faults.Positive(TripKm, tripKm ?? 1, RoadCheck.MaxKm, "Is it in km?");
        if (counters.Length > MaxRows || counters.DistinctBy(counter => counter.Km).Count() > MaxPosts)
        {
            return faults.Add(
                Counts,
                $"{Counts} has over {MaxPosts} km posts or {MaxRows} rows.",
                "Keep one road and one period, with where.");
        }

        foreach ((int i, TrafficCount counter) in counters.Index())
        {
            faults.Between($"{Counts}[{i}].km", counter.Km, -RoadCheck.MaxKm, RoadCheck.MaxKm, RoadCheck.InKm);
            faults.Choice($"{Counts}[{i}].direction", counter.Direction);
            string hint = counter.Count < 0
                ? $"If it means no value, add missing: {Number(counter.Count.Value)} to the table."
                : "";
            faults.Between($"{Counts}[{i}].count", counter.Count, 0, 1e7, hint);
        }

        if (counters.All(counter => counter.Count is null))
        {
            faults.Add(
                Counts,
                $"No row of {Counts} has a count.",
                "Give that column the heading count, or write {file: …, columns: {count: HEADING}}.");
        }

        return faults.All.Count == 0;
    }

    public static void Run(LongTrips trips, double? tripKm, FaultList faults)
    {
        faults.Between($"{CountKeys.Long}.share", trips.Share, 0, MaxLongShare, "For 30 % write 0.3.");
        if (faults.Positive($"{CountKeys.Long}.mean_km", trips.MeanKm, RoadCheck.MaxKm, "Is it in km?") && trips.MeanKm < tripKm)
        {
            faults.Add(
                $"{CountKeys.Long}.mean_km",
                $"The long trips ({Number(trips.MeanKm)} km) are shorter than the others ({Number(tripKm.Value)} km).",
                "Give the mean of the short trips as mean_trip_km.");
        }
    }

    public static IEnumerable<Fault> FarSites(Site[] sites, double[] counterKm)
    {
        (double first, double last) = (counterKm.Min(), counterKm.Max());
        double marginKm = Math.Max(FarKm, (last - first) / 4);
        var far = sites.Index().Where(row => row.Item.Km < first - marginKm || row.Item.Km > last + marginKm);
        return far.Take(1).Select(row => new Fault(
            $"sites[{row.Index}].km",
            $"{Quote(row.Item.Id)} is far from the counters (km {Number(first)} to {Number(last)}). " +
            "The road is extended to it, with the traffic of the nearest counter.",
            "Do the sites and the counters use the same km posts?"));
    }

    public static IEnumerable<Fault> Warnings(TrafficCount[] counters, CountFit fit)
    {
        HashSet<int> used = [.. fit.Counts.Select(count => count.Row)];
        var unused = counters.Index().Where(row => !used.Contains(row.Index)).ToLookup(row => row.Item.Count is null);
        foreach (var rows in unused)
        {
            string posts = List(rows.Select(row => Number(row.Item.Km)).Distinct());
            yield return new Fault(
                $"{Counts}[{rows.First().Index}]",
                rows.Key
                    ? $"Counts with no value are left out, at km {posts}."
                    : $"Counts off the road are left out, at km {posts}.",
                rows.Key ? "Traffic there follows the counters on either side." : "To use them, extend road.interchanges.");
        }

        if (fit.Counts.DistinctBy(count => count.Counter.Direction).ToArray() is [{ Counter.Direction: not Direction.Both } only])
        {
            yield return new Fault(
                $"{Counts}[{only.Row}]",
                "Every count is of one direction, so the other has no traffic.",
                "Add its counts, or leave direction out for counts of both ways together.");
        }

        if (fit.WorstError > CountFit.Tolerance)
        {
            FittedCount worst = fit.Worst;
            int poor = fit.Counts.Count(count => Math.Abs(count.Error) > CountFit.Tolerance);
            yield return new Fault(
                $"{Counts}[{worst.Row}]",
                $"The estimated trips fit the counts poorly: {poor} of {fit.Counts.Count} differ by over " +
                $"{Number(100 * CountFit.Tolerance)} %. The worst, at km {Number(worst.Counter.Km)}, " +
                $"is {Number(Math.Round(worst.Count))} against an estimate of {Number(Math.Round(worst.Estimate))}.",
                "Counts with no interchange between them must agree: add one, or keep one road, class and year with where.");
        }

        if (Math.Abs((fit.MeanTripKm / fit.WantedTripKm) - 1) > CountFit.Tolerance)
        {
            bool tooLong = fit.MeanTripKm < fit.WantedTripKm;
            yield return new Fault(
                TripKm,
                $"No trips that fit the counts have a mean of {Number(fit.WantedTripKm)} km. " +
                $"The {(tooLong ? "longest" : "shortest")} possible is {Number(Math.Round(fit.MeanTripKm, 1))} km, and is used.",
                tooLong
                    ? "Give the mean of the short trips here, and the others as demand.long_trips."
                    : "Give more interchanges, or a longer mean.");
        }
    }
}
