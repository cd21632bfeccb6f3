using Layby.Scenarios;

namespace Layby.Roads;

/// <summary>A way from one place to another.</summary>
/// <param name="Segments">Its segments, in driving order.</param>
/// <param name="PathSize">Its weight in route choice: 1, less what it shares with the pair's other routes.</param>
internal sealed record Route(int[] Segments, double PathSize = 1);

/// <summary>A day's trips by all vehicles between two places, and their routes, the quickest first.</summary>
internal sealed record Journey(int Origin, int Destination, double Trips, Route[] Routes)
{
    /// <summary>When they start. Journeys with no hours of their own share one instance.</summary>
    public required DepartureProfile Profile { get; init; }
}
