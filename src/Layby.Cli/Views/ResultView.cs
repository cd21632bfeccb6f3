using Layby.Cli.Display;
using Layby.Reports.Content;

namespace Layby.Cli.Views;

/// <summary>A result for people: the answer first, then the detail, then what qualifies it.</summary>
internal static class ResultView
{
    public static void Show(Screen screen, Scenario scenario, Result result)
    {
        if (scenario.Name.Length > 0)
        {
            screen.Heading(scenario.Name);
        }

        screen.Line();
        screen.Prose(result.Verdict!, Palette.Of(result.Feasible, result.IsUnqualified));
        screen.Prose(Findings.Summary(scenario, result));

        // The proportional solver's plan is the baseline, and there is no point in setting it beside itself.
        Result? baseline = result.Search?.Solver == Solver.Proportional ? null : result.Baseline;
        SiteTable.Show(screen, scenario, result, baseline);
        YearTable.Show(screen, scenario, result);
        FleetTable.Show(screen, scenario, result);
        GridTable.Show(screen, scenario, result);
        DayChart.Show(screen, result.DayTypes?.MaxBy(day => day.Sessions + day.TurnedAway) ?? result);
        CostTable.Show(screen, scenario, result, baseline);
        MarginTable.Show(screen, scenario, result);
        SimulationView.Show(screen, scenario, result);
        UnservableTable.Show(screen, result.WorstUnservable);

        if (!result.Feasible)
        {
            screen.Heading("Broken limits");
            screen.Bullets(Findings.BrokenLimits(result));
            foreach (string line in Findings.WayOut(scenario, result))
            {
                screen.Prose(line, Palette.Strong);
            }
        }

        screen.Heading("Notes");
        screen.Bullets(Findings.Notes(scenario, result, baseline));
        screen.Line();
    }
}
