using Layby.Network;

namespace Layby.Fluid.Drivers;

/// <summary>Where a car goes if it drives on, and the anxiety that accrues on the way.</summary>
/// <param name="To">A cohort or a choice further on; or <see cref="Exit"/> or <see cref="Nowhere"/>.</param>
/// <param name="AnxietyMin">Anxiety × minutes.</param>
internal readonly record struct OnwardDrive(int To, double AnxietyMin)
{
    /// <summary>It leaves the road with enough charge.</summary>
    public const int Exit = -1;

    /// <summary>Nothing is in reach.</summary>
    public const int Nowhere = -2;

    public static OnwardDrive Stranded => new(Nowhere, 0);
}

/// <summary>A time on a new fixed charger, on an existing one, and on a mobile unit.</summary>
internal readonly record struct MinutesByUnitType(double New, double Old, double Mobile)
{
    public MinutesByUnitType Plus(in MinutesByUnitType other, double times) =>
        new(New + (times * other.New), Old + (times * other.Old), Mobile + (times * other.Mobile));
}

/// <summary>Cars at one waypoint that have about the same charge, and exactly the same sites in reach.</summary>
/// <param name="Onward">What driving on leads to.</param>
/// <param name="ChargedAt">The site where they last charged, or −1.</param>
/// <param name="MayStop">Whether a stop here is offered, and leads anywhere.</param>
/// <param name="Anxiety">Their anxiety while waiting here.</param>
/// <param name="EnergyKwh">What a stop here gives each.</param>
/// <param name="Minutes">How long it takes.</param>
internal readonly record struct Cohort(
    OnwardDrive Onward, int ChargedAt, bool MayStop, double Anxiety, double EnergyKwh, MinutesByUnitType Minutes)
{
    /// <summary>Anxiety × minutes on the way from the route to a site that stands off it.</summary>
    public double ToSiteAnxietyMin { get; init; }

    /// <summary>Where those that are turned away go. After a side trip they have less charge than those that drove on.</summary>
    public OnwardDrive Refused { get; init; }
}

/// <summary>A waypoint's cohorts, and where a car goes after charging there.</summary>
internal readonly record struct WaypointCohorts(
    int Site, int FirstCohort, int EndCohort, OnwardDrive Charged, double SideTripMin);

/// <summary>One route open to a group of trips.</summary>
/// <param name="Approach">The route, among its tree's approaches.</param>
/// <param name="Onward">Its first cohort.</param>
/// <param name="ExtraMin">Driving beyond the quickest route.</param>
/// <param name="Disutility">That, and the route's overlaps, in logit units.</param>
internal readonly record struct RouteOption(int Approach, OnwardDrive Onward, double ExtraMin, double Disutility);

/// <summary>Trips of one journey with about the same charge, which must stop, and their routes.</summary>
/// <param name="Quickest">The approach of the journey's quickest route, by whose clock they set out.</param>
/// <param name="Trips">How many a day.</param>
/// <param name="FirstOption">The first of their route options.</param>
/// <param name="EndOption">One past the last.</param>
internal readonly record struct TripsBySoc(int Quickest, double Trips, int FirstOption, int EndOption);

/// <summary>
/// Every choice open to one class of EV on the way to one destination, if all sites were open. A cohort comes after
/// those that it leads to, so logsums are worked from first to last and flows from last to first.
/// </summary>
internal sealed record ChoiceTree
{
    /// <summary>Which of the day's destinations this is.</summary>
    public required int Destination { get; init; }

    /// <summary>By waypoint.</summary>
    public required WaypointCohorts[] Waypoints { get; init; }

    public required Cohort[] Cohorts { get; init; }

    public required TripsBySoc[] Groups { get; init; }

    public double StoppingTrips => Groups.Sum(group => group.Trips);

    public required RouteOption[] Options { get; init; }

    /// <summary>Whether drivers consider only the itineraries with fewest stops; see <see cref="ChoiceTreePruning"/>.</summary>
    public bool FewestStops { get; init; }

    /// <summary>Trips that never stop, whatever the plan.</summary>
    public required ThroughTrips Through { get; init; }

    public required IReadOnlyList<UnservableTrips> Unservable { get; init; }

    /// <summary>Roughly the memory that it holds.</summary>
    public double Bytes => 200 + (40.0 * Waypoints.Length) + (88.0 * Cohorts.Length) + (24.0 * Groups.Length)
        + (40.0 * Options.Length) + (80.0 * Unservable.Count);

    /// <summary>The sites where these trips could stop.</summary>
    public IEnumerable<int> Sites => Waypoints.Where(s => s.Charged.To != OnwardDrive.Nowhere).Select(s => s.Site).Distinct();
}

internal readonly record struct ThroughTrips(double Trips, double AnxietyMin, double ExtraMin)
{
    public ThroughTrips Plus(ThroughTrips other) =>
        new(Trips + other.Trips, AnxietyMin + other.AnxietyMin, ExtraMin + other.ExtraMin);
}

/// <summary>The journeys to one place, with their routes as waypoints.</summary>
internal sealed class DestinationRoutes
{
    public DestinationRoutes(RoadGraph graph, IEnumerable<Journey> journeys)
    {
        List<WaypointRoute> approaches = [];
        List<(Journey, int)> firsts = [];
        foreach (Journey journey in journeys)
        {
            firsts.Add((journey, approaches.Count));
            approaches.AddRange(journey.Routes.Concat(journey.Fallbacks).Select(route => Waypoints.Add(graph, route)));
        }

        Waypoints.Close();
        (Approaches, Journeys) = ([.. approaches], [.. firsts]);
    }

    public Waypoints Waypoints { get; } = new();

    /// <summary>Each journey's routes, then its fallbacks.</summary>
    public WaypointRoute[] Approaches { get; }

    public (Journey Journey, int FirstApproach)[] Journeys { get; }
}
