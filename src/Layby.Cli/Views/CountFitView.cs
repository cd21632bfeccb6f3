using Layby.Cli.Display;
using Layby.Files.Counts;
using Layby.Formatting;
using Spectre.Console;
using static Layby.Formatting.NumberText;

namespace Layby.Cli.Views;

/// <summary>How well trips estimated from counts reproduce them.</summary>
internal static class CountFitView
{
    public static string Summary(CountFit fit) =>
        $"Trips are estimated from {Wording.Count(fit.Counts.Count, "count")}: " +
        $"the largest error is {Percent(fit.WorstError)}, and the mean trip is {Fixed(fit.MeanTripKm, 1)} km" +
        (fit.LongTrips is { } others ? $", besides {Percent(others.Share)} long trips of {AsGiven(others.MeanKm)} km." : ".");

    public static void Show(Screen screen, CountFit fit)
    {
        screen.Heading("Counts compared with the estimate");
        var table = TableStyle.Create(["Counter", "Direction", "km", "Count", "Estimate", "Error"], wordColumns: 2);
        foreach (FittedCount count in fit.Counts)
        {
            table.Add(
                [
                    count.Counter.Name ?? "", Name(count.Counter.Direction), Fixed(count.Counter.Km, 1), Fixed(count.Count, 0),
                    Fixed(count.Estimate, 0), Percent(count.Error),
                ],
                Math.Abs(count.Error) > CountFit.Tolerance ? Palette.Caution : (Style?)null);
        }

        screen.Table(table);
        screen.Prose($"{Summary(fit)} Counts cannot confirm that length, so plan with a shorter and a longer one too.");
    }

    public static object Json(CountFit fit) => new
    {
        fit.WorstError,
        fit.MeanTripKm,
        fit.WantedTripKm,
        fit.LongTrips,
        fit.LeftOut,
        Counters = fit.Counts.Select(count => new
        {
            count.Counter.Km,
            Direction = Name(count.Counter.Direction),
            count.Counter.Name,
            count.Count,
            count.Estimate,
            count.Error,
        }),
    };

    private static string Name(Direction direction) => direction.ToString().ToLowerInvariant();
}
