using Layby.Equilibrium;

namespace Layby.Results;

/// <summary>What the model made of a scenario, before any plan.</summary>
internal sealed class ScenarioFacts(Model model)
{
    public double TripsPerDay => model.Day.Traffic.Journeys.Sum(journey => journey.Trips);

    public double PeakHourTrips => TripsPerDay * model.Day.Traffic.Profile.PeakHourShare;

    public double EvTripsPerDay => model.Day.EvTrips;

    public double NeedChargePerDay => model.Day.NeedCharge;

    public double UnservablePerDay => Unservable.Sum(row => row.Trips);

    /// <summary>The length of the road, counting its two directions once.</summary>
    public double RoadKm => model.Day.Traffic.Graph.Segments.Select(segment => segment.Link).Distinct()
        .GroupBy(link => (Math.Min(link.From, link.To), Math.Max(link.From, link.To)))
        .Sum(both => both.Max(link => link.Km));

    public double RoadDelayHours => model.Day.Times.DelayHours;

    public IReadOnlyList<UnservableTrips> Unservable => ResultBuilder.Unservable(model);

    public IReadOnlyList<string> SitesNeverPassed
    {
        get
        {
            HashSet<int> passed =
            [
                .. model.Day.Traffic.Journeys.SelectMany(journey => journey.Routes).SelectMany(route => route.Segments)
                    .Distinct().SelectMany(segment => model.Day.Traffic.Graph.Segments[segment].Sites),
            ];
            return [.. model.Scenario.Sites.Where((_, index) => !passed.Contains(index)).Select(site => site.Id)];
        }
    }
}
