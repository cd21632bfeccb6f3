using Layby.Cli.Display;
using Layby.Domain.Plans;
using Layby.Formatting;
using Spectre.Console;

namespace Layby.Cli.Views;

/// <summary>The plan site by site. A column that would say nothing is left out.</summary>
internal static class SiteTable
{
    public static void Show(Screen screen, Scenario scenario, Result result, Result? baseline)
    {
        IReadOnlyList<Site> sites = scenario.Sites;
        bool onCorridor = scenario.Road.Interchanges.Count > 0;
        List<Column> columns =
        [
            new("Site", i => Wording.Name(sites[i]), "All sites"),
            new(onCorridor ? "km" : "At", i => Position(sites[i]), ""),
            Units("Fixed", result.Plan.Select(EquipmentTypes.Fixed.In)),
        ];
        if (sites.Any(site => site.Existing > 0))
        {
            columns.Add(Units("New", result.Plan.Zip(sites, EquipmentTypes.Fixed.NewIn)));
        }

        if (scenario.Mobile is not null)
        {
            // One unit may stand at different sites on different days.
            string fleet = NumberText.Fixed(result.Fleet?.Owned + result.Fleet?.Rented ?? 0, 0);
            columns.Add(Units("Mobile", result.Plan.Select(EquipmentTypes.Mobile.In)) with { Total = fleet });
        }

        // The grid connection has a table of its own.
        columns.AddRange(
            from type in EquipmentTypes.Supporting
            where type != EquipmentTypes.Connection && result.Plan.Any(plan => type.In(plan) > 0)
            select Units(type.ShortHeading, result.Plan.Select(type.In)));
        if (baseline is not null)
        {
            columns.Add(Units("Baseline", baseline.Plan.Select(EquipmentTypes.Fixed.In)));
        }

        bool IsOpen(int i) => result.Plan[i].IsOpen;
        Column Service(string heading, Func<SiteResult, string> cell, string total) =>
            new(heading, i => IsOpen(i) ? cell(result.Sites[i]) : "", total);
        columns.Add(Service("Sessions\na day", site => NumberText.Daily(site.Sessions), NumberText.Daily(result.Sessions)));
        columns.Add(Service(
            "Wait,\nmin", site => NumberText.Fixed(site.MeanWaitMin, 1), NumberText.Fixed(result.MeanWaitMin, 1)));
        if (scenario.Limits.Wait is { } wait)
        {
            string over = $"Over\n{NumberText.AsGiven(wait.Minutes)} min";
            columns.Add(wait.Hourly
                ? Service(over, site => NumberText.Percent(site.HourlyOverLimitShare!.Max()), "")
                : Service(
                    over, site => NumberText.Percent(site.OverLimitShare ?? 0), NumberText.Percent(result.OverLimitShare ?? 0)));
        }

        columns.Add(Service("Full at\npeak", site => NumberText.Percent(site.PeakTurnedAwayShare), ""));

        Table table = TableStyle.Create([.. columns.Select(column => column.Heading)]);
        for (int i = 0; i < sites.Count; i++)
        {
            bool breaksLimit = result.Violations.Any(violation => violation.Site == sites[i].Id);
            Style style = breaksLimit ? Palette.Bad : IsOpen(i) ? Style.Plain : Palette.Quiet;
            table.Add(columns.Select(column => column.Cell(i)), style);
        }

        table.Add(columns.Select(column => column.Total), Palette.Strong);
        screen.Heading("Site by site");
        screen.Table(table);
        string byDay = result.Plan.Any(plan => plan.MobileByDay is not null) ? "Mobile: the most on any day. " : "";
        screen.Prose(byDay + Key(onCorridor ? sites : [], scenario.Limits.Wait, baseline is not null), Palette.Quiet);
    }

    private static string Key(IReadOnlyList<Site> sites, WaitLimit? wait, bool withBaseline) =>
        (wait is { Hourly: true } ? $"Over {NumberText.AsGiven(wait.Minutes)} min: in the site's worst hour. " : "") +
        "Full at peak: the highest chance of being turned away." +
        (withBaseline ? " Baseline: fixed chargers in proportion to peak-hour arrivals." : "") +
        (sites.Any(site => site.Direction != Direction.Both) ? " ↑ serves only traffic to higher km, ↓ to lower." : "");

    private static string Position(Site site) => site switch
    {
        { Node: { Length: > 0 } node } => node,
        { From: not null, Direction: Direction.Increasing } => $"{site.From}→{site.To}",
        { From: not null, Direction: Direction.Decreasing } => $"{site.To}→{site.From}",
        { From: not null } => $"{site.From}↔{site.To}",
        { Km: { } km, Direction: Direction.Increasing } => $"{NumberText.Fixed(km, 1)}↑",
        { Km: { } km, Direction: Direction.Decreasing } => $"{NumberText.Fixed(km, 1)}↓",
        { Km: { } km } => NumberText.Fixed(km, 1),
        _ => "",
    };

    private static Column Units(string heading, IEnumerable<double> perSite)
    {
        double[] counts = [.. perSite];
        string total = NumberText.Fixed(counts.Sum(), 0);
        return new(heading, i => counts[i] == 0 ? "-" : NumberText.Fixed(counts[i], 0), total);
    }

    private sealed record Column(string Heading, Func<int, string> Cell, string Total);
}
