using Layby.Network;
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

    private static readonly int Runs = int.Parse(Environment.GetEnvironmentVariable("RUNS") ?? "40000");

    private readonly double _runsPerRoot;

    private SliceSample(double runsPerRoot) => _runsPerRoot = runsPerRoot;

    /// <summary>Null where every slice is followed.</summary>
    public static SliceSample? For(Scenario scenario, DestinationRoutes[] destinations)
    {
        double waypoints = destinations.Sum(to => (double)to.Waypoints.All.Count * to.Journeys[0].Journey.Group.Vehicles.Count);
        return !scenario.Method.Shortcuts || waypoints <= MostUnsampled ? null : new SliceSample(
            Runs / destinations.SelectMany(to => to.Journeys, (_, each) => each.Journey)
                .Sum(journey => journey.Group.Vehicles.Sum(vehicle => Math.Sqrt(journey.Trips * journey.Group.ShareOf(vehicle)))));
    }

    /// <param name="slices">Neighbouring slices of one journey, which all stop or all drive through.</param>
    /// <param name="trips">The whole journey's.</param>
    /// <param name="picks">The runs sampled before these, which spreads the picks evenly.</param>
    public List<SocSlice> Of(ReadOnlySpan<SocSlice> slices, double trips, ref int picks)
    {
        double left = 0;
        foreach (SocSlice slice in slices)
        {
            left += slice.Share;
        }

        // A run's error falls faster than its size, so the best number of runs grows as the root of the trips.
        int runsLeft = (int)Math.Min(slices.Length, Math.Ceiling(_runsPerRoot * Math.Sqrt(trips * left)));
        List<SocSlice> sample = [];
        for (int first = 0, end; first < slices.Length; first = end, runsLeft--)
        {
            double share = slices[first].Share;
            for (end = first + 1; end < slices.Length && (runsLeft <= 1 || share + (slices[end].Share / 2) < left / runsLeft); end++)
            {
                share += slices[end].Share;
            }

            int picked = first;
            for (double before = share * MemoryLimit.LowDiscrepancy(++picks); picked + 1 < end && before >= slices[picked].Share;)
            {
                before -= slices[picked++].Share;
            }

            sample.Add(slices[picked] with { Share = share });
            left -= share;
        }

        return sample;
    }
}
