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
        if (replay.Intervals is null)
        {
            screen.Prose("One day is too few to tell whether the two agree.", Palette.Caution);
        }
        else if (verification.Disagreements.Count == 0)
        {
            screen.Prose("The replay bears the fluid model out. Margins are 95 % confidence intervals.", Palette.Good);
        }
        else
        {
            screen.Prose(Findings.Disagreeing(scenario), Palette.Caution);
            screen.Bullets(verification.Disagreements.Select(disagreement => disagreement.Message));
        }
    }
}
