using Layby.Cli.Display;
using Layby.Formatting;
using Layby.Reports.Content;
using Spectre.Console;

namespace Layby.Cli.Views;

/// <summary>The fluid engine's figures beside those of the replay, and whether they agree.</summary>
internal static class SimulationView
{
    public static void Show(Screen screen, Scenario scenario, Result result)
    {
        if (result.Verification is not { Replay: var replay } verification)
        {
            return;
        }

        Table table = TableStyle.Create(["", "Fluid model", "Replay", "Margin"]);
        void Row(FigureRow measure) => table.Add(
            [measure.Label, measure.Shown(result), measure.Shown(replay), measure.Margin(replay)],
            measure.Strong ? Palette.Strong : Style.Plain);

        Row(FigureRow.Costs(scenario.Currency, result)[^1]);
        Array.ForEach(FigureRow.Service(scenario), Row);
        screen.Heading($"Checked vehicle by vehicle, over {Wording.Count(replay.Days ?? 0, "day")}");
        screen.Table(table);
        (bool good, string verdict, string[] reasons) = Findings.OfReplay(verification);
        screen.Prose(good ? $"{verdict} Margins are 95 % confidence intervals." : verdict, good ? Palette.Good : Palette.Caution);
        screen.Bullets(reasons);
    }
}
