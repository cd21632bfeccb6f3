using Layby.Validation;

namespace Layby.Fluid.Drivers;

/// <summary>
/// On a large network, one slice of a journey's cars stands for a run of its neighbours. Each is picked with a chance in
/// proportion to its size, so no figure is biased, and each journey keeps exactly its trips. See docs/model.md, "Shortcuts".
/// </summary>
internal sealed class SliceSample
{
    // In waypoints, counted once for each vehicle class.
    private const int MostUnsampled = 10_000;

    // Over all journeys and classes. Rounding up adds about one for each.
    private const int Runs = 40_000;

    private readonly double _runsPerRoot;

    private SliceSample(double runsPerRoot) => _runsPerRoot = runsPerRoot;

    /// <summary>Null where every slice is followed.</summary>
    public static SliceSample? For(Scenario scenario, DestinationRoutes[] destinations)
    {
        double waypoints = destinations.Sum(to => (double)to.Waypoints.All.Count * to.Journeys[0].Journey.Group.Vehicles.Count);
        IEnumerable<double> trips =
            from to in destinations
            from each in to.Journeys
            from vehicle in each.Journey.Group.Vehicles
            select each.Journey.Trips * each.Journey.Group.ShareOf(vehicle);
        return scenario.Method.Shortcuts && waypoints > MostUnsampled
            ? new SliceSample(Runs / Math.Max(1e-100, trips.Sum(Math.Sqrt)))
            : null;
    }

    /// <param name="slices">Neighbouring slices of one journey, which all stop or all drive through.</param>
    /// <param name="trips">The whole journey's.</param>
    /// <param name="picks">The runs sampled before these, which spreads the picks evenly.</param>
    public List<SocSlice> Of(ReadOnlySpan<SocSlice> slices, double trips, ref int picks)
    {
        (double all, double left) = (0, 0);
        for (int i = 0; i < slices.Length; i++)
        {
            (all, left) = (all + slices[i].Share, left + Size(slices, i));
        }

        // A run's error falls faster than its size, so the best number of runs grows as the root of the trips.
        int runsLeft = (int)Math.Clamp(Math.Ceiling(_runsPerRoot * Math.Sqrt(trips * all)), 1, slices.Length);
        List<SocSlice> sample = [];
        for (int first = 0, end; first < slices.Length; first = end, runsLeft--)
        {
            (double share, double size, double most) = (slices[first].Share, Size(slices, first), left / runsLeft);
            for (end = first + 1; end < slices.Length && (runsLeft <= 1 || size + (Size(slices, end) / 2) < most); end++)
            {
                (share, size) = (share + slices[end].Share, size + Size(slices, end));
            }

            int picked = first;
            for (double before = share * MemoryLimit.LowDiscrepancy(++picks); picked + 1 < end && before >= slices[picked].Share;)
            {
                before -= slices[picked++].Share;
            }

            sample.Add(slices[picked] with { Share = share });
            left -= size;
        }

        return sample;
    }

    /// <summary>
    /// The emptiest cars have the fewest sites in reach and differ most in cost, so their runs are the shortest.
    /// </summary>
    private static double Size(ReadOnlySpan<SocSlice> slices, int index) => slices[index].Share / Math.Sqrt(index + 1);
}
