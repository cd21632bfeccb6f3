using Layby.Domain.Plans;
using Layby.Formatting;
using Layby.Reports.Charts;
using Layby.Reports.Content;
using Layby.Reports.Elements;
using static Layby.Reports.Elements.HtmlParts;

namespace Layby.Reports.Pages;

/// <summary>What stands where, and how each site fares.</summary>
internal static class SitePanels
{
    private const int MostUnfolded = 12;

    public static Markup Road(PlanView view)
    {
        Road road = view.Scenario.Road;
        SiteView[] sites = view.Sites(view.Shown);
        Markup? map = RoadMap.Draw(road, sites);
        return road.Interchanges.Count > 0
            ? Html($"{StripDiagram.Draw(road, sites)}{map ?? Nothing}")
            : map ?? Caption("There is no map, because the network's nodes lack lat and lon.");
    }

    public static Markup Equipment(PlanView view)
    {
        static string Some(double count) => count > 0 ? NumberText.Fixed(count, 0) : "";
        static string IfOpen(SiteView site, string figure) => site.IsOpen ? figure : "";
        static (string, Func<SiteView, string>) Quantity(EquipmentType type) =>
            (type.HeadingWithUnit, site => Some(type.In(site.Plan)));
        Dictionary<string, SitePlan> other = view.Other?.Plan.ToDictionary(row => row.Site) ?? [];
        return Table(view.Sites(view.Shown), words: 1,
        [
            ("Site", site => site.Name),
            ("km", site => site.Site is { Km: double km, From: null } ? NumberText.Fixed(km, 1) : ""),
            ("Fixed chargers", site => $"{site.Plan.Fixed}"),
            ("Of which new", site => view.Scenario.Sites.Any(any => any.Existing > 0) ? $"{site.Added}" : ""),
            ("Mobile units", site => Some(site.Mobile)),
            (view.OtherName, site => other.GetValueOrDefault(site.Site.Id) is { } row ? (site with { Plan = row }).Count : ""),
            ("Sessions a day", site => IfOpen(site, NumberText.Daily(site.Result.Sessions))),
            ("Mean wait, min", site => IfOpen(site, NumberText.Fixed(site.Result.MeanWaitMin, 1))),
            ("Over 15 min, %", site => IfOpen(site, NumberText.Fixed(100 * site.Result.Over15MinShare, 1))),
            ("Turned away a day", site => IfOpen(site, NumberText.Daily(site.Result.TurnedAway))),
            ("Drove on a day", site => site.Result.DroveOn is double drivers ? IfOpen(site, NumberText.Daily(drivers)) : ""),
            ("Peak, kW", site => Some(site.Result.PeakKw)),
            ("Total connection, kW", site => Some(site.GridKw ?? 0)),
            .. EquipmentTypes.Supporting.Select(Quantity),
        ]);
    }

    public static Markup Waits(PlanView view) => $"""
        {Caption("The mean wait in minutes of drivers who are not turned away. "
            + "A cell is empty where no driver arrives. Sites without chargers are left out.")}
        {Legend(ChartScales.WaitKeys())}
        {view.Days.Select(day => Html(
            $"{(day.DayType is null ? Nothing : Html($"<h3>{PlanView.DayName(day)}</h3>"))}{HeatMap.Draw(Open(view, day))}"))}
        """;

    public static Markup Hours(PlanView view)
    {
        Result busiest = view.Days.MaxBy(day => day.Sessions + day.TurnedAway)!;
        Markup Day(Result day)
        {
            SiteView[] sites = Open(view, day);
            string summary = $"{PlanView.DayName(day)}: {Wording.Count(sites.Length, "site")}";
            return Folded(summary, Charts(sites), open: ReferenceEquals(day, busiest) && sites.Length <= MostUnfolded);
        }

        return $"""
            {Caption("Means for each hour, so a peak within the hour can be higher. Arrivals include those turned away.")}
            {view.Days.Select(Day)}
            """;
    }

    public static Markup? Fleet(PlanView view)
    {
        static string Clock(double hour) =>
            (int)Math.Round(hour * 60) is int minutes ? $"{minutes / 60:00}:{minutes % 60:00}" : "";
        return view.Year.Fleet is not { } fleet ? null : Html($"""
            <p>The plan {Terms(fleet)}.</p>
            {Table(
                fleet.Postings.Where(posting => view.DayType is null || posting.DayType == view.DayType)
                    .GroupBy(posting => (posting.DayType, posting.Site, posting.FromHour, posting.ToHour)).ToArray(),
                words: 3,
                ("Day type", alike => alike.Key.DayType ?? ""),
                ("Site", alike => Wording.Name(view.Scenario.Sites.First(site => site.Id == alike.Key.Site))),
                ("On site", alike => alike.Key.ToHour - alike.Key.FromHour is 0 or 24
                    ? "all day" : $"{Clock(alike.Key.FromHour)}–{Clock(alike.Key.ToHour)}"),
                ("Units", alike => $"{alike.Count()}"),
                ("Hours worked by each", alike => NumberText.Fixed(alike.Average(posting => posting.WorkedHours), 1)))}
            """);
    }

    private static string Terms(FleetResult fleet) => fleet.Owned == 0
        ? $"rents up to {Wording.Count(fleet.Rented, "mobile unit")} a day"
        : $"buys {Wording.Count(fleet.Owned, "mobile unit")}"
            + (fleet.Rented > 0 ? $", and rents up to {fleet.Rented} a day" : "");

    private static SiteView[] Open(PlanView view, Result day) => [.. view.Sites(day).Where(site => site.IsOpen)];

    private static Markup Charts(SiteView[] sites)
    {
        double Most(Func<SiteView, IEnumerable<double>> series) => sites.SelectMany(series).DefaultIfEmpty().Max();
        HourChart arrivals = new("Arrivals an hour", "added", Most(site => site.Result.HourlyArrivals));
        HourChart queue = new("Cars waiting", "queue", Most(site => site.HourlyQueue));
        HourChart power = new("Grid power, kW", "power", Most(site => site.Result.HourlyGridKwh));
        HourChart working = new("Mobile units at work", "mobile", Most(site => site.Result.HourlyMobileWorking ?? []));
        bool mobile = sites.Any(site => site.Result.HourlyMobileWorking is not null);
        Markup Row(SiteView site) => $"""
            <figure class='day'><figcaption><b>{site.Name}</b> {site.Equipment}</figcaption><div class='{(mobile ? "four" : "three")}'>
            {arrivals.Draw(site.Result.HourlyArrivals)}{queue.Draw(site.HourlyQueue)}
            {power.Draw(site.Result.HourlyGridKwh, site.GridKw)}
            {(site.Result.HourlyMobileWorking is { } units ? working.Draw(units) : Nothing)}</div></figure>
            """;
        return $"{sites.Select(Row)}";
    }
}
