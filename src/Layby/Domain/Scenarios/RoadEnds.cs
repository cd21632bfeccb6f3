namespace Layby.Domain.Scenarios;

/// <summary>Where a road ends, and where it goes on beyond what the scenario describes.</summary>
internal static class RoadEnds
{
    /// <summary>A corridor's first and last interchanges, or a network's nodes that have only one neighbour.</summary>
    public static string[] Of(Road road) => road.Interchanges.Count > 0
        ? [road.Interchanges.MinBy(at => at.Km)!.Id, road.Interchanges.MaxBy(at => at.Km)!.Id]
        :
        [
            .. road.Links.SelectMany(link => new[] { (link.From, link.To), (link.To, link.From) }).Distinct()
                .CountBy(pair => pair.Item1).Where(node => node.Value == 1).Select(node => node.Key),
        ];

    /// <summary>The mean distance that trips drive beyond each place that has one, even if it is 0.</summary>
    public static IReadOnlyDictionary<string, double> BeyondKm(Road road)
    {
        HashSet<string> ends = road.BeyondKm is null ? [] : [.. Of(road)];
        return road.Interchanges.Select(at => (at.Id, at.BeyondKm)).Concat(road.Nodes.Select(node => (node.Id, node.BeyondKm)))
            .Where(place => place.BeyondKm is not null || ends.Contains(place.Id))
            .ToDictionary(place => place.Id, place => place.BeyondKm ?? road.BeyondKm ?? 0);
    }

    /// <summary>A charge that is given at the first site says nothing of where a trip started.</summary>
    public static bool CanGoOn(Scenario scenario) =>
        scenario.Groups.SelectMany(group => group.Vehicles).All(vehicle => vehicle.Soc.At == SocPlace.Entry);

    /// <summary>Whether any trip may drive beyond the road.</summary>
    public static bool GoesOn(Scenario scenario) => CanGoOn(scenario) && BeyondKm(scenario.Road).Values.Any(km => km > 0);
}
