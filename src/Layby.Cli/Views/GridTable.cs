using Layby.Cli.Display;
using Layby.Domain.Plans;
using Layby.Formatting;
using Spectre.Console;
using static Layby.Formatting.NumberText;

namespace Layby.Cli.Views;

/// <summary>What each open site draws, against its connection.</summary>
internal static class GridTable
{
    public static void Show(Screen screen, Scenario scenario, Result result)
    {
        int[] open = [.. Enumerable.Range(0, scenario.Sites.Count)
            .Where(i => EquipmentTypes.All.Any(type => type.In(result.Plan[i]) > 0))];
        if (open.All(i => scenario.Sites[i].GridKw is null))
        {
            return;
        }

        Table table = TableStyle.Create(
            ["Site", "Connection,\nkW", "Of which\nnew", "Peak draw,\nkW", "Used at\npeak", "kWh\na day"]);
        foreach (int i in open)
        {
            (double extraKw, SiteResult site) = (result.Plan[i].ExtraGridKw ?? 0, result.Sites[i]);
            double? kw = SitePower.Of(scenario.Sites[i], result.Plan[i]).CapKw;
            table.Add(
            [
                Wording.Name(scenario.Sites[i]),
                kw is null ? "no limit" : Fixed(kw.Value, 0), extraKw > 0 ? Fixed(extraKw, 0) : "-",
                Fixed(site.PeakKw, 0), kw is null ? "" : Percent(site.PeakKw / kw.Value), Fixed(site.EnergyKwh, 0),
            ]);
        }

        screen.Heading("Grid connections");
        screen.Table(table);
    }
}
