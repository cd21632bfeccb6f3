using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Layby.Fluid.Drivers;

/// <summary>
/// A cohort at an open site, where it can stop or drive on. The anxiety on the way to a site off the route is counted on coming
/// to the choice, and taken off again for the cars that drive on.
/// </summary>
internal readonly record struct StopChoice(
    int WaypointIndex, OnwardDrive Onward, bool MayFinish, int ChargedAt,
    double Anxiety, double EnergyKwh, MinutesByUnitType Minutes)
{
    /// <summary>Where the cars that are turned away go. It differs from <see cref="Onward"/> only after a side trip.</summary>
    public OnwardDrive Refused { get; init; }
}

/// <summary>An open waypoint, with the choices made there.</summary>
internal readonly record struct OpenWaypoint(int Waypoint, int Site, int FirstChoice, int EndChoice, OnwardDrive Charged)
{
    /// <summary>The extra driving to reach a site that stands off the route, and to rejoin it.</summary>
    public double SideTripMin { get; init; }
}

/// <summary>One tree's ranges in the lists of <see cref="OpenChoices"/>. Its choices are numbered from its own first.</summary>
internal readonly record struct OpenTree(
    int Destination, int FirstWaypoint, int EndWaypoint, int FirstChoice, int EndChoice, int FirstGroup, int EndGroup);

/// <summary>What is left of some choice trees when only some sites are open. Reused from plan to plan.</summary>
internal sealed class OpenChoices
{
    private const int Unreachable = 1 << 20;

    private CohortState[] _cohorts = [];

    public List<OpenTree> Trees { get; } = [];

    public List<OpenWaypoint> Waypoints { get; } = [];

    public List<StopChoice> Choices { get; } = [];

    public List<TripsBySoc> Groups { get; } = [];

    public List<RouteOption> Options { get; } = [];

    /// <summary>Trips that another plan could serve, but that have no itinerary under this one.</summary>
    public double Stranded { get; private set; }

    /// <remarks>The sites beyond the road come after the last in <paramref name="open"/>, and are never closed.</remarks>
    public void Reset(ChoiceTree[] trees, int[] which, bool[] open, double scale = 1)
    {
        Trees.Clear();
        Waypoints.Clear();
        Choices.Clear();
        Groups.Clear();
        Options.Clear();
        Stranded = 0;

        // Lists that grew by doubling would take longer to allocate than to fill.
        Waypoints.EnsureCapacity(which.Sum(index => trees[index].Waypoints.Length));
        Choices.EnsureCapacity(which.Sum(index => trees[index].Cohorts.Length));
        Options.EnsureCapacity(which.Sum(index => trees[index].Options.Length));
        foreach (int index in which)
        {
            ChoiceTree tree = trees[index];
            int firstWaypoint = Waypoints.Count, firstChoice = Choices.Count;
            int firstGroup = Groups.Count, firstOption = Options.Count;
            _cohorts = _cohorts.Length < tree.Cohorts.Length ? new CohortState[tree.Cohorts.Length] : _cohorts;
            FindNextChoices(tree, open);
            AddGroups(tree, scale);
            MarkReached(tree);
            AddWaypoints(tree, firstWaypoint, firstChoice);
            foreach (ref RouteOption option in CollectionsMarshal.AsSpan(Options)[firstOption..])
            {
                option = option with { Onward = Numbered(option.Onward) };
            }

            Trees.Add(new OpenTree(
                tree.Destination, firstWaypoint, Waypoints.Count, firstChoice, Choices.Count, firstGroup, Groups.Count));
        }
    }

