using Layby.Checks;
using Layby.Files.Documents;
using Layby.Files.Text;
using Layby.Roads;

namespace Layby.Files.Networks;

/// <summary>The units of a GMNS network, and whether its coordinates bear them out.</summary>
internal sealed class GmnsScale
{
    private readonly GmnsSource source;
    private readonly LengthUnit length;
    private readonly SpeedUnit speed;
    private readonly LengthUnit shortLength;
    private readonly Dictionary<string, GmnsNode> nodes;

    public GmnsScale(GmnsSource source, GmnsConfig config, Place place, GmnsNode[] all, Reading reading)
    {
        this.source = source;
        LengthUnit? stated = Units.Length(config.LongLength ?? "");
        length = source.LengthUnit ?? stated ?? (config.LongLength is { } word
            ? throw place.Refuse($"long_length is {Spelling.Quote(word)}.", "Use km, mile, meter or foot.")
            : LengthUnit.Km);
        speed = source.SpeedUnit ?? Units.Speed(config.Speed ?? "") ?? (config.Speed is { } other
            ? throw place.Refuse($"speed is {Spelling.Quote(other)}.", "Use kph or mph.")
            : (stated ?? length) is LengthUnit.Miles or LengthUnit.Feet ? SpeedUnit.Mph : SpeedUnit.Kmh);
        shortLength = Units.Length(config.ShortLength ?? "") ?? LengthUnit.Metres;
        if (source.LengthUnit is null && stated is null)
        {
            reading.Warnings.Add(place.Fault(
                $"No config.csv gives long_length, so lengths are read in km and speeds in {Name(speed)}.",
                $"If that is wrong, write {Setting(LengthUnit.Miles)}."));
        }

        nodes = all.DistinctBy(node => node.Id).ToDictionary(node => node.Id);

        // EPSG's codes for latitude and longitude run from 4000 to 4999.
        bool projected = int.TryParse(config.Crs?.Split(':')[^1], out int code) && code is < 4000 or > 4999;
        IsInDegrees = !projected && all.All(node => node.X is null || node.Y is null || Point(node) is not null);
    }

    public bool IsInDegrees { get; }

    /// <summary>A link with no length takes the straight line, where that is known.</summary>
    public double? Km(GmnsLink link) => link.Length * Units.Km(length) ?? (IsInDegrees ? Straight(link) : null);

    public double? Kmh(GmnsLink link) => link.FreeSpeed == 0 ? null : link.FreeSpeed * Units.Kmh(speed);

    /// <summary>Projected coordinates are in metres or feet, and either will do.</summary>
    public void CompareLengths(IEnumerable<GmnsLink> links, Place place, Reading reading)
    {
        if (RoadDoubts.Median(links.Select(link => link.Length / Straight(link) ?? 0)) is not { } ratio)
        {
            return;
        }

        double[] coordinateKm =
            IsInDegrees ? [1] : [Units.Km(shortLength), Units.Km(LengthUnit.Metres), Units.Km(LengthUnit.Feet)];
        if (!coordinateKm.Any(km => RoadDoubts.IsLikely(ratio * Units.Km(length) / km)))
        {
            double PerStraight(LengthUnit unit) => ratio * Units.Km(unit) / coordinateKm[0];
            LengthUnit best = Enum.GetValues<LengthUnit>().MinBy(unit => Math.Abs(Math.Log(PerStraight(unit) / 1.1)));
            reading.Warnings.Add(place.Fault(
                $"Read in {Name(length)}, the lengths are typically {RoadDoubts.Times(PerStraight(length))} times "
                + "the straight line between their ends.",
                RoadDoubts.IsLikely(PerStraight(best))
                    ? $"They fit {Name(best)}: write {Setting(best)}."
                    : "Check long_length and crs in config.csv.",
                "road.links"));
        }
    }

    private static string Name(Enum unit) => unit.ToString().ToLowerInvariant();

    private static GlobePoint? Point(GmnsNode node) => GlobePoint.At(node.Y, node.X);

    private string Setting(LengthUnit unit) => $"gmns: {{folder: {source.Folder}, length_unit: {Name(unit)}}}";

    /// <summary>In km if the coordinates are degrees, and else in their own unit.</summary>
    private double? Straight(GmnsLink link) =>
        (nodes.GetValueOrDefault(link.From), nodes.GetValueOrDefault(link.To))
            is ({ X: { } x1, Y: { } y1 } a, { X: { } x2, Y: { } y2 } b)
            ? IsInDegrees ? Point(a)!.Value.KmTo(Point(b)!.Value) : double.Hypot(x2 - x1, y2 - y1)
            : null;
}
