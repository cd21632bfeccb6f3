using Layby.Cli.Display;
using Spectre.Console;
using static Layby.Formatting.NumberText;

namespace Layby.Cli.Views;

/// <summary>Each day type beside the year's mean day, which would otherwise hide a few bad days.</summary>
internal static class YearTable
{
    public static void Show(Screen screen, Scenario scenario, Result result)
    {
        if (result.DayTypes is not { } days)
        {
            return;
        }

        int money = MoneyDecimals(result.CostPerDay.Total / 10);
        Table table = TableStyle.Create(
        [
            "Day type", "Days a\nyear", "Sessions\na day", "Wait,\nmin",
            "Over\n15 min", "Full at\npeak", "Failed\na day", "Cost\na day",
        ]);
        void Row(string name, double perYear, Result day, Style style) => table.Add(
            [
                name, AsGiven(perYear), Daily(day.Sessions), Fixed(day.MeanWaitMin, 1), Percent(day.Over15MinShare),
                Percent(day.Sites.Max(site => site.PeakTurnedAwayShare)), Daily(day.Trips.Failed),
                Fixed(day.CostPerDay.Total, money),
            ],
            style);

        foreach (Result day in days)
        {
            Row(day.DayType!, day.PerYear ?? 0, day, day.Violations.Count > 0 ? Palette.Bad : Style.Plain);
        }

        Row("The year", days.Sum(day => day.PerYear ?? 0), result, Palette.Strong);
        screen.Heading("By day type");
        screen.Table(table);
        screen.Prose(
            $"The total cost for the year is {Money(result.CostPerYear, scenario.Currency)}. " +
            "Other tables give its mean day, and its highest peaks.",
            Palette.Quiet);
    }
}