    /// <summary>Finds each cohort's next real choice: those at closed sites are skipped over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindNextChoices(ChoiceTree tree, bool[] open)
    {
        foreach (WaypointCohorts waypoint in tree.Waypoints)
        {
            int stopsIfStopping = waypoint.Site == open.Length || open[waypoint.Site] ? 1 + Stops(waypoint.Charged) : Unreachable;
            for (int i = waypoint.FirstCohort; i < waypoint.EndCohort; i++)
            {
                ref readonly Cohort cohort = ref tree.Cohorts[i];
                int stopsIfPassing = Stops(cohort.Onward);
                bool chooses = cohort.MayStop && stopsIfStopping < Unreachable
                    && !(tree.FewestStops && stopsIfStopping > stopsIfPassing);
                _cohorts[i] = chooses
                    ? new CohortState(new OnwardDrive(i, cohort.ToSiteAnxietyMin), Math.Min(stopsIfStopping, stopsIfPassing))
                    : new CohortState(Resolved(cohort.Onward), stopsIfPassing);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddGroups(ChoiceTree tree, double scale)
    {
        foreach (TripsBySoc group in tree.Groups)
        {
            ReadOnlySpan<RouteOption> options = tree.Options.AsSpan(group.FirstOption..group.EndOption);
            int first = Options.Count, mostStops = Unreachable - 1;
            foreach (ref readonly RouteOption option in tree.FewestStops ? options : [])
            {
                mostStops = Math.Min(mostStops, Stops(option.Onward));
            }

            foreach (ref readonly RouteOption option in options)
            {
                if (Stops(option.Onward) <= mostStops)
                {
                    Options.Add(option with { Onward = Reach(option.Onward) });
                }
            }

            if (Options.Count > first)
            {
                Groups.Add(group with { Trips = scale * group.Trips, FirstOption = first, EndOption = Options.Count });
            }
            else
            {
                Stranded += scale * group.Trips;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkReached(ChoiceTree tree)
    {
        for (int index = tree.Waypoints.Length - 1; index >= 0; index--)
        {
            WaypointCohorts waypoint = tree.Waypoints[index];
            for (int i = waypoint.FirstCohort; i < waypoint.EndCohort; i++)
            {
                if (_cohorts[i].Reached)
                {
                    Reach(tree.Cohorts[i].Onward);
                    Reach(tree.Cohorts[i].Refused);
                    Reach(waypoint.Charged);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWaypoints(ChoiceTree tree, int firstWaypoint, int offset)
    {
        for (int index = 0; index < tree.Waypoints.Length; index++)
        {
            WaypointCohorts waypoint = tree.Waypoints[index];
            int first = Choices.Count - offset;
            for (int i = waypoint.FirstCohort; i < waypoint.EndCohort; i++)
            {
                if (_cohorts[i].Reached)
                {
                    ref readonly Cohort cohort = ref tree.Cohorts[i];
                    _cohorts[i].Number = Choices.Count - offset;
                    OnwardDrive onward = Numbered(Resolved(cohort.Onward));
                    Choices.Add(new StopChoice(
                        Waypoints.Count - firstWaypoint, onward with { AnxietyMin = onward.AnxietyMin - cohort.ToSiteAnxietyMin },
                        Stops(cohort.Onward) == 0, cohort.ChargedAt, cohort.Anxiety, cohort.EnergyKwh, cohort.Minutes)
                    {
                        Refused = Numbered(Resolved(cohort.Refused)),
                    });
                }
            }

            if (Choices.Count - offset > first)
            {
                OnwardDrive charged = Numbered(Resolved(waypoint.Charged));
                Waypoints.Add(new OpenWaypoint(index, waypoint.Site, first, Choices.Count - offset, charged)
                {
                    SideTripMin = waypoint.SideTripMin,
                });
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Stops(OnwardDrive onward) =>
        onward.To >= 0 ? _cohorts[onward.To].Stops : onward.To == OnwardDrive.Exit ? 0 : Unreachable;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private OnwardDrive Resolved(OnwardDrive onward) =>
        onward.To < 0 ? onward
        : _cohorts[onward.To].Stops >= Unreachable ? OnwardDrive.Stranded
        : new OnwardDrive(_cohorts[onward.To].Next.To, onward.AnxietyMin + _cohorts[onward.To].Next.AnxietyMin);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private OnwardDrive Reach(OnwardDrive onward)
    {
        onward = Resolved(onward);
        if (onward.To >= 0)
        {
            _cohorts[onward.To].Reached = true;
        }

        return onward;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private OnwardDrive Numbered(OnwardDrive resolved) =>
        resolved.To < 0 ? resolved : resolved with { To = _cohorts[resolved.To].Number };

    /// <param name="Next">The cohort at which these cars next have a choice, which may be this one.</param>
    /// <param name="Stops">The fewest stops with which they can finish.</param>
    private record struct CohortState(OnwardDrive Next, int Stops)
    {
        public bool Reached;
        public int Number;
    }
}
