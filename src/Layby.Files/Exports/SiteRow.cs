namespace Layby.Files.Exports;

/// <summary>All that a result says of one site.</summary>
internal sealed record SiteRow(Site Site, SitePlan Plan, SiteResult Figures, SitePlan? Baseline, SiteMargins? Margins)
{
    /// <summary>A result lists its sites in the scenario's order.</summary>
    public static IEnumerable<SiteRow> Of(Scenario scenario, Result result) => scenario.Sites.Select((site, i) => new SiteRow(
        site,
        result.Plan[i],
        result.Sites[i],
        result.Baseline?.Plan[i],
        result.Margins?.FirstOrDefault(margins => margins.Site == site.Id)));
}
