using Layby.Evaluation.Results;
using Layby.Formatting;

namespace Layby.Evaluation.Verdicts;

/// <summary>Warns where the fluid model is known to miss 5 % on cost or 15 % on wait; see docs/accuracy.md.</summary>
internal static class FluidWarnings
{
    // Errors in a shorter mean wait are too small to matter.
    private const double LeastWaitMin = 0.5;

    public static IEnumerable<Caveat> Of(Result result, SolvedYear solved)
    {
        if (result.Engine != Engine.Fluid)
        {
            yield break;
        }

        if (solved.Year.Scenario.Drivers.Information == Information.Live)
        {
            yield return new Caveat(
                null,
                "With drivers.information: live, the fluid model overstates waits in most cases, and its cost can be too high "
                + "or too low, because it shows drivers only mean waits. "
                + "For figures that include the effect of the signs, use the simulation (--engine events).");
        }

        if (QueuedWithTwoClasses(solved) is [_, ..] sites)
        {
            yield return new Caveat(
                null,
                $"At {Spelling.List(sites)}, small and large sessions share a grid connection or mobile units' batteries. "
                + "The fluid model's waits can then be wrong by a third, and its cost by over 5 %. "
                + "For more accurate figures, use the simulation (--engine events).");
        }
    }

    private static string[] QueuedWithTwoClasses(SolvedYear solved) =>
    [
        .. solved.Days
            .SelectMany(day => day.Parts.SelectMany(part => part.Sites)
                .Where(site => day.Model.Equipment.MixesCharges(site.Equipment)))
            .Where(site => site.Totals.WaitedMin > LeastWaitMin * site.Totals.Sessions)
            .Select(site => site.Site).Distinct().Order().Select(site => solved.Year.Scenario.Sites[site].Id),
    ];
}
