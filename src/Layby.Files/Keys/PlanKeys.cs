using Layby.Domain.Plans;
using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables;

namespace Layby.Files.Keys;

/// <summary>The keys of a plan.</summary>
internal static class PlanKeys
{
    public const string ByDay = "mobile_by_day";

    public static TableKind Plan { get; } = new(
        Columns().Optional(ByDay, p => p.MobileByDay, "The mobile units at the site on each day type.", new CountsKind()));

    /// <summary>Those that are one column of a table.</summary>
    public static KeySection<SitePlan> Columns()
    {
        KeySection<SitePlan> keys = new KeySection<SitePlan>(() => new("", 0))
            .Required("site", p => p.Site, "The id of a site in the scenario.", new ReferenceKind());
        foreach (EquipmentType type in EquipmentTypes.All)
        {
            keys.Property(type.Key, type.Property, type.Description, required: type == EquipmentTypes.Fixed);
        }

        return keys;
    }

    private sealed class CountsKind : ValueKind
    {
        private static readonly NumberKind Count = new(whole: true);

        public override string Expected => "a count for each day type, as in {holiday: 2}";

        public override object Placeholder => new OrderedDictionary<string, int>();

        protected override object? Read(InputNode node, string key, ReadContext context) => node is MappingNode map
            ? new OrderedDictionary<string, int>(map.Entries.DistinctBy(day => day.Name).Where(day => day.Value is not BlankNode)
                .Select(day => KeyValuePair.Create(day.Name, (int)Count.Bind(day.Value, $"{key}.{day.Name}", context))))
            : null;
    }
}
