using Layby.Files.Binding;
using Layby.Files.Tables;

namespace Layby.Files.Keys;

/// <summary>The columns of <c>demand.counts</c>, and the keys that go with it.</summary>
internal static class CountKeys
{
    public const string Path = "demand.counts", TripKm = "demand.mean_trip_km", Long = "demand.long_trips";

    public static TableKind Counts { get; } = new(new KeySection<TrafficCount>(() => new(0))
        .Required("km", c => c.Km, "The counter's km post.", dashIsBlank: true)
        .Optional("count", c => c.Count, "The vehicles that pass it in a day.")
        .Optional("direction", c => c.Direction, "The traffic that it counts, by the way its km posts run.")
        .Optional("name", c => c.Name, "A name for reports."))
    { HasKmPosts = true, Averaged = "count" };

    public static KeySection LongTrips { get; } = new KeySection<LongTrips>(() => new(0, 0))
        .Required("mean_km", t => t.MeanKm, "Their mean length.")
        .Required("share", t => t.Share, "Their share of the traffic away from its short peaks, from 0 to 1.");
}
