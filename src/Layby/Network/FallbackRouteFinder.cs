namespace Layby.Network;

/// <summary>
/// Finds ways for the EVs that a pair's routes and side trips cannot serve. It searches back from the destination over every
/// road, by Martins' method: a node keeps each way that needs less charge than all the quicker ones.
/// </summary>
internal sealed class FallbackRouteFinder(RoadGraph graph, Scenario scenario)
{
    private readonly RequiredSoc[] _classes =
        [.. scenario.Vehicles.Where(vehicle => vehicle.Share > 0).Select(vehicle => new RequiredSoc(graph, vehicle))];

    /// <summary>The same journeys, all to one destination, with their fallbacks.</summary>
    public IEnumerable<Journey> AddTo(Journey[] journeys, ShortestPathTree toDestination)
    {
        ILookup<int, int[]> ways = _classes.SelectMany(needs => Ways(needs, journeys, toDestination))
            .ToLookup(way => way.Origin, way => way.Segments);
        return journeys.Select(journey => !ways.Contains(journey.Origin) ? journey : journey with
        {
            // The charge on entry is that of the quickest route, whichever site comes first on the fallback.
            Fallbacks =
            [
                .. ways[journey.Origin].DistinctBy(way => string.Join(' ', way)).OrderBy(way => way.Sum(s => graph.SearchMin[s]))
                    .Select(way => new Route(way) { ToFirstSite = journey.Routes[0].ToFirstSite }),
            ],
        });
    }

    private IEnumerable<(int Origin, int[] Segments)> Ways(RequiredSoc needs, Journey[] journeys, ShortestPathTree toDestination)
    {
        Dictionary<int, Shortage> origins = [];
        foreach (Journey journey in journeys.Where(journey => journey.Routes.Length > 0))
        {
            (double least, double most) = needs.OnEntry(journey.Routes[0]);
            if (needs.Of(journey.Routes[0]) > least && journey.Routes.Min(needs.Of) is var need && need > least)
            {
                double longestMin = RouteFinder.LongestMin(graph, journey.Routes[0], scenario.Drivers.MaxDetour);
                origins[journey.Origin] = new Shortage(least, most, longestMin) { Need = need };
            }
        }

        if (origins.Count == 0)
        {
            yield break;
        }

        double mostExtraMin = origins.Max(origin => origin.Value.LongestMin - toDestination.Minutes(origin.Key));
        foreach (Label label in Search(needs, journeys[0].Destination, toDestination, mostExtraMin + TieBreaks.MaxTotalMin))
        {
            if (origins.TryGetValue(label.Node, out Shortage? origin) && label.Minutes <= origin.LongestMin
                && origin.Need > origin.LeastSoc + RequiredSoc.Tolerance && label.Need < origin.Need - RequiredSoc.Tolerance
                && label.Need <= origin.MostSoc + RequiredSoc.Tolerance)
            {
                origin.Need = label.Need;
                yield return (label.Node, [.. label.Segments()]);
            }
        }
    }

    /// <summary>In order of time.</summary>
    private IEnumerable<Label> Search(RequiredSoc needs, int destination, ShortestPathTree toDestination, double mostExtraMin)
    {
        double[] leastNeed = [.. Enumerable.Repeat(double.PositiveInfinity, graph.NodeCount)];
        HashSet<int> atDestination = [.. graph.SitesOn(graph.OutOf[destination])];
        PriorityQueue<Label, double> open = new([(new Label(destination, 0, needs.Vehicle.ExitSoc, -1, null), 0)]);
        bool Improves(Label label) => label.Need < leastNeed[label.Node] - RequiredSoc.Tolerance;
        while (open.TryDequeue(out Label? label, out double searchMin))
        {
            if (!Improves(label))
            {
                continue;
            }

            leastNeed[label.Node] = label.Need;
            yield return label;
            foreach (int index in graph.Into[label.Node])
            {
                Segment segment = graph.Segments[index];
                Label driving = new(segment.From, label.Minutes + segment.FreeMin, label.Need + needs.SocUsed(index), index, label);
                IEnumerable<Label> charging =
                    from site in segment.Sites
                    where !atDestination.Contains(site) && needs.BeforeSite(driving.Need) < driving.Need
                    from entry in graph.SegmentsAt[site]
                    select driving with { Node = graph.Segments[entry].From, Need = needs.BeforeSite(driving.Need) };
                open.EnqueueRange(
                    charging.Append(driving)
                        .Where(next => Improves(next) && next.Minutes - toDestination.Minutes(next.Node) <= mostExtraMin),
                    searchMin + graph.SearchMin[index]);
            }
        }
    }

    /// <summary>A journey on which some cars start with less charge than the ways found so far need.</summary>
    private sealed record Shortage(double LeastSoc, double MostSoc, double LongestMin)
    {
        public double Need { get; set; }
    }

    /// <summary>A way from a node to the destination, with the charge that it needs there.</summary>
    private sealed record Label(int Node, double Minutes, double Need, int Segment, Label? Next)
    {
        public IEnumerable<int> Segments()
        {
            for (Label at = this; at.Next is not null; at = at.Next)
            {
                yield return at.Segment;
            }
        }
    }
}
