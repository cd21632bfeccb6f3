using Layby.Numerics;
using static Layby.Formatting.Spelling;

namespace Layby.Validation;

/// <summary>Checks the positions of sites: at a km post, at a node, or on a link.</summary>
internal static class SitePlacementCheck
{
    /// <summary>A site is compared with the road only if <paramref name="isRoadValid"/>.</summary>
    public static void Run(Road road, bool isRoadValid, IReadOnlyList<Site> sites, FaultList faults)
    {
        bool isNetwork = NetworkCheck.IsNetwork(road);
        PlaceReferenceCheck places = new(road);
        ILookup<(string, string), double> links = road.Links.ToLookup(link => (link.From, link.To), link => link.Km);
        Interchange[] posts = [.. road.Interchanges.OrderBy(i => i.Km)];
        string remedy = isNetwork ? "Give node, or from, to and km, or lat and lon." : "Give km, or node, or lat and lon.";
        if (sites.Count > 1 && sites.All(site => site is { Km: null, Node: null, From: null, To: null, Lat: null }))
        {
            faults.Add("sites[0].km", "No site has a place on the road.", $"{remedy} Name a file's own headings under columns.");
            return;
        }

        foreach ((int i, Site site) in sites.Index())
        {
            string row = $"sites[{i}]";
            switch (site)
            {
                case { Node: not null, Km: null, From: null, To: null }:
                    places.Check("sites", i, "node", site.Node, faults);
                    if (isNetwork && site.Direction != Direction.Both)
                    {
                        faults.Add(
                            $"{row}.direction",
                            "A site at a node serves every direction.",
                            "Put it on a link, or remove direction.");
                    }

                    break;
                case { Node: not null }:
                    faults.Add($"{row}.node", $"{Quote(site.Id)} has both a node and another place.", remedy);
                    break;
                case { Km: { } km, From: null, To: null } when !isNetwork:
                    OnCorridor($"{row}.km", km, isRoadValid ? posts : [], faults);
                    break;
                case { From: not null } or { To: not null } when !isNetwork && isRoadValid:
                    faults.Add($"{row}.from", "from and to name a link, but the road is a corridor.", remedy);
                    break;
                case { From: not null, To: not null, Km: not null }:
                    if ((places.Check("sites", i, "from", site.From, faults) & places.Check("sites", i, "to", site.To, faults))
                        && isRoadValid)
                    {
                        OnLink(row, site, links, faults);
                    }

                    break;
                case { Km: null, From: null, To: null, Lat: not null, Lon: not null }:
                    if (isRoadValid && GlobePoint.At(site.Lat, site.Lon) is not null)
                    {
                        faults.Add(
                            $"{row}.lat",
                            $"{Quote(site.Id)} has only lat and lon, which could not place it on the road.",
                            $"Give lat and lon for the road's {(isNetwork ? "nodes" : "interchanges")} too, or give the site's "
                            + (isNetwork ? "node or link." : "km."));
                    }

                    break;
                case { Km: null, From: null, To: null } when (site.Lat ?? site.Lon) is not null:
                    faults.Add($"{row}.{(site.Lat is null ? "lat" : "lon")}", "Only one of lat and lon is given.", remedy);
                    break;
                default:
                    string missing = site.Km is null ? "km" : site.From is null ? "from" : "to";
                    faults.Add($"{row}.{missing}", $"{missing} is missing.", remedy);
                    break;
            }
        }

        places.Report(faults);
    }

    private static void OnCorridor(string key, double km, Interchange[] posts, FaultList faults)
    {
        if (posts is [var first, .., var last] && double.IsFinite(km) && (km < first.Km || km > last.Km))
        {
            (string side, Interchange end) = km < first.Km ? ("before the first", first) : ("past the last", last);
            faults.Add(
                key,
                $"km {Number(km)} is {side} interchange ({end.Name ?? end.Id}, km {Number(end.Km)}).",
                $"Move the site on to the road, or extend the road. {RoadCheck.InKm}");
        }
        else
        {
            faults.Between(key, km, -RoadCheck.MaxKm, RoadCheck.MaxKm, RoadCheck.InKm);
        }
    }

    private static void OnLink(string row, Site site, ILookup<(string, string), double> links, FaultList faults)
    {
        (string from, string to) = (site.From!, site.To!);
        (string start, string end) = site.Direction == Direction.Decreasing ? (to, from) : (from, to);
        if (!links.Contains((start, end)))
        {
            faults.Add(
                $"{row}.to",
                $"No link runs from {Quote(start)} to {Quote(end)}.",
                links.Contains((end, start)) ? "One runs the other way: swap from and to." : "Give the two ends of one link.");
        }
        else if (links[(start, end)].Max() is var length && !(site.Km >= 0 && site.Km <= length))
        {
            faults.Add(
                $"{row}.km",
                $"km {Number(site.Km!.Value)} is off the link from {Quote(from)} to {Quote(to)}, "
                + $"which is {Number(length)} km long.",
                $"Give the distance from {Quote(from)}. {RoadCheck.InKm}");
        }
    }
}
