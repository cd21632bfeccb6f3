namespace Layby.Files.Counts;

/// <summary>The maximum-entropy trips that give one direction's flows.</summary>
/// <remarks>
/// With every stretch's flow and the number of trips fixed, entropy is greatest at T(i, j) = r² w(i) w(j) x(i) … x(j - 1):
/// a factor x for each stretch driven, and a prior weight w for each end. On a line that needs no iteration, because it
/// makes joining × leaving / staying = (r w)² at each interchange, a quadratic in those who stay. With w = the km that the
/// interchange serves × √flow, r is the share of the traffic that changes in a km of level road.
/// </remarks>
/// <param name="postsKm">The interchanges, in the order in which they are passed.</param>
/// <param name="flows">The traffic on the stretch after each but the last.</param>
/// <param name="goesOn">Whether the trips that join or leave at each start or end beyond the road.</param>
internal sealed class MaxEntropyTrips(double[] postsKm, double[] flows, bool[] goesOn)
{
    /// <summary>Each half of a stretch belongs to the nearer interchange, and counts only if trips start and end there.</summary>
    public double VehicleKm => flows.Select((flow, k) =>
        flow * Math.Abs(postsKm[k + 1] - postsKm[k]) * ((goesOn[k] ? 0 : 0.5) + (goesOn[k + 1] ? 0 : 0.5))).Sum();

    /// <summary>Half the trips that start on the road, and half those that end on it.</summary>
    public double Trips(double turnoverPerKm) => flows.Select((flow, k) =>
        (goesOn[k] ? 0 : flow - Staying(k, turnoverPerKm))
        + (goesOn[k + 1] ? 0 : flow - Staying(k + 1, turnoverPerKm))).Sum() / 2;

    /// <summary>Each pair, by position along the road. A remainder under <paramref name="minTrips"/> leaves at once.</summary>
    public IEnumerable<(int From, int To, double Trips)> Pairs(double turnoverPerKm, double minTrips)
    {
        double[] staying = [.. Enumerable.Range(0, postsKm.Length).Select(k => Staying(k, turnoverPerKm))];
        for (int from = 0; from < flows.Length; from++)
        {
            double onRoad = flows[from] - staying[from];
            for (int to = from + 1; onRoad > 0; to++)
            {
                double continuing = onRoad * staying[to] / flows[to - 1];
                continuing = continuing < minTrips ? 0 : continuing;
                if (onRoad - continuing >= minTrips || continuing == 0)
                {
                    yield return (from, to, onRoad - continuing);
                    onRoad = continuing;
                }
            }
        }
    }

    /// <summary>The vehicles that drive past an interchange.</summary>
    private double Staying(int k, double turnoverPerKm)
    {
        if (k == 0 || k == flows.Length || flows[k - 1] == 0 || flows[k] == 0)
        {
            return 0;
        }

        (double before, double after) = (flows[k - 1], flows[k]);
        double turnover = turnoverPerKm * Math.Abs(postsKm[k + 1] - postsKm[k - 1]) / 2;
        double c = turnover * turnover * (before + after) / 2;

        // The smaller root of (before - t)(after - t) = c t, in the form that loses no digits.
        double root = Math.Sqrt(((before - after) * (before - after)) + (c * (c + (2 * (before + after)))));
        return Math.Min(Math.Min(before, after), 2 * before * after / (before + after + c + root));
    }
}
