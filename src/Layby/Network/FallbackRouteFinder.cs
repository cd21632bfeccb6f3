namespace Layby.Network;

/// <summary>
/// Finds routes for the EVs that a pair's routes and side trips cannot serve. It searches back from the destination over every
/// road, by Martins' label-setting method: a node keeps each path that needs less charge than all the quicker ones.
/// </summary>
internal sealed class FallbackRouteFinder(RoadGraph graph, Scenario scenario)
{
    private readonly ILookup<string, RequiredSoc> _classesByGroup = scenario.Groups
        .SelectMany(group => group.Vehicles.Where(vehicle => vehicle.Share > 0), (group, vehicle) => (group.Id, Vehicle: vehicle))
        .ToLookup(each => each.Id, each => new RequiredSoc(graph, each.Vehicle));

    /// <summary>The same journeys, all of one group and to one destination, with their fallbacks.</summary>
    public IEnumerable<Journey> AddTo(Journey[] journeys, ShortestPathTree toDestination)
    {
        ILookup<int, int[]> paths = _classesByGroup[journeys[0].Group.Id]
            .SelectMany(required => Paths(required, journeys, toDestination))
            .ToLookup(path => path.Origin, path => path.Segments);
        return journeys.Select(journey => !paths.Contains(journey.Origin) ? journey : journey with
        {
            // The charge on entry is that of the quickest route, whichever site comes first on the fallback.
            Fallbacks =
            [
                .. paths[journey.Origin].DistinctBy(path => string.Join(' ', path))
                    .OrderBy(path => path.Sum(s => graph.SearchMin[s]))
                    .Select(path => new Route(path) { ToFirstSite = journey.Routes[0].ToFirstSite }),
            ],
        });
    }

    private IEnumerable<(int Origin, int[] Segments)> Paths(
        RequiredSoc required, Journey[] journeys, ShortestPathTree toDestination)
    {
        Dictionary<int, Shortfall> origins = [];
        foreach (Journey journey in journeys.Where(journey => journey.Routes.Length > 0))
        {
            (double minEntrySoc, double maxEntrySoc) = required.OnEntry(journey.Routes[0]);
            if (required.Of(journey.Routes[0]) > minEntrySoc
                && journey.Routes.Min(required.Of) is var requiredSoc && requiredSoc > minEntrySoc)
            {
                double maxMinutes = RouteFinder.MaxMinutes(graph, journey.Routes[0], scenario.Drivers.MaxDetour);
                origins[journey.Origin] = new Shortfall(minEntrySoc, maxEntrySoc, maxMinutes) { SocNeeded = requiredSoc };
            }
        }

        if (origins.Count == 0)
        {
            yield break;
        }

        double maxExtraMin = origins.Max(origin => origin.Value.MaxMinutes - toDestination.Minutes(origin.Key));
        foreach (Label label in Search(required, journeys[0].Destination, toDestination, maxExtraMin + TieBreaks.MaxTotalMin))
        {
            if (origins.TryGetValue(label.Node, out Shortfall? origin) && label.Minutes <= origin.MaxMinutes
                && origin.SocNeeded > origin.MinEntrySoc + RequiredSoc.Tolerance
                && label.SocNeeded < origin.SocNeeded - RequiredSoc.Tolerance
                && label.SocNeeded <= origin.MaxEntrySoc + RequiredSoc.Tolerance)
            {
                origin.SocNeeded = label.SocNeeded;
                yield return (label.Node, [.. label.Segments()]);
            }
        }
    }

    /// <summary>In order of time.</summary>
    private IEnumerable<Label> Search(RequiredSoc required, int destination, ShortestPathTree toDestination, double maxExtraMin)
    {
        double[] minSoc = [.. Enumerable.Repeat(double.PositiveInfinity, graph.NodeCount)];
        HashSet<int> atDestination = [.. graph.SitesOn(graph.OutOf[destination])];
        PriorityQueue<Label, double> open = new([(new Label(destination, 0, required.Vehicle.ExitSoc, -1, null), 0)]);
        bool Improves(Label label) => label.SocNeeded < minSoc[label.Node] - RequiredSoc.Tolerance;
        while (open.TryDequeue(out Label? label, out double searchMin))
        {
            if (!Improves(label))
            {
                continue;
            }

            minSoc[label.Node] = label.SocNeeded;
            yield return label;
            foreach (int index in graph.Into[label.Node])
            {
                Segment segment = graph.Segments[index];
                Label driving =
                    new(segment.From, label.Minutes + segment.FreeMin, label.SocNeeded + required.SocUsed(index), index, label);
                IEnumerable<Label> charging =
                    from site in segment.Sites
                    where !atDestination.Contains(site) && required.BeforeSite(driving.SocNeeded) < driving.SocNeeded
                    from entry in graph.SegmentsAt[site]
                    select driving with { Node = graph.Segments[entry].From, SocNeeded = required.BeforeSite(driving.SocNeeded) };
                open.EnqueueRange(
                    charging.Append(driving)
                        .Where(next => Improves(next) && next.Minutes - toDestination.Minutes(next.Node) <= maxExtraMin),
                    searchMin + graph.SearchMin[index]);
            }
        }
    }

    /// <summary>A journey on which some cars start with less charge than the paths found so far need.</summary>
    private sealed record Shortfall(double MinEntrySoc, double MaxEntrySoc, double MaxMinutes)
    {
        public double SocNeeded { get; set; }
    }

    /// <summary>A path from a node to the destination, with the charge that it needs there.</summary>
    private sealed record Label(int Node, double Minutes, double SocNeeded, int Segment, Label? Next)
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
