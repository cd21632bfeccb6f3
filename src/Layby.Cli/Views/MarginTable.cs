using Layby.Cli.Display;
using Layby.Formatting;
using Spectre.Console;

namespace Layby.Cli.Views;

/// <summary>Why the plan won: what a charger more or fewer at each site would do.</summary>
internal static class MarginTable
{
    public static void Show(Screen screen, Scenario scenario, Result result)
    {
        if (result.Margins is not { } margins)
        {
            return;
        }

        int decimals = Figures.MoneyDecimals(result.CostPerDay.Total / 10);
        string Change(Margin? step) =>
            step is null ? "" : (step.CostPerDay > 0 ? "+" : "") + Figures.Fixed(step.CostPerDay, decimals);
        Table table = TableStyle.Create(["Site", "Limits that bind", "One more", "One fewer"], wordColumns: 2);
        foreach ((Site site, SiteMargins steps) in scenario.Sites.Zip(margins))
        {
            table.Add([Wording.Name(site), string.Join(", ", steps.Binding), Change(steps.OneMore), Change(steps.OneFewer)]);
        }

        screen.Heading("A charger more or fewer");
        screen.Prose(
            "The change in total cost a day, once drivers have adjusted. A limit binds where it rules out a saving." +
            (margins.Any(site => site.Rough) ? " On a road this large the changes are estimates." : ""));
        screen.Table(table);
    }
}
