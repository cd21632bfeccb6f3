using Layby.Equilibrium;
using Layby.Roads;

namespace Layby.Results;

/// <summary>What the model made of a scenario, before any plan. Daily figures are means over the day types.</summary>
internal sealed class ScenarioFacts(Year year)
{
    public double TripsPerDay => Mean(Trips);

    public double PeakHourTrips => year.Days.Max(day => Journeys.PeakHourTrips(day.Model.Day.Traffic.Journeys));

    public double EvTripsPerDay => Mean(day => day.EvTrips);

    public double NeedChargePerDay => Mean(day => day.NeedCharge);

    public double UnservablePerDay => Unservable.Sum(row => row.Trips);

    /// <summary>The length of the road, counting its two directions once.</summary>
    public double RoadKm => Graph.Segments.Select(segment => segment.Link).Distinct()
        .GroupBy(link => (Math.Min(link.From, link.To), Math.Max(link.From, link.To)))
        .Sum(both => both.Max(link => link.Km));

    public double RoadDelayHours => Mean(day => day.Times.DelayHours);

    public IReadOnlyList<UnservableTrips> Unservable =>
        DayMean.Of(year.Days.Select(day => (ResultBuilder.Unservable(day.Model).AsEnumerable(), day.Weight)));

    public IReadOnlyList<string> SitesNeverPassed
    {
        get
        {
            HashSet<int> passed =
            [
                .. year.Days.SelectMany(day => day.Model.Day.Traffic.Journeys)
                    .SelectMany(journey => journey.Routes.Concat(journey.Fallbacks)).SelectMany(route => route.Sites(Graph)),
            ];
            return [.. year.Scenario.Sites.Where((_, index) => !passed.Contains(index)).Select(site => site.Id)];
        }
    }

    private RoadGraph Graph => year.Days[0].Model.Day.Traffic.Graph;

    private static double Trips(DayModel day) => day.Traffic.Journeys.Sum(journey => journey.Trips);

    private double Mean(Func<DayModel, double> figure) => year.Days.Sum(day => day.Weight * figure(day.Model.Day));
}
