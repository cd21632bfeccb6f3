using Spectre.Console;

namespace Layby.Cli;

/// <summary>The fluid engine's figures beside those of the replay, and whether they agree.</summary>
internal static class ReplayView
{
    public static void Show(Screen screen, Scenario scenario, Result result)
    {
        if (result.Verification is not { Replay: var replay } verification)
        {
            return;
        }

        Table table = Tables.Create(["", "Fluid model", "Replay", "Margin"]);
        void Row(Measure measure) => table.Add(
            [measure.Label, measure.Shown(result), measure.Shown(replay), measure.Margin(replay)],
            measure.Strong ? Palette.Strong : Style.Plain);

        Row(Measure.Costs(scenario.Currency, result)[^1]);
        Array.ForEach(Measure.Service(scenario), Row);
        screen.Heading($"Checked vehicle by vehicle, over {Wording.Count(replay.Days ?? 0, "day")}");
        screen.Table(table);
        (bool good, string verdict, string[] reasons) = Findings.OfReplay(verification);
        screen.Prose(good ? $"{verdict} Margins are 95 % confidence intervals." : verdict, good ? Palette.Good : Palette.Caution);
        screen.Bullets(reasons);
    }
}
