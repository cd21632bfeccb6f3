using Layby.Roads;

namespace Layby.Events;

/// <summary>One route of a journey.</summary>
/// <param name="Ramp">Its first segment.</param>
/// <param name="Open">Its first leg among the open sites.</param>
/// <param name="Candidate">Its first leg among all sites.</param>
/// <param name="ExtraMin">Driving beyond the quickest route.</param>
/// <param name="OverlapMin">Its path size, as a perceived cost.</param>
internal sealed record Way(int Ramp, Leg Open, Leg Candidate, double ExtraMin, double OverlapMin);

/// <summary>The trips of one class on one journey.</summary>
/// <param name="Fleet">The class, by its place in the table.</param>
/// <param name="Ways">The routes.</param>
/// <param name="Trips">How many a day.</param>
/// <param name="StopShare">The share that cannot do without a stop, who are those with the least charge.</param>
internal sealed record Flow(int Fleet, Way[] Ways, double Trips, double StopShare);

/// <summary>
/// The day's EV trips, split into those that must stop and those that never do. A part of a Poisson stream is itself
/// Poisson, so only the first kind need be driven through the day.
/// </summary>
internal sealed class TripTable
{
    private readonly Flow[] _flows;
    private readonly double[] _stopping, _through;

    public TripTable(Scenario scenario, Journey[] journeys, TravelTimes times, Func<int, bool> isOpen)
    {
        Roadmap open = new(times, isOpen), candidates = new(times, _ => true);
        Way[] WaysOf(Journey journey)
        {
            double[] minutes = [.. journey.Routes.Select(route => route.Segments.Sum(times.MeanMin))];
            LongestDriveMin = Math.Max(LongestDriveMin, minutes.Max());
            return
            [
                .. journey.Routes.Select((route, i) => new Way(
                    route.Segments[0], open.Add(route), candidates.Add(route), minutes[i] - minutes.Min(),
                    -Math.Log(route.PathSize) / scenario.Drivers.SensitivityPerMin)),
            ];
        }

        Way[][] ways = [.. journeys.Select(WaysOf)];
        Fleets = [.. scenario.Vehicles.Select(vehicle => new Fleet(scenario, vehicle, times, open, candidates))];
        double perShare = scenario.Demand.EvShare / scenario.Vehicles.Sum(vehicle => vehicle.Share);
        _flows =
        [
            .. Fleets.SelectMany((fleet, index) => journeys.Select((journey, j) =>
                new Flow(index, ways[j], journey.Trips * perShare * fleet.Vehicle.Share, StopShare(fleet, ways[j])))),
        ];
        _stopping = RunningSums(flow => flow.Trips * flow.StopShare);
        _through = RunningSums(flow => flow.Trips * (1 - flow.StopShare));
        MostWays = ways.Select(all => all.Length).Append(1).Max();
    }

    public Fleet[] Fleets { get; }

    public double StoppingPerDay => _stopping.LastOrDefault();

    public double ThroughPerDay => _through.LastOrDefault();

    public int MostWays { get; }

    public double LongestDriveMin { get; private set; }

    /// <summary>Draws a trip that must stop, with its class's sampled charge.</summary>
    public (Flow Flow, double Soc) DrawStopping(Dice dice)
    {
        Flow flow = _flows[Logit.Draw(_stopping, dice)];
        return (flow, Fleets[flow.Fleet].Charge.At(flow.StopShare * dice.Uniform()));
    }

    public (Flow Flow, double Soc) DrawThrough(Dice dice)
    {
        Flow flow = _flows[Logit.Draw(_through, dice)];
        return (flow, Fleets[flow.Fleet].Charge.At(double.Lerp(flow.StopShare, 1, dice.Uniform())));
    }

    private static double StopShare(Fleet fleet, Way[] ways) => fleet.MustStop
        ? (ways[0].Candidate.To is null ? 0 : 1)
        : fleet.Charge.ShareBelow(ways.Min(way => fleet.Range.SocToExit(way.Open)));

    private double[] RunningSums(Func<Flow, double> trips)
    {
        double sum = 0;
        return [.. _flows.Select(flow => sum += trips(flow))];
    }
}
