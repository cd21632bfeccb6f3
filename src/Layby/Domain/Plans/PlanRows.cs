namespace Layby.Domain.Plans;

/// <summary>Converts between a plan as users give it and as the model sees it.</summary>
internal static class PlanRows
{
    /// <summary>The plan must have been checked. A site left out keeps what exists.</summary>
    public static Allocation Read(Scenario scenario, IReadOnlyList<SitePlan> plan)
    {
        Dictionary<string, SitePlan> rows = plan.ToDictionary(row => row.Site, StringComparer.Ordinal);
        SiteDesign Design(Site site) =>
            rows.TryGetValue(site.Id, out SitePlan? row) ? Read(scenario, row) : SiteDesign.Of(type => type.Existing(site));
        return new Allocation([.. scenario.Sites.Select(Design)]);
    }

    public static SiteDesign Read(Scenario scenario, SitePlan row)
    {
        SiteDesign design = SiteDesign.Of(type => type.In(row));
        return row.MobileByDay is { Count: > 0 }
            ? design.WithMobile([.. scenario.Days.Select(day => row.MobileOn(day.Id))])
            : design;
    }

    public static SitePlan[] Write(Scenario scenario, Allocation plan) =>
        [.. scenario.Sites.Select((site, index) => Write(scenario, site, plan[index]))];

    private static SitePlan Write(Scenario scenario, Site site, SiteDesign design)
    {
        SitePlan empty = new(site.Id, 0)
        {
            MobileByDay = design.VariesByDay
                ? new OrderedDictionary<string, int>(
                    scenario.Days.Select((type, day) => KeyValuePair.Create(type.Id, design.MobileOn(day))))
                : null,
        };
        return EquipmentTypes.All.Aggregate(empty, (row, type) => type.With(row, design[type]));
    }
}
