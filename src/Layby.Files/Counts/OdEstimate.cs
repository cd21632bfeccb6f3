using Layby.Files.Keys;

namespace Layby.Files.Counts;

/// <summary>Trips between a corridor's interchanges, estimated from counts and a mean trip length.</summary>
internal sealed class OdEstimate
{
    /// <summary>Pairs under this share of the heaviest flow are merged with their neighbours: each costs time to plan.</summary>
    private const double MinShare = 1e-7;

    private readonly double[] postsKm;
    private readonly double[] increasing, decreasing;

    /// <summary>The posts rise, and each counter has a count and lies between the first and the last.</summary>
    public OdEstimate(double[] postsKm, IReadOnlyList<TrafficCount> counters, double meanTripKm)
    {
        this.postsKm = postsKm;
        (double[] upFlows, double[] downFlows) = StretchFlows.Of(postsKm, counters);
        MaxEntropyTrips up = new(postsKm, upFlows), down = new([.. postsKm.Reverse()], [.. downFlows.Reverse()]);

        // The flows fix the vehicle-km, so the mean length fixes the number of trips.
        double turnover = Turnover(rate => up.Trips(rate) + down.Trips(rate), (up.VehicleKm + down.VehicleKm) / meanTripKm);
        double minTrips = MinShare * Math.Max(upFlows.Max(), downFlows.Max());
        int last = postsKm.Length - 1;
        Pairs =
        [
            .. up.Pairs(turnover, minTrips),
            .. down.Pairs(turnover, minTrips).Select(pair => (last - pair.From, last - pair.To, pair.Trips)),
        ];
        increasing = LinkFlows(Pairs.Where(pair => pair.From < pair.To));
        decreasing = LinkFlows(Pairs.Where(pair => pair.From > pair.To).Select(pair => (pair.To, pair.From, pair.Trips)));
    }

    /// <summary>Each end is an index of the posts.</summary>
    public IReadOnlyList<(int From, int To, double Trips)> Pairs { get; }

    public double MeanTripKm =>
        Pairs.Sum(pair => pair.Trips * Math.Abs(postsKm[pair.To] - postsKm[pair.From])) / Pairs.Sum(pair => pair.Trips);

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
