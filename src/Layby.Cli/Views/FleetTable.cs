using System.Globalization;
using Layby.Cli.Display;
using Layby.Formatting;
using Spectre.Console;

namespace Layby.Cli.Views;

/// <summary>Where each mobile unit stands on each day type, and when it works.</summary>
internal static class FleetTable
{
    private const int Hours = 24;
    private const double LeastWorking = 0.005;

    public static void Show(Screen screen, Scenario scenario, Result result)
    {
        // Units that are bought and never move are fully told by the table of sites.
        bool moves = scenario.Days.Count > 0 || scenario.Sites.Any(site => !string.IsNullOrEmpty(site.Cluster));
        if (result.Fleet is not { } fleet || !(moves || fleet.Rented > 0 || scenario.Mobile?.BatteryKwh is not null))
        {
            return;
        }

        int skipped = result.DayTypes is null ? 1 : 0;
        string[] headings = ["Day type", "Units", "Site", "On site", "Busiest", "Hours worked\nby each"];
        Table table = TableStyle.Create(headings[skipped..], wordColumns: 5 - skipped);
        foreach (Result day in result.DayTypes ?? [result])
        {
            foreach ((int index, string[] cells) in Rows(scenario, fleet, day).Index())
            {
                table.Add(cells.Prepend(index == 0 ? day.DayType ?? "" : "").Skip(skipped));
            }
        }

        screen.Heading($"Mobile units: {Wording.List(Terms(fleet))}");
        screen.Table(table);
        screen.Prose(
            "Busiest: the hours with at least half the work of the peak hour."
            + (fleet is { Owned: > 0, Rented: > 0 } ? $" Units numbered {fleet.Owned + 1} and above are rented." : ""),
            Palette.Quiet);
    }

    private static IEnumerable<string> Terms(FleetResult fleet) =>
        new[] { (Units: fleet.Owned, How: "bought"), (Units: fleet.Rented, How: "rented") }
            .Where(part => part.Units > 0).Select(part => $"{part.Units} {part.How}");

    /// <summary>Units with the same posting share a row.</summary>
    private static IEnumerable<string[]> Rows(Scenario scenario, FleetResult fleet, Result day) =>
        fleet.Postings.Where(posting => posting.DayType == day.DayType)
            .GroupBy(posting => (posting.Site, posting.FromHour, posting.ToHour))
            .Select(string[] (alike) =>
            [
                string.Join(", ", Runs(alike.Select(posting => posting.Unit))
                    .Select(run => run.First == run.Last ? $"{run.First}" : $"{run.First}-{run.Last}")),
                Wording.Name(scenario.Sites.First(site => site.Id == alike.Key.Site)),
                alike.Key.ToHour - alike.Key.FromHour is 0 or Hours
                    ? "all day" : $"{Clock(alike.Key.FromHour)}-{Clock(alike.Key.ToHour)}",
                Busiest(alike.First(), day.Sites.First(site => site.Id == alike.Key.Site).HourlyMobileWorking),
                NumberText.Fixed(alike.Average(posting => posting.WorkedHours), 1),
            ])
            .DefaultIfEmpty(["none", "", "", "", ""]);

    private static string Busiest(Posting posting, IReadOnlyList<double>? working)
    {
        double toHour = posting.ToHour > posting.FromHour ? posting.ToHour : posting.ToHour + Hours;
        int[] there = [.. Enumerable.Range(0, 2 * Hours).Where(hour => hour + 1 > posting.FromHour && hour < toHour)];
        double most = there.Select(hour => working?[hour % Hours] ?? 0).Append(0).Max();
        return most < LeastWorking ? "-" : string.Join(", ", Runs(there.Where(hour => working![hour % Hours] >= most / 2))
            .Select(run => $"{Clock(run.First % Hours)}-{Clock((run.Last % Hours) + 1)}"));
    }

    private static IEnumerable<(int First, int Last)> Runs(IEnumerable<int> numbers) => numbers.Distinct().Order().Index()
        .GroupBy(number => number.Item - number.Index, number => number.Item).Select(run => (run.First(), run.Last()));

    private static string Clock(double hour)
    {
        int minutes = (int)Math.Round(hour * 60);
        return string.Create(CultureInfo.InvariantCulture, $"{minutes / 60:00}:{minutes % 60:00}");
    }
}
