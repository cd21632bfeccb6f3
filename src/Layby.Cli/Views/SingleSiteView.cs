using Layby.Cli.Display;
using Layby.Evaluation;
using Layby.Formatting;
using Spectre.Console;

namespace Layby.Cli.Views;

/// <summary>One site for people: the verdict, the sizes that were tried, and the day hour by hour.</summary>
internal static class SingleSiteView
{
    public static void Show(
        Screen screen, SingleSite site, EvaluationOptions options, SingleSiteResult chosen, SingleSiteResult[]? sizes)
    {
        string chargers = Wording.Count(chosen.Chargers, "charger");
        WaitLimit wait = site.Standard.Wait!;
        screen.Line();
        screen.Prose(
            (sizes, chosen.MeetsStandard) switch
            {
                (null, true) => $"With {chargers} the site meets the standard.",
                (null, false) => $"With {chargers} the site does not meet the standard.",
                (_, true) => $"The smallest site that meets the standard has {chargers}.",
                (_, false) => $"Even {chargers} do not meet the standard. Relax it, or add waiting bays.",
            },
            chosen.MeetsStandard ? Palette.Good : Palette.Bad);
        screen.Bullets(chosen.Violations.Select(violation => violation.Message));
        screen.Line();
        screen.Pairs(
        [
            ("Standard",
                $"{Wording.Standard(wait)}; at most {NumberText.Share(site.Standard.TurnedAway ?? 1)} turned away at any time"),
            ("Arrivals",
                $"{NumberText.Daily(site.HourlyArrivals.Sum())} a day, "
                + $"up to {NumberText.Daily(site.HourlyArrivals.Max())} an hour"
                + (site.DayCv > 0 ? $"; days vary with a cv of {NumberText.AsGiven(site.DayCv)}" : "")),
            ("All busy",
                $"{NumberText.Percent(chosen.AllBusyShare)} of drivers find no charger free"
                + (chosen.Site.DroveOn is double cars ? $", and {NumberText.Daily(cars)} a day drive on rather than wait" : "")),
            ("Charging", $"{NumberText.AsGiven(site.ChargeMin)} min on average, cv {NumberText.AsGiven(site.Cv)}"
                + EquipmentLines.Handover(site.HandoverMin)),
            ("Room", Wording.Count(site.WaitingBays, "waiting bay")),
            ("Engine",
                options.Days is int days ? $"simulation, {Wording.Count(days, "day")} with seed {options.Seed}" : "fluid model"),
        ]);
        ShowSizes(screen, wait, chosen, sizes ?? [chosen]);
        ShowHours(screen, wait, chosen);
        screen.Line();
    }

    private static void ShowSizes(Screen screen, WaitLimit wait, SingleSiteResult chosen, SingleSiteResult[] sizes)
    {
        string over = $"Over {NumberText.AsGiven(wait.Minutes)} min" + (wait.Hourly ? ",\nworst hour" : "");
        Table table = TableStyle.Create(
            ["Chargers", "Mean wait,\nmin", "95 % within,\nmin", over, "Turned\naway", "Full at\npeak", "Standard"], 0);
        foreach (SingleSiteResult size in sizes)
        {
            SiteResult site = size.Site;
            bool marked = sizes.Length > 1 && size == chosen && size.MeetsStandard;
            table.Add(
                [
                    NumberText.Fixed(size.Chargers, 0),
                    NumberText.Fixed(site.MeanWaitMin, 2)
                        + (site.Intervals?["mean_wait_min"] is { } i ? $" {NumberText.Margin(site.MeanWaitMin, i, 2)}" : ""),
                    NumberText.Fixed(site.P95WaitMin, 1),
                    NumberText.Percent(wait.Hourly ? site.HourlyOverLimitShare!.Max() : site.OverLimitShare!.Value),
                    NumberText.Percent(size.TurnedAwayShare),
                    NumberText.Percent(site.PeakTurnedAwayShare),
                    marked ? "smallest" : size.MeetsStandard ? "met" : Miss(size),
                ],
                marked ? Palette.Good : Style.Plain);
        }

        screen.Heading("Over the day");
        screen.Table(table);
    }

    private static string Miss(SingleSiteResult size) => size.Violations.Any(v => v.Limit == "wait") ? "too slow" : "too full";

    private static void ShowHours(Screen screen, WaitLimit wait, SingleSiteResult chosen)
    {
        SiteResult site = chosen.Site;
        Table table = TableStyle.Create(
            ["From", "Arrivals", "Mean wait,\nmin", "95 % within,\nmin", $"Over {NumberText.AsGiven(wait.Minutes)} min"]);
        foreach (var (hour, arrivals) in site.HourlyArrivals.Index().Where(hour => hour.Item > 0))
        {
            double over = site.HourlyOverLimitShare![hour];
            table.Add(
                [
                    $"{hour:00}:00", NumberText.Fixed(arrivals, 1), NumberText.Fixed(site.HourlyWaitMin[hour], 1),
                    NumberText.Fixed(site.HourlyP95WaitMin[hour], 1), NumberText.Percent(over),
                ],
                over > wait.ShareOver ? Palette.Caution : Style.Plain);
        }

        if (table.Rows.Count > 0)
        {
            screen.Heading($"Hour by hour, with {Wording.Count(chosen.Chargers, "charger")}");
            screen.Table(table);
        }
    }
}
