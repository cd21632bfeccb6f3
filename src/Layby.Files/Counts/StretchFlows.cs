using Layby.Files.Keys;

namespace Layby.Files.Counts;

/// <summary>The traffic on each stretch between neighbouring interchanges, from the counts.</summary>
internal static class StretchFlows
{
    /// <summary>A counter at an interchange counts the stretch that starts there, or else the road's last.</summary>
    public static int StretchAt(double[] postsKm, double km)
    {
        int found = Array.BinarySearch(postsKm, km);
        return Math.Min(found >= 0 ? found : ~found - 1, postsKm.Length - 2);
    }

    /// <summary>
    /// Counts on one stretch are averaged. A count of both ways gives what a count of one way leaves, or else half to each.
    /// </summary>
    public static (double[] Increasing, double[] Decreasing) Of(double[] postsKm, IEnumerable<TrafficCount> counters)
    {
        var byStretch =
            counters.ToLookup(counter => (StretchAt(postsKm, counter.Km), counter.Direction), counter => counter.Count);
        double?[] increasing = new double?[postsKm.Length - 1], decreasing = new double?[postsKm.Length - 1];
        for (int k = 0; k < increasing.Length; k++)
        {
            double? up = byStretch[(k, Direction.Increasing)].Average();
            double? down = byStretch[(k, Direction.Decreasing)].Average();
            double? both = byStretch[(k, Direction.Both)].Average();
            increasing[k] = up ?? both - down ?? both / 2;
            decreasing[k] = down ?? both - up ?? both / 2;
        }

        return (Interpolated(increasing, postsKm), Interpolated(decreasing, postsKm));
    }

    /// <summary>Linear between the counted stretches, and constant beyond them.</summary>
    private static double[] Interpolated(double?[] flows, double[] postsKm)
    {
        int[] counted = [.. Enumerable.Range(0, flows.Length).Where(k => flows[k] is not null)];
        double[] filled = new double[flows.Length];
        for (int k = 0; k < flows.Length && counted.Length > 0; k++)
        {
            int found = Array.BinarySearch(counted, k);
            int before = found >= 0 ? k : counted[Math.Max(0, ~found - 1)];
            int after = found >= 0 ? k : counted[Math.Min(counted.Length - 1, ~found)];
            double fraction = before == after ? 0 : (Middle(k) - Middle(before)) / (Middle(after) - Middle(before));
            filled[k] = double.Lerp(Math.Max(0, flows[before] ?? 0), Math.Max(0, flows[after] ?? 0), fraction);
        }

        return filled;

        double Middle(int k) => (postsKm[k] + postsKm[k + 1]) / 2;
    }
}
