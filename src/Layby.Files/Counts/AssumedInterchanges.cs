namespace Layby.Files.Counts;

/// <summary>Generates interchanges for a road of which only the counters are known.</summary>
internal static class AssumedInterchanges
{
    /// <summary>
    /// Where the whole of long trips is modelled, zones are as close as for this mean trip. Further apart, they would favour
    /// the sites that happen to lie one charge from them.
    /// </summary>
    public const double FineTripKm = 60;

    /// <summary>Trips are whole stretches long, so a stretch must be much shorter than the mean trip.</summary>
    private const int StretchesPerTrip = 3;

    /// <summary>A very short mean trip adds no more zones than this to those between the counters.</summary>
    private const int MaxAdded = 400;

    /// <summary>The km posts of the road's ends, and of at least one zone between each two counters.</summary>
    public static double[] Between(IEnumerable<double> counterKm, double firstKm, double lastKm, double meanTripKm)
    {
        HashSet<double> counted = [.. counterKm];
        double[] posts = [.. counted.Union([firstKm, lastKm]).Order()];
        double maxStretchKm = Math.Max(meanTripKm / StretchesPerTrip, (lastKm - firstKm) / MaxAdded);
        List<double> zones = [firstKm];
        foreach ((double from, double to) in posts.Zip(posts.Skip(1)))
        {
            if (to - from > maxStretchKm / 2 || (counted.Contains(from) && counted.Contains(to)))
            {
                int parts = (int)Math.Ceiling((to - from) / maxStretchKm);
                double partKm = (to - from) / parts;
                zones.AddRange(Enumerable.Range(0, parts).Select(i => Rounded(from + ((i + 0.5) * partKm), partKm / 20)));
            }
        }

        return [.. zones.Append(lastKm).Distinct()];
    }

    /// <summary>A zone is named by its km post, so that has as few decimals as possible.</summary>
    private static double Rounded(double km, double withinKm) =>
        Enumerable.Range(0, 10).Select(digits => Math.Round(km, digits)).FirstOrDefault(r => Math.Abs(r - km) <= withinKm, km);
}
