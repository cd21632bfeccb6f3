using Layby.Cli.Display;
using Layby.Formatting;

namespace Layby.Cli.Views;

/// <summary>Arrivals and waits hour by hour, over all sites, as two lines of bars.</summary>
internal static class DayChart
{
    private const string Bars = "▁▂▃▄▅▆▇█";
    private const int Hours = 24;

    public static void Show(Screen screen, Result result)
    {
        double[] arrivals = [.. Enumerable.Range(0, Hours).Select(hour => result.Sites.Sum(site => site.HourlyArrivals[hour]))];
        if (arrivals.Max() < 0.05)
        {
            return;
        }

        // A site that hardly anyone visits in some hour must not set that hour's worst wait.
        double WaitMin(SiteResult site, int hour) => site.HourlyArrivals[hour] < 0.05 ? 0 : site.HourlyWaitMin[hour];
        double[] waits = [.. Enumerable.Range(0, Hours).Select(hour => result.Sites.Max(site => WaitMin(site, hour)))];

        List<(string, string)> rows =
            [("Arrivals", $"{Draw(arrivals)}  up to {NumberText.Daily(arrivals.Max())} an hour, {When(arrivals)}")];
        if (waits.Max() >= 0.05)
        {
            rows.Add(("Wait at worst site", $"{Draw(waits)}  up to {NumberText.Fixed(waits.Max(), 1)} min, {When(waits)}"));
        }

        rows.Add(("Hour", "0     6     12    18"));
        screen.Heading(result.DayType is { } busiest ? $"Through the busiest day: {busiest}" : "Through the day");
        screen.Pairs(rows);
    }

    private static string Draw(double[] values)
    {
        double most = values.Max();
        return string.Concat(values.Select(value => Bars[(int)Math.Round(value / most * (Bars.Length - 1))]));
    }

    private static string When(double[] values) => $"from {Array.IndexOf(values, values.Max()):00}:00";
}
