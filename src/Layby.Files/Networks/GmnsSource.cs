using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Text;

namespace Layby.Files.Networks;

/// <summary>The value of <c>road.gmns</c>.</summary>
internal sealed record GmnsSource
{
    public static KeySection Keys { get; } = new KeySection<GmnsSource>(() => new())
        .Required("folder", g => g.Folder, "The folder that holds node.csv and link.csv.")
        .Optional("length_unit", g => g.LengthUnit, "The unit of link lengths, in place of config.csv's.", new LengthUnitKind())
        .Optional("speed_unit", g => g.SpeedUnit, "The unit of speeds, in place of config.csv's.")
        .Optional("car_uses", g => g.CarUses, "The allowed_uses under which cars may drive a link.", new TextListKind())
        .Optional("trips_between", g => g.TripsBetween, "What the origins and destinations of trips are.");

    public string Folder { get; init; } = "";

    public LengthUnit? LengthUnit { get; init; }

    public SpeedUnit? SpeedUnit { get; init; }

    public IReadOnlyList<string> CarUses { get; init; } = [];

    public TripEnds? TripsBetween { get; init; }
}

/// <summary>A folder's path, or that with settings. It is read with the road, before any key is bound.</summary>
internal sealed class GmnsKind : ValueKind
{
    public override string Expected => "the path of a folder, or {folder: …}";

    public override object Placeholder => "";

    public static MappingNode ToLongForm(InputNode node) => MappingNode.FromShortForm(node, "folder");

    protected override object? Read(InputNode node, string key, ReadContext context) => Placeholder;
}
