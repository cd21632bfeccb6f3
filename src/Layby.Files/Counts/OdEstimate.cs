using Layby.Files.Keys;

namespace Layby.Files.Counts;

/// <summary>Trips between a corridor's interchanges, estimated from counts and the mean lengths of trips.</summary>
internal sealed class OdEstimate
{
    /// <summary>Pairs under this share of the heaviest flow are merged with their neighbours: each costs time to plan.</summary>
    private const double MinShare = 1e-7;

    private readonly double[] postsKm;
    private readonly double[] increasing, decreasing;

    /// <summary>The posts rise, and each counter has a count and lies between the first and the last.</summary>
    public OdEstimate(double[] postsKm, IReadOnlyList<TrafficCount> counters, double meanTripKm)
        : this(postsKm, new bool[postsKm.Length], counters, meanTripKm, null)
    {
    }

    /// <param name="postsKm">The interchanges.</param>
    /// <param name="goesOn">Whether trips drive beyond each.</param>
    /// <param name="counters">The counts.</param>
    /// <param name="meanTripKm">The mean length of all but the long trips.</param>
    /// <param name="longTrips">Null if all trips are of one kind.</param>
    public OdEstimate(
        double[] postsKm, bool[] goesOn, IReadOnlyList<TrafficCount> counters, double meanTripKm, LongTrips? longTrips)
    {
        this.postsKm = postsKm;
        (double[] up, double[] down) = StretchFlows.Of(postsKm, counters);
        double minTrips = MinShare * Math.Max(up.Max(), down.Max());
        (double[] longUp, double[] longDown) = (LongFlows(up, longTrips), LongFlows(down, longTrips));
        static double[] Less(double[] flows, double[] part) => [.. flows.Zip(part, (all, own) => all - own)];
        (ShortPairs, MeanTripKm) = Estimate(Less(up, longUp), Less(down, longDown), goesOn, meanTripKm, minTrips);
        Pairs = longTrips is { Share: > 0 }
            ? [.. ShortPairs, .. Estimate(longUp, longDown, goesOn, longTrips.MeanKm, minTrips).Pairs]
            : ShortPairs;
        increasing = LinkFlows(Pairs.Where(pair => pair.From < pair.To));
        decreasing = LinkFlows(Pairs.Where(pair => pair.From > pair.To).Select(pair => (pair.To, pair.From, pair.Trips)));
    }

    /// <summary>Each end is an index of the posts. The long trips come last.</summary>
    public IReadOnlyList<(int From, int To, double Trips)> Pairs { get; }

    /// <summary>All but the long trips.</summary>
    public IReadOnlyList<(int From, int To, double Trips)> ShortPairs { get; }

    /// <summary>Of those: the km that they drive on the road, over the trips that start and end on it.</summary>
    public double MeanTripKm { get; }

    public double Passing(TrafficCount counter)
    {
        int k = StretchFlows.StretchAt(postsKm, counter.Km);
        return (counter.Direction == Direction.Decreasing ? 0 : increasing[k])
            + (counter.Direction == Direction.Increasing ? 0 : decreasing[k]);
    }

    /// <summary>Trips rise with turnover. A target outside the range gives the nearer end of the range.</summary>
    private static double Turnover(Func<double, double> trips, double targetTrips)
    {
        (double low, double high) = (1e-12, 1e6);
        for (int i = 0; i < 60; i++)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = trips(middle) < targetTrips ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>
    /// Long trips cannot make a short peak, as at a city, but they can make a step, as where two motorways meet. So they are a
    /// share of the highest flow that lasts for half their mean length, or for the whole road if that is shorter.
    /// </summary>
    private double[] LongFlows(double[] flows, LongTrips? trips)
    {
        double[] lasting = new double[flows.Length];
        double spanKm = Math.Min((trips?.MeanKm ?? 0) / 2, postsKm[^1] - postsKm[0]) - 1e-9;
        for (int first = 0; trips is not null && postsKm[^1] - postsKm[first] >= spanKm && first < flows.Length; first++)
        {
            int end = Array.FindIndex(postsKm, first + 1, km => km - postsKm[first] >= spanKm);
            double least = flows[first..end].Min();
            for (int k = first; k < end; k++)
            {
                lasting[k] = Math.Max(lasting[k], trips.Share * least);
            }
        }

        return lasting;
    }

    private ((int From, int To, double Trips)[] Pairs, double MeanKm) Estimate(
        double[] upFlows, double[] downFlows, bool[] goesOn, double meanKm, double minTrips)
    {
        MaxEntropyTrips up = new(postsKm, upFlows, goesOn);
        MaxEntropyTrips down = new([.. postsKm.Reverse()], [.. downFlows.Reverse()], [.. goesOn.Reverse()]);

        // The flows fix the vehicle-km, so the mean length fixes the number of trips.
        double Trips(double rate) => up.Trips(rate) + down.Trips(rate);
        double vehicleKm = up.VehicleKm + down.VehicleKm, turnover = Turnover(Trips, vehicleKm / meanKm);
        int last = postsKm.Length - 1;
        (int, int, double)[] pairs =
        [
            .. up.Pairs(turnover, minTrips),
            .. down.Pairs(turnover, minTrips).Select(pair => (last - pair.From, last - pair.To, pair.Trips)),
        ];
        return (pairs, Trips(turnover) > 0 ? vehicleKm / Trips(turnover) : meanKm);
    }

    /// <summary>The flows that the final pairs give. The fit is measured on these, not on the flows from the counts.</summary>
    private double[] LinkFlows(IEnumerable<(int Low, int High, double Trips)> pairs)
    {
        double[] flows = new double[postsKm.Length];
        foreach ((int low, int high, double trips) in pairs)
        {
            flows[low] += trips;
            flows[high] -= trips;
        }

        for (int k = 1; k < flows.Length; k++)
        {
            flows[k] = Math.Max(0, flows[k] + flows[k - 1]);
        }

        return flows;
    }
}
