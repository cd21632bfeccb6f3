using Layby.Files.Binding;
using Layby.Files.Tables;

namespace Layby.Files.Keys;

/// <summary>The columns of <c>demand.counts</c>.</summary>
internal static class CountKeys
{
    public const string Path = "demand.counts", TripKm = "demand.mean_trip_km";

    public static TableKind Counts { get; } = new(new KeySection<TrafficCount>(() => new(0))
        .Required("km", c => c.Km, "The counter's km post.", dashIsBlank: true)
        .Optional("count", c => c.Count, "The vehicles that pass it in a day.")
        .Optional("direction", c => c.Direction, "The traffic that it counts, by the way its km posts run.")
        .Optional("name", c => c.Name, "A name for reports."))
    { HasKmPosts = true, Averaged = "count" };
}
