using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>
/// Sends a day's drivers through the sites, given the queues that they expect. Not for use by two threads at once.
/// See docs/model.md, "Choice".
/// </summary>
internal abstract class TripLoader
{
    public static TripLoader For(SimdWidth width, ChoiceParameters parameters, int sites, int steps) => width switch
    {
        SimdWidth.Bits512 => new TripLoader<Simd512>(parameters, sites, steps),
        SimdWidth.Bits256 => new TripLoader<Simd256>(parameters, sites, steps),
        SimdWidth.Bits128 => new TripLoader<Simd128>(parameters, sites, steps),
        _ => new TripLoader<SimdScalar>(parameters, sites, steps),
    };

    /// <summary>Adds to the batch's visits, and returns what became of its trips.</summary>
    public abstract TripTotals Load(
        TripBatch batch, PassingTimes[] passingTimes, SiteChoiceState[] sites, bool trace, CancellationToken cancellation);
}

internal sealed class TripLoader<T> : TripLoader
    where T : struct, ISimdVector<T>
{
    // Cars a day. Fewer are not worth following.
    private const double LeastOverflow = 1e-6;

    private readonly ChoiceParameters _parameters;
    private readonly ChoiceTreeBuffers _buffers;
    private readonly StopChooser<T> _stopChooser;
    private readonly RouteChooser<T> _routeChooser;
    private readonly StopLoader<T> _stopLoader;
    private readonly DiversionTracer<T> _tracer;

    public TripLoader(ChoiceParameters parameters, int sites, int steps)
    {
        (_parameters, _buffers) = (parameters, new ChoiceTreeBuffers(steps));
        _stopChooser = new StopChooser<T>(parameters, _buffers);
        _routeChooser = new RouteChooser<T>(parameters, _buffers);
        _stopLoader = new StopLoader<T>(parameters, _buffers);
        _tracer = new DiversionTracer<T>(parameters, sites, _buffers);
    }

    public override TripTotals Load(
        TripBatch batch, PassingTimes[] passingTimes, SiteChoiceState[] sites, bool trace, CancellationToken cancellation)
    {
        TripTotals totals = new() { Failed = batch.Choices.Stranded };
        _tracer.LeastCars = batch.Diversions.LeastCars;
        if (trace)
        {
            batch.Diversions.Clear();
        }

        foreach (OpenTree tree in batch.Choices.Trees)
        {
            cancellation.ThrowIfCancellationRequested();
            Load(batch, tree, passingTimes[tree.Destination], sites, trace, ref totals);
        }

        return totals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(
        TripBatch batch, OpenTree tree, PassingTimes times, SiteChoiceState[] sites, bool trace, ref TripTotals totals)
    {
        (OpenChoices open, SiteVisits[] visits) = (batch.Choices, batch.Visits);
        ReadOnlySpan<OpenWaypoint> waypoints = CollectionsMarshal.AsSpan(open.Waypoints)[tree.FirstWaypoint..tree.EndWaypoint];
        ReadOnlySpan<StopChoice> choices = CollectionsMarshal.AsSpan(open.Choices)[tree.FirstChoice..tree.EndChoice];
        _buffers.StartChoosing(choices.Length);
        _tracer.Start(waypoints.Length);
        foreach (OpenWaypoint waypoint in waypoints)
        {
            _stopChooser.Choose(waypoint, choices, sites[waypoint.Site], times.Clocks[waypoint.Waypoint]);
        }

        ReadOnlySpan<RouteOption> allOptions = CollectionsMarshal.AsSpan(open.Options);
        ReadOnlySpan<TripsBySoc> groups = CollectionsMarshal.AsSpan(open.Groups)[tree.FirstGroup..tree.EndGroup];
        bool severalRoutes = groups.Length > 0 && groups[^1].EndOption - groups[0].FirstOption > groups.Length;
        _buffers.StartLoading(choices.Length, keepLogsums: severalRoutes, trace);
        foreach (TripsBySoc group in groups)
        {
            ReadOnlySpan<RouteOption> options = allOptions[group.FirstOption..group.EndOption];
            _routeChooser.LoadDepartures(group, options, times, ref totals);
            for (int i = 0; trace && i < options.Length && options.Length > 1; i++)
            {
                if (_routeChooser.MarginalCars(i, _tracer.LeastCars) is double[] cars)
                {
                    int main = options[_routeChooser.MainRoute].Onward.To;
                    _tracer.BetweenRoutes(main, options[i].Onward.To, cars, 0, choices, waypoints);
                }
            }
        }

        for (int i = waypoints.Length - 1; i >= 0; i--)
        {
            OpenWaypoint waypoint = waypoints[i];
            _stopLoader.Load(
                waypoint, choices, sites[waypoint.Site], visits[waypoint.Site], times.Clocks[waypoint.Waypoint], ref totals);
            for (int choice = waypoint.FirstChoice; trace && choice < waypoint.EndChoice; choice++)
            {
                _tracer.Trace(choice, choices, waypoints);
            }
        }

        _tracer.Finish(waypoints, times.Clocks, batch.Diversions);
        FollowOverflow(waypoints, choices, visits);
        if (_parameters.TollPerExtraMin > 0)
        {
            PriceOverflow(waypoints, choices, sites, visits);
        }
    }

    /// <summary>Works back from the destination what the rest of each trip costs, with the whole day's shares who stop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PriceOverflow(
        ReadOnlySpan<OpenWaypoint> waypoints, ReadOnlySpan<StopChoice> choices, SiteChoiceState[] sites, SiteVisits[] visits)
    {
        double[] toGo = new double[choices.Length];
        double After(OnwardDrive drive) => (_parameters.PerAnxietyMin * drive.AnxietyMin) + (drive.To < 0 ? 0 : toGo[drive.To]);
        for (int i = 0; i < choices.Length; i++)
        {
            (OpenWaypoint at, (_, double stopShare, double lost)) = (waypoints[choices[i].WaypointIndex], _buffers.Outcomes[i]);
            double charging = (_parameters.PerMin * choices[i].Minutes.New) + After(at.Charged);
            double stopping = charging + (_parameters.PerMin * (sites[at.Site].DetourMin + at.SideTripMin));
            toGo[i] = double.Lerp(After(choices[i].Onward), stopping, stopShare);
            visits[at.Site].LostDisutility +=
                choices[i].Refused.To == OnwardDrive.Nowhere ? 0 : lost * (After(choices[i].Refused) - charging);
        }
    }

    /// <summary>Notes where the cars turned away stop next, taking them to choose as the whole day's cars do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowOverflow(ReadOnlySpan<OpenWaypoint> waypoints, ReadOnlySpan<StopChoice> choices, SiteVisits[] sites)
    {
        (double Cars, double StopShare, double Lost)[] outcomes = _buffers.Outcomes;
        for (int choice = 0; choice < choices.Length; choice++)
        {
            double left = outcomes[choice].Lost, least = Math.Max(LeastOverflow, _tracer.LeastCars / 1000);
            if (left <= least)
            {
                continue;
            }

            int origin = waypoints[choices[choice].WaypointIndex].Site;
            for (int next = choices[choice].Refused.To; next >= 0 && left > least; next = choices[next].Onward.To)
            {
                double stopping = left * outcomes[next].StopShare;
                sites[waypoints[choices[next].WaypointIndex].Site].Overflow.Add(origin, stopping);
                left -= stopping;
            }
        }
    }
}
