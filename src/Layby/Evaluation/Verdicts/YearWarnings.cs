using Layby.Evaluation.Results;
using Layby.Fluid.Equilibrium;
using Layby.Formatting;

namespace Layby.Evaluation.Verdicts;

/// <summary>What only the prepared roads and trips can show of a scenario, before any plan.</summary>
internal static class YearWarnings
{
    public static IEnumerable<Caveat> Warnings(this PreparedYear year) =>
        from cluster in year.Days[0].Model.Clusters
        let apart = cluster.Where(site => cluster.All(other => other == site || !Joined(year, site, other))).ToArray()
        where apart.Length > 0
        let sites = Spelling.List(apart.Select(site => year.Scenario.Sites[site].Id))
        let name = Spelling.Quote(year.Scenario.Sites[cluster[0]].Cluster!)
        select new Caveat(
            null,
            $"No road joins {sites} both ways to another site of the cluster {name}, so no unit is shared there. "
            + "Check the links.");

    public static UnservableTrips[] WorstUnservable(this PreparedYear year) =>
        UnservableTrips.Worst(year.Days.Select(day => (day.Type?.Id, ResultBuilder.Unservable(day.Model).AsEnumerable())));

    /// <summary>For <c>layby check</c>. Without day types, its count of unservable trips hides nothing.</summary>
    public static IEnumerable<string> WarningsBeforeAnyPlan(this PreparedYear year) =>
        year.UnservableOnDayTypes().Concat(year.Warnings()).Select(caveat => caveat.Warning!);

    private static IEnumerable<Caveat> UnservableOnDayTypes(this PreparedYear year) => Caveats.Unservable(
        from day in year.Days
        where day.Type is not null
        select (day.Type?.Id, ResultBuilder.Unservable(day.Model).Sum(row => row.Trips), day.Model.Trips.EvTrips));

    private static bool Joined(PreparedYear year, int site, int other) =>
        double.IsFinite(year.Days[0].Model.RoundTripKm(site, other));
}
