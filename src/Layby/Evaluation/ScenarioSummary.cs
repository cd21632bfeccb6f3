using Layby.Evaluation.Results;
using Layby.Evaluation.Verdicts;
using Layby.Fluid.Equilibrium;
using Layby.Network;
using Layby.Numerics;

namespace Layby.Evaluation;

/// <summary>What the model made of a scenario, before any plan. Daily figures are means over the day types.</summary>
internal sealed class ScenarioSummary
{
    public ScenarioSummary(PreparedYear year)
    {
        double Mean(Func<DayTrips, double> figure) => year.Days.Sum(day => day.Weight * figure(day.Model.Trips));
        RoadGraph graph = year.Days[0].Model.Trips.Traffic.Graph;
        TripsPerDay = Mean(day => day.Traffic.Journeys.Sum(journey => journey.Trips));
        PeakHourTrips = year.Days.Max(day => JourneyBuilder.PeakHourTrips(day.Model.Trips.Traffic.Journeys));
        (EvTripsPerDay, NeedChargePerDay) = (Mean(day => day.EvTrips), Mean(day => day.NeedCharge));
        RoadKm = year.Scenario.Road.LengthKm;
        RoadDelayHours = Mean(day => day.Times.DelayHours);
        Unservable = DayMean.Of(year.Days.Select(day => (ResultBuilder.Unservable(day.Model).AsEnumerable(), day.Weight)));
        (WorstUnservable, Warnings) = (year.WorstUnservable(), [.. year.WarningsBeforeAnyPlan()]);
        HashSet<int> passed =
        [
            .. year.Days.SelectMany(day => day.Model.Trips.Traffic.Journeys).DistinctBy(journey => journey.Routes)
                .SelectMany(journey => journey.Routes.Concat(journey.Fallbacks)).SelectMany(route => route.Sites(graph)),
        ];
        SitesNeverPassed = [.. year.Scenario.Sites.Where((_, index) => !passed.Contains(index)).Select(site => site.Id)];
    }

    public double TripsPerDay { get; }

    public double PeakHourTrips { get; }

    public double EvTripsPerDay { get; }

    public double NeedChargePerDay { get; }

    public double UnservablePerDay => Unservable.Sum(row => row.Trips);

    /// <summary>The length of the road, counting its two directions once.</summary>
    public double RoadKm { get; }

    /// <summary>Its trips are those that have a route.</summary>
    public InputTotals Totals => new(RoadKm, TripsPerDay, PeakHourTrips, EvTripsPerDay);

    public double RoadDelayHours { get; }

    public IReadOnlyList<UnservableTrips> Unservable { get; }

    public UnservableTrips[] WorstUnservable { get; }

    public IReadOnlyList<string> SitesNeverPassed { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Counts the trips of a scenario that has no errors, on every core.</summary>
    public static ScenarioSummary Of(Scenario scenario) =>
        new(new PreparedYear(scenario, Hardware.Widest, new PreparationOptions(Threads: null, CountsOnly: true)));
}
