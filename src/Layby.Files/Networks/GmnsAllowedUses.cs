using Layby.Formatting;

namespace Layby.Files.Networks;

/// <summary>Decides whether a link's allowed_uses include cars. A network names its own uses, and may group them.</summary>
internal sealed class GmnsAllowedUses(IEnumerable<GmnsUseGroup> groups, IReadOnlyList<string> carUses)
{
    private static readonly string[] CarUseNames =
    [
        "auto", "autos", "automobile", "car", "cars", "passengercar", "sov", "hov", "hov2", "hov3", "hov3plus", "ev", "drive",
        "all", "any", "vehicle", "vehicles", "motorvehicle", "motorvehicles", "pkw",
    ];

    private static readonly string[] OtherUseNames =
    [
        "walk", "ped", "pedestrian", "foot", "bike", "bicycle", "cycle", "bus", "coach", "transit", "rail", "railway", "tram",
        "train", "subway", "aeroway", "truck", "trucks", "hgv", "lorry", "lkw", "freight", "taxi", "emergency", "motorcycle",
        "parking", "shoulder", "none",
    ];

    private readonly ILookup<string, string> members =
        groups.SelectMany(group => Split(group.Uses), (group, use) => (group.Name, use))
            .ToLookup(m => Spelling.Fold(m.Name), m => m.use);

    private readonly Dictionary<string, bool?> cache = [];

    /// <summary>A link that names no uses may still be a railway or a path.</summary>
    public bool IsClosed(GmnsLink link) => link.AllowedUses is null
        ? Spelling.Fold(link.FacilityType ?? "") is "rail" or "railway" or "tram" or "footway" or "sidewalk" or "crosswalk"
            or "cycleway" or "bikeway" or "busway" or "aeroway"
        : AllowsCars(link.AllowedUses) == false;

    /// <summary>Null where that depends on a use that Layby does not know.</summary>
    public bool? AllowsCars(string? allowedUses)
    {
        if (allowedUses is null)
        {
            return true;
        }

        if (!cache.TryGetValue(allowedUses, out bool? answer))
        {
            // Groups may contain groups, and may form a cycle.
            HashSet<string> all = [.. Split(allowedUses)];
            for (Queue<string> open = new(all); open.TryDequeue(out string? use);)
            {
                members[use].Where(all.Add).ToList().ForEach(open.Enqueue);
            }

            string[] single = [.. all.Where(use => !members.Contains(use) || members[use].Contains(use))];
            cache[allowedUses] = answer = carUses.Count > 0 ? all.Overlaps(carUses.Select(Spelling.Fold).Append("all"))
                : all.Count == 0 || single.Intersect(CarUseNames).Any() ? true
                : single.Except(OtherUseNames).Any() ? null : false;
        }

        return answer;
    }

    private static IEnumerable<string> Split(string uses) =>
        uses.Split([',', ';', '|']).Select(Spelling.Fold).Where(use => use.Length > 0);
}
