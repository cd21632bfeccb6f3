using System.Runtime.InteropServices;
using Layby.Numerics;

namespace Layby.Drivers;

/// <summary>Sends a day's drivers through the sites, given the queues that they expect. Not for use by two threads at once.</summary>
internal abstract class Loader
{
    public static Loader For(LaneWidth width, Tastes tastes, int steps) => width switch
    {
        LaneWidth.Bits512 => new Loader<Lanes512>(tastes, new TreeSheet(steps)),
        LaneWidth.Bits256 => new Loader<Lanes256>(tastes, new TreeSheet(steps)),
        LaneWidth.Bits128 => new Loader<Lanes128>(tastes, new TreeSheet(steps)),
        _ => new Loader<OneLane>(tastes, new TreeSheet(steps)),
    };

    /// <summary>Adds to the visits at each site, and returns what became of the trips.</summary>
    public abstract TripTotals Load(OpenChoices open, Timetable[] timetables, SiteVisits[] sites);
}

internal sealed class Loader<T>(Tastes tastes, TreeSheet sheet) : Loader
    where T : struct, ILanes<T>
{
    private readonly StopChooser<T> _stops = new(tastes, sheet);
    private readonly RouteChooser<T> _routes = new(tastes, sheet);
    private readonly StopLoader<T> _flows = new(tastes, sheet);

    public override TripTotals Load(OpenChoices open, Timetable[] timetables, SiteVisits[] sites)
    {
        TripTotals totals = new() { Failed = open.Stranded };
        ReadOnlySpan<RouteOption> options = CollectionsMarshal.AsSpan(open.Options);
        foreach (OpenTree tree in open.Trees)
        {
            ReadOnlySpan<OpenStation> stations = CollectionsMarshal.AsSpan(open.Stations)[tree.FirstStation..tree.EndStation];
            ReadOnlySpan<Choice> choices = CollectionsMarshal.AsSpan(open.Choices)[tree.FirstChoice..tree.EndChoice];
            Timetable timetable = timetables[tree.Destination];
            sheet.Reset(choices.Length);
            foreach (OpenStation station in stations)
            {
                _stops.Choose(station, choices, sites[station.Site], timetable.Clocks[station.Waypoint]);
            }

            foreach (TripGroup group in CollectionsMarshal.AsSpan(open.Groups)[tree.FirstGroup..tree.EndGroup])
            {
                _routes.SetOut(group, options[group.FirstOption..group.EndOption], timetable, ref totals);
            }

            for (int i = stations.Length - 1; i >= 0; i--)
            {
                _flows.Load(stations[i], choices, sites[stations[i].Site], timetable.Clocks[stations[i].Waypoint], ref totals);
            }
        }

        return totals;
    }
}
