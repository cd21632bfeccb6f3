using Layby.Files.Documents;
using Layby.Files.Text;
using Layby.Formatting;
using Layby.Validation;

namespace Layby.Files.Networks;

/// <summary>The units of a GMNS network, and whether its coordinates agree with them.</summary>
internal sealed class GmnsUnits
{
    private readonly GmnsSource source;
    private readonly LengthUnit length;
    private readonly SpeedUnit speed;
    private readonly LengthUnit shortLength;
    private readonly Dictionary<string, GmnsNode> nodes;
    private double coordinateKm = 1;

    public GmnsUnits(GmnsSource source, GmnsConfig config, SourceLocation location, GmnsNode[] all, ReadContext context)
    {
        this.source = source;
        LengthUnit? stated = RoadUnits.ParseLength(config.LongLength ?? "");
        length = source.LengthUnit ?? stated ?? (config.LongLength is { } word
            ? throw location.Refuse($"long_length is {Spelling.Quote(word)}.", "Use km, mile, meter or foot.")
            : LengthUnit.Km);
        speed = source.SpeedUnit ?? RoadUnits.ParseSpeed(config.Speed ?? "") ?? (config.Speed is { } other
            ? throw location.Refuse($"speed is {Spelling.Quote(other)}.", "Use kph or mph.")
            : (stated ?? length) is LengthUnit.Miles or LengthUnit.Feet ? SpeedUnit.Mph : SpeedUnit.Kmh);
        shortLength = RoadUnits.ParseLength(config.ShortLength ?? "") ?? LengthUnit.Metres;
        if (source.LengthUnit is null && stated is null)
        {
            context.Warnings.Add(location.Fault(
                $"No config.csv gives long_length, so lengths are read in km and speeds in {Name(speed)}.",
                $"If that is wrong, write {Setting(LengthUnit.Miles)}."));
        }

        nodes = all.DistinctBy(node => node.Id).ToDictionary(node => node.Id);
        Coordinates = new GmnsCoordinates(config.Crs ?? "", all);
    }

    public GmnsCoordinates Coordinates { get; }

    /// <summary>A link with no length takes that of its geometry or else the straight line, where those are known.</summary>
    public double? Km(GmnsLink link) => link.Length * RoadUnits.Km(length)
        ?? (Coordinates.Length(GmnsCoordinates.Points(link.Geometry)) ?? StraightLine(link)) * coordinateKm;

    public double? Kmh(GmnsLink link) => link.FreeSpeed == 0 ? null : link.FreeSpeed * RoadUnits.Kmh(speed);

    /// <summary>Determines the unit of the coordinates, and warns of lengths that disagree with them.</summary>
    public void CompareLengths(GmnsLink[] links, SourceLocation location, ReadContext context)
    {
        double? typical = RoadWarnings.Median(links.Select(link => link.Length / StraightLine(link) ?? 0));

        // If the crs gives no unit, projected coordinates are in metres or feet, and the other links may show which.
        double[] candidatesKm = Coordinates.IsGeographic ? [1]
            : Coordinates.Unit is { } known ? [RoadUnits.Km(known)]
            : [RoadUnits.Km(shortLength), RoadUnits.Km(LengthUnit.Metres), RoadUnits.Km(LengthUnit.Feet)];
        double[] fitting =
            Array.FindAll(candidatesKm, km => RoadWarnings.IsPlausibleCircuity(typical * RoadUnits.Km(length) / km ?? 0));
        coordinateKm = fitting.FirstOrDefault(candidatesKm[0]);
        if (candidatesKm.Length > 1 && fitting is [] && links.Any(link => link.Length is null && Km(link) is not null))
        {
            context.Warnings.Add(location.Fault(
                $"Empty lengths come from the coordinates, whose unit is assumed to be {Name(shortLength)}.",
                "If that is wrong, correct short_length in config.csv, or give the lengths."));
        }

        if (typical is { } ratio && fitting is [])
        {
            double PerStraight(LengthUnit unit) => ratio * RoadUnits.Km(unit) / coordinateKm;
            LengthUnit best = Enum.GetValues<LengthUnit>().MinBy(unit => Math.Abs(Math.Log(PerStraight(unit) / 1.1)));
            context.Warnings.Add(location.Fault(
                $"Read in {Name(length)}, the lengths are typically {RoadWarnings.FormatRatio(PerStraight(length))} times "
                + "the straight line between their ends.",
                RoadWarnings.IsPlausibleCircuity(PerStraight(best))
                    ? $"They fit {Name(best)}: write {Setting(best)}."
                    : "Check long_length and crs in config.csv.",
                "road.links"));
        }
    }

    private static string Name(Enum unit) => unit.ToString().ToLowerInvariant();

    private string Setting(LengthUnit unit) => $"gmns: {{folder: {source.Folder}, length_unit: {Name(unit)}}}";

    private double? StraightLine(GmnsLink link) =>
        (nodes.GetValueOrDefault(link.From), nodes.GetValueOrDefault(link.To)) is ({ } a, { } b)
            ? Coordinates.Length([(a.X, a.Y), (b.X, b.Y)])
            : null;
}
