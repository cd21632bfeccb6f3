using Layby.Equilibrium;
using Layby.Numerics;
using Layby.Roads;
using Layby.Sites;

namespace Layby.Events;

/// <summary>A plan made ready to be run vehicle by vehicle: all that its blocks of days share.</summary>
internal sealed class Replay
{
    private const int MostWarmUpDays = 100;

    private readonly Forecast _forecast;
    private readonly Navigator[]? _navigators;

    /// <param name="model">The scenario's roads and journeys.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="equilibrium">The fluid engine's outcome, for the road's speeds and the waits that drivers expect.</param>
    public Replay(Model model, Allocation plan, PartOutcome[] equilibrium)
    {
        Scenario = model.Scenario;
        Times = equilibrium.Select(part => part.SlowedTimes).FirstOrDefault(times => times is not null) ?? model.Day.Times;
        Sites = [.. Enumerable.Range(0, plan.Sites).Select(site => model.Supplies.At(site, plan))];
        Trips = new TripTable(Scenario, model.Day.Traffic.Journeys, Times, site => plan.Units(site) > 0);
        double weights = Scenario.Demand.Profile.Sum(), sum = 0;
        StoppingPerPeriod = [.. Scenario.Demand.Profile.Select(weight => weight / weights * Trips.StoppingPerDay)];
        DepartureSums = [.. Scenario.Demand.Profile.Select(weight => sum += weight)];

        SiteOutcome[] open = [.. equilibrium.SelectMany(part => part.Sites)];
        var expected = new Expectation?[plan.Sites];
        Array.ForEach(
            Scenario.Drivers.Information == Information.Expected ? open : [], site => expected[site.Site] = site.Expected);
        _forecast = new Forecast(expected);
        _navigators = IsLive ? null : [.. Trips.Fleets.Select(fleet => new Navigator(Scenario, fleet, _forecast))];
        double settleMin = (Day.Minutes / 2) + (2 * Trips.LongestDriveMin) + open.Select(MemoryMin).Append(0).Max();
        WarmUpDays = (int)Math.Min(MostWarmUpDays, Math.Ceiling(settleMin / Day.Minutes));
    }

    public Scenario Scenario { get; }

    public TravelTimes Times { get; }

    public SiteEquipment[] Sites { get; }

    public TripTable Trips { get; }

    public double[] StoppingPerPeriod { get; }

    /// <summary>Running sums of the profile's weights.</summary>
    public double[] DepartureSums { get; }

    /// <summary>Days run before each block, so that it starts with the traffic and queues of a day that repeats.</summary>
    public int WarmUpDays { get; }

    /// <summary>Fewer days for more traffic, so that the time taken grows only as its square root.</summary>
    public int UsualDays => 10 * (int)Math.Clamp((IsLive ? 500 : 1200) / Math.Sqrt(Trips.StoppingPerDay), 2, 200);

    private bool IsLive => Scenario.Drivers.Information == Information.Live;

    /// <summary>A navigator for each class, for one block.</summary>
    public Navigator[] Navigators(Forecourt?[] sites) =>
        [.. Trips.Fleets.Select(
            (fleet, i) => new Navigator(Scenario, fleet, IsLive ? new Signs(sites) : _forecast, _navigators?[i]))];

    /// <summary>
    /// A line that never clears wanders like a random walk, and so takes the square of its length to forget its start.
    /// </summary>
    private double MemoryMin(SiteOutcome site)
    {
        double gapMin = Sites[site.Site].ChargeMin / Sites[site.Site].Units;
        double shortestMin = site.Expected.WaitMin.Min() + (site.Expected.Full.Min() * Sites[site.Site].SpillMin);
        return site.Expected.WaitMin.Max() + (4 * shortestMin * shortestMin / gapMin);
    }
}
