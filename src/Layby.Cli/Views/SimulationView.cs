using Layby.Cli.Display;
using Layby.Formatting;
using Layby.Reports.Content;
using Spectre.Console;

namespace Layby.Cli.Views;

/// <summary>The fluid model's figures beside those of the simulation, and whether they agree.</summary>
internal static class SimulationView
{
    public static void Show(Screen screen, Scenario scenario, Result result)
    {
        if (result.Verification is not { Replay: var simulated } verification)
        {
            return;
        }

        Table table = TableStyle.Create(["", "Fluid model", "Simulation", "Interval"]);
        void Row(FigureRow measure) => table.Add(
            [measure.Label, measure.Shown(result), measure.Shown(simulated), measure.Margin(simulated)],
            measure.Strong ? Palette.Strong : Style.Plain);

        Row(FigureRow.Costs(scenario.Currency, result)[^1]);
        Array.ForEach(FigureRow.Service(scenario), Row);
        screen.Heading($"Simulation of {Wording.Count(simulated.Days ?? 0, "day")}");
        screen.Table(table);
        (bool good, string verdict, string[] reasons) = Findings.OfSimulation(verification);
        screen.Prose(good ? $"{verdict} {Findings.IntervalKey}" : verdict, good ? Palette.Good : Palette.Caution);
        screen.Bullets(reasons);
    }
}
