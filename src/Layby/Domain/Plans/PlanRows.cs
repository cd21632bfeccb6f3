namespace Layby.Domain.Plans;

/// <summary>Converts between a plan as users give it and as the model sees it.</summary>
internal static class PlanRows
{
    /// <summary>The plan must have been checked. A site left out keeps what exists.</summary>
    public static Allocation Read(Scenario scenario, IReadOnlyList<SitePlan> plan)
    {
        Dictionary<string, SitePlan> rows = plan.ToDictionary(row => row.Site, StringComparer.Ordinal);
        Allocation allocation = new(scenario.Sites.Select(
            site => rows.TryGetValue(site.Id, out SitePlan? row) ? (row.Fixed, row.Mobile) : (site.Existing, 0)));
        foreach ((int index, Site site) in scenario.Sites.Index())
        {
            SitePlan? row = rows.GetValueOrDefault(site.Id);
            if (row?.MobileByDay is { Count: > 0 } byDay)
            {
                allocation = allocation.WithMobile(
                    index, [.. scenario.Days.Select(day => byDay.GetValueOrDefault(day.Id, row.Mobile))]);
            }

            allocation = row?.ExtraGridKw is double kw ? allocation.WithGrid(index, kw) : allocation;
        }

        return allocation;
    }

    public static SitePlan[] Write(Scenario scenario, Allocation plan) =>
    [
        .. scenario.Sites.Select((site, index) => new SitePlan(site.Id, plan[index].Fixed, plan[index].Mobile)
        {
            ExtraGridKw = plan.ExtraGridKw(index) > 0 ? plan.ExtraGridKw(index) : null,
            MobileByDay = plan.VariesByDay(index)
                ? new OrderedDictionary<string, int>(
                    scenario.Days.Select((type, day) => KeyValuePair.Create(type.Id, plan.Mobile(index, day))))
                : null,
        }),
    ];
}
