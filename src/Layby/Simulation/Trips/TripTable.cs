using Layby.Domain.Scenarios;
using Layby.Network;
using Layby.Numerics;
using MathNet.Numerics;

namespace Layby.Simulation.Trips;

/// <summary>One route of a journey.</summary>
/// <param name="Ramp">Its first segment.</param>
/// <param name="Open">Its first leg among the open sites.</param>
/// <param name="Candidate">Its first leg among all sites.</param>
/// <param name="ExtraMin">Driving beyond the quickest route.</param>
/// <param name="OverlapMin">Its path size, as a perceived cost.</param>
/// <param name="SocToFirstSite">The charge used before its first site; all of it if there is none.</param>
internal sealed record RouteChoice(int Ramp, Leg Open, Leg Candidate, double ExtraMin, double OverlapMin, double SocToFirstSite);

/// <summary>The trips of one class on one journey.</summary>
/// <param name="Class">The class, by its place in the table.</param>
/// <param name="Routes">The routes.</param>
/// <param name="Trips">How many a day.</param>
/// <param name="StopShare">The share that cannot do without a stop, who are those with the least charge.</param>
/// <param name="Profile">When they start.</param>
internal sealed record TripFlow(int Class, RouteChoice[] Routes, double Trips, double StopShare, DepartureProfile Profile)
{
    /// <summary>The same trips on each of the journey's fallbacks alone.</summary>
    public TripFlow[] Fallbacks { get; init; } = [];
}

/// <summary>
/// The day's EV trips, split into those that must stop and those that never do. A part of a Poisson stream is itself
/// Poisson, so only the first kind need be driven through the day.
/// </summary>
internal sealed class TripTable
{
    private readonly List<TripFlow> _flows = [];
    private readonly Dictionary<DepartureProfile, double[]> _departureSums = [];
    private readonly double[] _through;

    // Running sums over the flows, for each period of departure.
    private readonly double[][] _stopping;

    public TripTable(Scenario scenario, Journey[] journeys, TravelTimes times, Func<int, bool> isOpen)
    {
        foreach (TrafficGroup group in scenario.Groups)
        {
            Journey[] own = Array.FindAll(journeys, journey => journey.Group.Id == group.Id);
            foreach (VehicleClass vehicle in group.Vehicles)
            {
                Classes = [.. Classes, AddClass(scenario, vehicle, own, times, isOpen)];
            }
        }

        MostRoutes = journeys.Select(journey => journey.Routes.Length).Append(1).Max();
        _through = RunningSums(flow => flow.Trips * (1 - flow.StopShare));
        double[] wholeDay = RunningSums(flow => flow.Trips * flow.StopShare);
        StoppingPerDay = wholeDay.LastOrDefault();

        DepartureProfile[] profiles = [.. journeys.Select(journey => journey.Profile).Distinct()];
        int periods = (int)Euclid.LeastCommonMultiple([.. profiles.Select(profile => (long)profile.Periods)]);
        double periodMin = (double)Day.Minutes / periods;
        double Share(DepartureProfile profile, int period) => profile.Share(period * periodMin, (period + 1) * periodMin);
        foreach (DepartureProfile profile in profiles)
        {
            double sum = 0;
            _departureSums[profile] = [.. Enumerable.Range(0, periods).Select(period => sum += Share(profile, period))];
        }

        _stopping =
        [
            .. Enumerable.Range(0, periods).Select(period =>
                profiles.Length == 1 ? wholeDay : RunningSums(flow => flow.Trips * flow.StopShare * Share(flow.Profile, period))),
        ];
        StoppingPerPeriod =
            [.. _stopping.Select((sums, period) => sums.LastOrDefault() * (profiles is [var one] ? Share(one, period) : 1))];
    }

    public SimulatedClass[] Classes { get; } = [];

    public double StoppingPerDay { get; }

    public double[] StoppingPerPeriod { get; }

    public double ThroughPerDay => _through.LastOrDefault();

    public int MostRoutes { get; }

    public double LongestDriveMin { get; private set; }

    /// <summary>Draws a trip that must stop, with its class's sampled charge.</summary>
    public (TripFlow Flow, double Soc) DrawStopping(RandomStream random, int period)
    {
        TripFlow flow = _flows[Logit.Draw(_stopping[period], random)];
        return (flow, Classes[flow.Class].Charge.At(flow.StopShare * random.Uniform()));
    }

    public (TripFlow Flow, double Soc) DrawThrough(RandomStream random)
    {
        TripFlow flow = _flows[Logit.Draw(_through, random)];
        return (flow, Classes[flow.Class].Charge.At(double.Lerp(flow.StopShare, 1, random.Uniform())));
    }

    /// <summary>Draws the minute at which a trip starts.</summary>
    public double DrawStart(TripFlow flow, RandomStream random)
    {
        double[] sums = _departureSums[flow.Profile];
        return (Logit.Draw(sums, random) + random.Uniform()) * Day.Minutes / sums.Length;
    }

    private static double StopShare(SimulatedClass vehicles, Journey journey, RouteChoice[] choices) => vehicles.MustStop
        ? (journey.Routes[0].ToFirstSite is null ? 0 : 1)
        : vehicles.Charge.ShareBelow(choices.Min(choice => vehicles.Range.SocToExit(choice.Open)));

    private SimulatedClass AddClass(
        Scenario scenario, VehicleClass vehicle, Journey[] journeys, TravelTimes times, Func<int, bool> isOpen)
    {
        StopGraph open = new(vehicle, times, isOpen), candidates = new(vehicle, times, _ => true);
        RouteChoice[] ChoicesOf(Journey journey)
        {
            Route[] routes = [.. journey.Routes, .. journey.Fallbacks];
            double[] extraMin = journey.ExtraMin(times);
            LongestDriveMin = Math.Max(LongestDriveMin, routes.Max(route => times.MeanMin(route.Segments)));
            return
            [
                .. routes.Select((route, i) => new RouteChoice(
                    route.Segments[0], open.Add(route), candidates.Add(route), extraMin[i],
                    -Math.Log(route.PathSize) / scenario.Drivers.SensitivityPerMin,
                    (route.ToFirstSite ?? route.Segments).Sum(segment => times.Graph.Segments[segment].SocUsed(vehicle)))),
            ];
        }

        RouteChoice[][] choices = [.. journeys.Select(ChoicesOf)];
        SimulatedClass vehicles = new(scenario, vehicle, times, open, candidates);
        foreach ((Journey journey, RouteChoice[] all) in journeys.Zip(choices))
        {
            RouteChoice[] own = all[..journey.Routes.Length];
            double trips = journey.Trips * journey.Group.ShareOf(vehicle);
            TripFlow flow = new(Classes.Length, own, trips, StopShare(vehicles, journey, own), journey.Profile);
            _flows.Add(flow with { Fallbacks = [.. all[own.Length..].Select(choice => flow with { Routes = [choice] })] });
        }

        return vehicles;
    }

    private double[] RunningSums(Func<TripFlow, double> trips)
    {
        double sum = 0;
        return [.. _flows.Select(flow => sum += trips(flow))];
    }
}
