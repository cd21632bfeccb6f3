using Layby.Domain.Plans;
using Layby.Fluid.Dispatch;
using Layby.Fluid.Equilibrium;
using Layby.Fluid.Queues;
using Layby.Network;
using Layby.Numerics;
using Layby.Simulation.Sites;
using Layby.Simulation.Trips;

namespace Layby.Simulation;

/// <summary>A plan made ready to be run vehicle by vehicle: all that its blocks of days share.</summary>
internal sealed class SimulationModel
{
    private const int MostWarmUpDays = 100, MostRefillDays = 10;

    private readonly ExpectedQueues _forecast;
    private readonly StopPlanner[]? _stopPlanners;

    /// <param name="model">The scenario's roads and journeys.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="equilibrium">The fluid model's outcome, for the road's speeds and the waits that drivers expect.</param>
    public SimulationModel(PreparedDay model, Allocation plan, PartOutcome[] equilibrium)
    {
        Scenario = model.Scenario;
        Times = equilibrium.Select(part => part.SlowedTimes).FirstOrDefault(times => times is not null) ?? model.Trips.Times;
        Sites = [.. Enumerable.Range(0, plan.Sites).Select(site => model.Equipment.At(site, plan))];
        Trips = new TripTable(
            Scenario, model.Trips.Traffic.WholeJourneys, Times, site => site >= plan.Sites || plan.Units(site) > 0);
        Terms =
        [
            .. Scenario.Sites.Select(site => StopTerms.Of(Scenario, site)),
            .. equilibrium.Where(_ => model.Beyond is not null).Select(part => StopTerms.Of(Scenario, model.Beyond!, part)),
        ];
        SiteOutcome[] open = [.. equilibrium.SelectMany(part => part.Sites)];
        foreach (SiteOutcome site in open)
        {
            // Signs go by the mean charge of the cars that really come.
            Sites[site.Site] = ChargeMix.Of(site.Equipment).In(Sites[site.Site]);
        }

        UnitSchedule[] moving = [.. equilibrium.SelectMany(part => part.Schedules)];
        HashSet<int> visited =
            [.. moving.Where(unit => unit.Stays.Length > 1).SelectMany(unit => unit.Stays, (_, stay) => stay.Site)];
        IsPowerLimited = [.. Sites.Select((site, index) => site.Supply is not null || visited.Contains(index))];
        Schedules =
        [
            .. moving,
            .. Enumerable.Range(0, plan.Sites).Except(moving.Select(unit => unit.Home))
                .SelectMany(site => Enumerable.Repeat(UnitSchedule.AtHome(site), plan[site].Mobile)),
        ];

        var expected = new SiteEquilibrium?[model.SiteCount];
        Array.ForEach(
            Scenario.Drivers.Information == Information.Expected ? open : [], site => expected[site.Site] = site.Expected);
        _forecast = new ExpectedQueues(expected);
        _stopPlanners = IsLive ? null
            : [.. Trips.Classes.Select(vehicles => new StopPlanner(Scenario, vehicles, Terms, _forecast))];
        double settleMin = (Day.Minutes / 2) + (2 * Trips.LongestDriveMin) + open.Select(MemoryMin).Append(0).Max();
        WarmUpDays = (int)Math.Min(MostWarmUpDays, Math.Ceiling(settleMin / Day.Minutes));
    }

    public Scenario Scenario { get; }

    public TravelTimes Times { get; }

    public SiteEquipment[] Sites { get; }

    public TripTable Trips { get; }

    /// <summary>The sites that need a <see cref="PowerLimitedSite"/>.</summary>
    public bool[] IsPowerLimited { get; }

    /// <summary>The day of every mobile unit.</summary>
    public UnitSchedule[] Schedules { get; }

    /// <summary>By site, and then for the sites beyond the road, if there are any.</summary>
    public StopTerms[] Terms { get; }

    /// <summary>Days run before each block, so that it starts with the traffic and queues of a day that repeats.</summary>
    public int WarmUpDays { get; }

    /// <summary>Fewer days for more traffic, so that the time taken grows only as its square root.</summary>
    public int UsualDays => 10 * (int)Math.Clamp((IsLive ? 500 : 1200) / Math.Sqrt(Trips.StoppingPerDay), 2, 200);

    private bool IsLive => Scenario.Drivers.Information == Information.Live;

    /// <summary>A stop planner for each class, for one block.</summary>
    public StopPlanner[] StopPlanners(SimulatedSite?[] sites) =>
        [.. Trips.Classes.Select(
            (vehicles, i) =>
                new StopPlanner(Scenario, vehicles, Terms, IsLive ? new LiveQueues(sites) : _forecast, _stopPlanners?[i]))];

    /// <summary>
    /// A queue that never clears wanders like a random walk, and so takes the square of its length to forget its start.
    /// </summary>
    private double MemoryMin(SiteOutcome site)
    {
        double gapMin = Sites[site.Site].ChargeMin / Sites[site.Site].Units;
        double shortestMin = site.Expected.WaitMin.Min() + (site.Expected.Full.Min() * Sites[site.Site].SpillMin);
        return site.Expected.WaitMin.Max() + (4 * shortestMin * shortestMin / gapMin) + RefillMin(site);
    }

    /// <summary>Batteries start full, and a block must not count that energy.</summary>
    private static double RefillMin(SiteOutcome site)
    {
        if (site.Equipment.Supply is not { BatteryKwh: double kwh } supply)
        {
            return 0;
        }

        double spareKw = supply.Power.SpareKw((site.EnergyKwh - site.Totals.MobileKwh) / Day.Hours);
        double kw = Math.Min(supply.RechargeKw, spareKw / site.Equipment.Mobile);
        return Math.Min(MostRefillDays * Day.Minutes, 2 * 60 * kwh / Math.Max(1e-9, kw));
    }
}
