using Layby.Cli.Display;
using Layby.Formatting;
using Spectre.Console;

namespace Layby.Cli.Views;

/// <summary>What one charger more or fewer at each site would change.</summary>
internal static class MarginTable
{
    public static void Show(Screen screen, Scenario scenario, Result result)
    {
        if (result.Margins is not { } margins)
        {
            return;
        }

        int decimals = NumberText.MoneyDecimals(result.CostPerDay.Total / 10);
        string Change(Margin? step) =>
            step is null ? "" : (step.CostPerDay > 0 ? "+" : "") + NumberText.Fixed(step.CostPerDay, decimals);
        Table table = TableStyle.Create(["Site", "Binding limits", "One more", "One fewer"], wordColumns: 2);
        foreach ((Site site, SiteMargins steps) in scenario.Sites.Zip(margins))
        {
            table.Add([Wording.Name(site), string.Join(", ", steps.Binding), Change(steps.OneMore), Change(steps.OneFewer)]);
        }

        screen.Heading("Marginal analysis");
        screen.Prose(
            "The change in total cost a day with one charger more or fewer, after drivers adjust. " +
            "A limit is binding if it prevents a saving." +
            (margins.Any(site => site.Rough) ? " On a road this large the changes are approximate." : ""));
        screen.Table(table);
    }
}
