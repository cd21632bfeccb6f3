using Layby.Domain.Plans;
using Layby.Fluid.Equilibrium;
using Layby.Network;
using static Layby.Evaluation.LimitChecks.ServiceCheck;

namespace Layby.Evaluation.LimitChecks;

/// <summary>
/// Rules on how far apart open sites may be, and how small. Only fixed chargers count, since mobile units move on.
/// </summary>
internal sealed class SpacingCheck
{
    private readonly Scenario _scenario;

    private readonly RouteGaps[] _routes;

    public SpacingCheck(PreparedYear year)
    {
        _scenario = year.Scenario;
        RoadGraph graph = year.Days[0].Model.Trips.Traffic.Graph;
        _routes = _scenario.Limits.Spacing?.MaxGapKm is null
            ? []
            : [.. Routes(year, graph).Select(route => new RouteGaps(graph, route))];
    }

    public IEnumerable<Violation> Broken(Allocation plan)
    {
        if (_scenario.Limits.Spacing is not { } rule)
        {
            return [];
        }

        IEnumerable<Violation> gaps = _routes.SelectMany(route => Gaps(route, plan, rule.MaxGapKm ?? 0))
            .DistinctBy(gap => gap.Message);
        return gaps.Concat(
            Enumerable.Range(0, plan.Sites).Where(site => plan.Units(site) > 0).SelectMany(site => Small(site, plan, rule)));
    }

    /// <summary>The fewest fixed chargers with which a site can be open.</summary>
    public int LeastFixed(int index)
    {
        Site site = _scenario.Sites[index];
        double lackKw = (_scenario.Limits.Spacing?.MinKw ?? 0) - RatedKw(site, site.Existing);
        int forPower = site.Existing + (int)Math.Ceiling(Math.Max(0, lackKw / _scenario.Fixed.Kw) - Slack);
        return Math.Max(1, Math.Max(forPower, _scenario.Limits.Spacing?.MinChargers ?? 0));
    }

    /// <summary>Where one route of a network is kept, the gaps that none of its sites could shorten are left out.</summary>
    private IEnumerable<Violation> Gaps(RouteGaps route, Allocation plan, double mostKm)
    {
        bool IsPlanned(RouteGaps.Stop stop) => stop.Site >= 0 && stop.Site < plan.Sites;
        var offRoute = _scenario.SitesOffRoute.Count == 0 ? []
            : route.LongerThan(mostKm, _ => true).Where(gap => !IsPlanned(gap.From) || !IsPlanned(gap.To));
        return route.LongerThan(mostKm, site => site >= plan.Sites || plan[site].Fixed > 0).Except(offRoute)
            .Select(gap => ServiceCheck.Broken(
                "max_gap_km", IsPlanned(gap.From) ? gap.From.Name : null, gap.Km, mostKm,
                $"From {gap.From.Name} to {gap.To.Name} is {gap.Km:0.#} km with no charger; the limit is {mostKm:0.#} km."));
    }

    /// <summary>
    /// A corridor is checked from end to end, in each direction that has traffic; a network along each quickest route.
    /// </summary>
    private IEnumerable<Route> Routes(PreparedYear year, RoadGraph graph)
    {
        Journey[] journeys =
            [.. year.Days.SelectMany(day => day.Model.Trips.Traffic.Journeys).DistinctBy(j => (j.Origin, j.Destination))];
        IReadOnlyList<Interchange> interchanges = _scenario.Road.Interchanges;
        if (interchanges.Count == 0)
        {
            return journeys.Select(journey => journey.Routes[0]);
        }

        int low = interchanges.Index().MinBy(at => at.Item.Km).Index;
        int high = interchanges.Index().MaxBy(at => at.Item.Km).Index;
        return journeys.Select(journey => interchanges[journey.Origin].Km < interchanges[journey.Destination].Km).Distinct()
            .Select(rising => new Route(new ShortestPathTree(graph, rising ? high : low).From(rising ? low : high)));
    }

    private double RatedKw(Site site, int chargers) =>
        ChargerPool.At(_scenario, site, chargers).Sum(pool => pool.Count * pool.Kw);

    private IEnumerable<Violation> Small(int index, Allocation plan, SpacingRule rule)
    {
        (Site site, int chargers) = (_scenario.Sites[index], plan[index].Fixed);
        double kw = SitePower.Of(site, plan[index]).DrawKw(RatedKw(site, chargers));
        if (rule.MinChargers is int fewest && chargers < fewest)
        {
            yield return ServiceCheck.Broken(
                "min_chargers", site.Id, chargers, fewest,
                $"{site.Id} has {chargers} fixed chargers; an open site needs {fewest}.");
        }

        if (rule.MinKw is double least && kw < least - Slack)
        {
            yield return ServiceCheck.Broken(
                "min_kw", site.Id, kw, least, $"{site.Id} can give {kw:0.#} kW; an open site needs {least:0.#} kW.");
        }
    }
}
