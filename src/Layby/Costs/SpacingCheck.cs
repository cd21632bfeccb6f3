using Layby.Equilibrium;
using Layby.Roads;
using static Layby.Costs.ServiceCheck;

namespace Layby.Costs;

/// <summary>
/// Rules on how far apart open sites may be, and how small. Only fixed chargers count, since mobile units move on.
/// </summary>
internal sealed class SpacingCheck
{
    private readonly Scenario _scenario;

    // Each route as its ends and sites, with their km from its start. An end has no site.
    private readonly (string Name, int Site, double Km)[][] _routes;

    public SpacingCheck(Year year)
    {
        _scenario = year.Scenario;
        RoadGraph graph = year.Days[0].Model.Day.Traffic.Graph;
        _routes = _scenario.Limits.Spacing?.MaxGapKm is null ? [] : [.. Routes(year, graph).Select(route => Posts(graph, route))];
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
        double lackKw = (_scenario.Limits.Spacing?.MinKw ?? 0) - (site.Existing * (site.ExistingKw ?? _scenario.Fixed.Kw));
        int forPower = site.Existing + (int)Math.Ceiling(Math.Max(0, lackKw / _scenario.Fixed.Kw) - Slack);
        return Math.Max(1, Math.Max(forPower, _scenario.Limits.Spacing?.MinChargers ?? 0));
    }

    private static IEnumerable<Violation> Gaps((string Name, int Site, double Km)[] route, Allocation plan, double mostKm)
    {
        (string Name, int Site, double Km) from = route[0];
        foreach ((string Name, int Site, double Km) to in route.Skip(1).Where(post => post.Site < 0 || plan[post.Site].Fixed > 0))
        {
            double km = Math.Round(to.Km - from.Km, 6);
            if (km > mostKm)
            {
                yield return ServiceCheck.Broken(
                    "max_gap_km", from.Site < 0 ? null : from.Name, km, mostKm,
                    $"From {from.Name} to {to.Name} is {km:0.#} km with no charger; the limit is {mostKm:0.#} km.");
            }

            from = to;
        }
    }

    /// <summary>
    /// A corridor is checked from end to end, in each direction that has traffic; a network along each quickest route.
    /// </summary>
    private IEnumerable<int[]> Routes(Year year, RoadGraph graph)
    {
        Journey[] journeys =
            [.. year.Days.SelectMany(day => day.Model.Day.Traffic.Journeys).DistinctBy(j => (j.Origin, j.Destination))];
        IReadOnlyList<Interchange> gates = _scenario.Road.Interchanges;
        if (gates.Count == 0)
        {
            return journeys.Select(journey => journey.Routes[0].Segments);
        }

        (int low, int high) = (gates.Index().MinBy(gate => gate.Item.Km).Index, gates.Index().MaxBy(gate => gate.Item.Km).Index);
        return journeys.Select(journey => gates[journey.Origin].Km < gates[journey.Destination].Km).Distinct()
            .Select(rising => new QuickestPaths(graph, rising ? high : low).From(rising ? low : high));
    }

    private (string, int, double)[] Posts(RoadGraph graph, int[] route)
    {
        List<(string, int, double)> posts = [(graph.Places[graph.Segments[route[0]].From], -1, 0)];
        double km = 0;
        foreach (Segment segment in route.Select(index => graph.Segments[index]))
        {
            posts.AddRange(segment.Sites.Select(site => (_scenario.Sites[site].Id, site, km)));
            km += segment.Km;
        }

        return [.. posts, (graph.Places[graph.Segments[route[^1]].To], -1, km)];
    }

    private IEnumerable<Violation> Small(int index, Allocation plan, SpacingRule rule)
    {
        (Site site, int chargers) = (_scenario.Sites[index], plan[index].Fixed);
        int old = Math.Min(chargers, site.Existing);
        double rated = (old * (site.ExistingKw ?? _scenario.Fixed.Kw)) + ((chargers - old) * _scenario.Fixed.Kw);
        double kw = Math.Min(rated, site.GridKw + plan.ExtraGridKw(index) ?? rated);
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
