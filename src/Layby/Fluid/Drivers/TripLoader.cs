using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>
/// Sends a day's drivers through the sites, given the queues that they expect. Not for use by two threads at once.
/// </summary>
internal abstract class TripLoader
{
    /// <summary>Those of the last loading that traced them.</summary>
    public abstract Diversions Diversions { get; }

    public static TripLoader For(LaneWidth width, ChoiceParameters parameters, int sites, int steps) => width switch
    {
        LaneWidth.Bits512 => new TripLoader<Lanes512>(parameters, sites, steps),
        LaneWidth.Bits256 => new TripLoader<Lanes256>(parameters, sites, steps),
        LaneWidth.Bits128 => new TripLoader<Lanes128>(parameters, sites, steps),
        _ => new TripLoader<OneLane>(parameters, sites, steps),
    };

    /// <summary>Adds to the visits at each site, and returns what became of the trips.</summary>
    public abstract TripTotals Load(
        OpenChoices open, PassingTimes[] timetables, SiteVisits[] sites, bool trace, CancellationToken cancellation = default);
}

internal sealed class TripLoader<T> : TripLoader
    where T : struct, ILanes<T>
{
    // Cars a day. Fewer are not worth following.
    private const double LeastOverflow = 1e-6;

    private readonly ChoiceTreeBuffers _sheet;
    private readonly StopChooser<T> _stops;
    private readonly RouteChooser<T> _routes;
    private readonly StopLoader<T> _flows;
    private readonly DiversionTracer<T> _tracer;

    public TripLoader(ChoiceParameters parameters, int sites, int steps)
    {
        (_sheet, Diversions) = (new ChoiceTreeBuffers(steps), new Diversions(sites, steps));
        (_stops, _routes, _flows) = (new(parameters, _sheet), new(parameters, _sheet), new(parameters, _sheet));
        _tracer = new DiversionTracer<T>(parameters, sites, _sheet, Diversions);
    }

    public override Diversions Diversions { get; }

    public override TripTotals Load(
        OpenChoices open, PassingTimes[] timetables, SiteVisits[] sites, bool trace, CancellationToken cancellation = default)
    {
        TripTotals totals = new() { Failed = open.Stranded };
        if (trace)
        {
            Diversions.Clear();
        }

        foreach (OpenTree tree in open.Trees)
        {
            cancellation.ThrowIfCancellationRequested();
            Load(open, tree, timetables[tree.Destination], sites, trace, ref totals);
        }

        return totals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(OpenChoices open, OpenTree tree, PassingTimes timetable, SiteVisits[] sites, bool trace, ref TripTotals totals)
    {
        ReadOnlySpan<OpenWaypoint> stations = CollectionsMarshal.AsSpan(open.Waypoints)[tree.FirstWaypoint..tree.EndWaypoint];
        ReadOnlySpan<StopChoice> choices = CollectionsMarshal.AsSpan(open.Choices)[tree.FirstChoice..tree.EndChoice];
        _sheet.StartChoosing(choices.Length);
        _tracer.Start(stations.Length);
        foreach (OpenWaypoint station in stations)
        {
            _stops.Choose(station, choices, sites[station.Site], timetable.Clocks[station.Waypoint]);
        }

        ReadOnlySpan<RouteOption> allOptions = CollectionsMarshal.AsSpan(open.Options);
        ReadOnlySpan<TripGroup> groups = CollectionsMarshal.AsSpan(open.Groups)[tree.FirstGroup..tree.EndGroup];
        bool severalRoutes = groups.Length > 0 && groups[^1].EndOption - groups[0].FirstOption > groups.Length;
        _sheet.StartLoading(choices.Length, keepCosts: severalRoutes, trace);
        foreach (TripGroup group in groups)
        {
            ReadOnlySpan<RouteOption> options = allOptions[group.FirstOption..group.EndOption];
            _routes.LoadDepartures(group, options, timetable, ref totals);
            for (int i = 0; trace && i < options.Length && options.Length > 1; i++)
            {
                if (_routes.MarginalCars(i) is double[] cars)
                {
                    _tracer.BetweenRoutes(options[_routes.MainRoute].Onward.To, options[i].Onward.To, cars, 0, choices, stations);
                }
            }
        }

        for (int i = stations.Length - 1; i >= 0; i--)
        {
            _flows.Load(stations[i], choices, sites[stations[i].Site], timetable.Clocks[stations[i].Waypoint], ref totals);
            for (int choice = stations[i].FirstChoice; trace && choice < stations[i].EndChoice; choice++)
            {
                _tracer.Trace(choice, choices, stations);
            }
        }

        _tracer.Finish(stations, timetable.Clocks);
        FollowOverflow(stations, choices, sites);
    }

    /// <summary>Notes where the cars turned away stop next, taking them to choose as the whole day's cars do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowOverflow(ReadOnlySpan<OpenWaypoint> stations, ReadOnlySpan<StopChoice> choices, SiteVisits[] sites)
    {
        (double StopShare, double TurnedAway)[] outcomes = _sheet.Outcomes;
        for (int choice = 0; choice < choices.Length; choice++)
        {
            (double left, int origin) = (outcomes[choice].TurnedAway, stations[choices[choice].WaypointIndex].Site);
            for (int next = choices[choice].Refused.To; next >= 0 && left > LeastOverflow; next = choices[next].Onward.To)
            {
                double stopping = left * outcomes[next].StopShare;
                sites[stations[choices[next].WaypointIndex].Site].Overflow.Add(origin, stopping);
                left -= stopping;
            }
        }
    }
}
