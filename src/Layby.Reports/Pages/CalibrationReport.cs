using Layby.Calibration;
using Layby.Formatting;
using Layby.Numerics;
using Layby.Reports.Charts;
using Layby.Reports.Content;
using Layby.Reports.Elements;
using static Layby.Formatting.NumberText;
using static Layby.Reports.Elements.HtmlParts;

namespace Layby.Reports.Pages;

/// <summary>The report of a calibration: how well it predicts, what it changed, and what is still in doubt.</summary>
internal static class CalibrationReport
{
    public static string Of(Scenario scenario, CalibrationResult result)
    {
        Dictionary<string, string> names = scenario.Sites.ToDictionary(site => site.Id, site => Label(site, scenario));
        (string Id, string Title, Markup? Content)[] panels =
        [
            ("errors", CalibrationTables.Errors(result).Title, Errors(result)),
            ("unsettled", CalibrationTables.UnsettledTitle, Bullets(result.Unsettled)),
            ("values", CalibrationTables.Values(result).Title, Values(result)),
            ("sites", "Site by site", Sites(result, names)),
            ("hours", "Hour by hour", Hours(result, names)),
            ("dates", "Date by date", Dates(result)),
        ];
        Markup opening = $"""
            <div class='verdict {Tone(result.BeatsSimpleRules != false, result.BeatsSimpleRules == true)}'>
            <p class='answer'>{result.Verdict}</p>{Bullets(result.Additions)}</div>{Paragraphs(result.Warnings, "caution")}
            <p>The fitted scenario is scenario.yaml. For the plan that holds up under the doubt that is left,
            run <code>layby study futures.yaml</code>.</p>
            """;
        return Report.Page(
            scenario.Name.Length > 0 ? $"Calibration of {scenario.Name}" : "Calibration",
            $"{Report.Version} · fluid model", opening,
            [.. panels.Where(panel => panel.Content is not null)
                .Select(panel => new Panel(panel.Id, panel.Title, panel.Content!))],
            moreStyle: Nothing);
    }

    /// <summary>The two sides of a service area often share a name.</summary>
    private static string Label(Site site, Scenario scenario) =>
        scenario.Sites.Count(other => Wording.Name(other) == Wording.Name(site)) > 1 ? site.Id : Wording.Name(site);

    private static Markup Draw(TextTable table) =>
        table.Rows.Length == 0 ? Nothing : Table(table.Headings, table.Rows, table.WordColumns);

    private static Markup? Errors(CalibrationResult result) => (result.SitesLeftOut ?? result.DatesLeftOut) is null ? null : Html($"""
        {Caption("The sum of absolute errors over the sum observed. Each method is scaled to each date's total, so this measures "
            + "the split among sites, and not the level of demand.")}{Draw(CalibrationTables.Errors(result))}
        """);

    private static Markup Values(CalibrationResult result) => $"""
        {Caption("A value is settled if the data narrowed its interval by a quarter or more.")}
        {Draw(CalibrationTables.Values(result))}
        {(result.Effects.Count == 0 ? Nothing : Html($"""
            <h3>{CalibrationTables.Effects(result).Title}</h3>
            {Caption("These predict the sites that were not observed. They are no proof of cause: "
                + "operators build more chargers where they expect more drivers.")}{Draw(CalibrationTables.Effects(result))}
            """))}
        """;

    private static Markup Sites(CalibrationResult result, Dictionary<string, string> names)
    {
        static string Sessions(double? count) => count is double known ? Daily(known) : "";
        double most = result.Sites.Max(site => new[] { site.Observed, site.Modelled, site.LeftOut }.Max()) ?? 0;
        Markup Chart(string title, Func<CalibratedSite, double?> modelled) =>
            result.Sites.Where(site => modelled(site) is not null).ToArray() is [_, ..] known
                ? ObservedCharts.Scatter(
                    title, [.. known.Select(site => (names[site.Id], site.Observed!.Value, modelled(site)!.Value))], most)
                : Nothing;
        Markup table = Table(
            result.Sites, words: 1,
            ("Site", site => names[site.Id]), ("Chargers", site => Fixed(site.Chargers, 0)),
            ("Dates", site => Fixed(site.Dates, 0)),
            ("Observed", site => Sessions(site.Observed)), ("Fitted", site => Sessions(site.Modelled)),
            ("Left out", site => Sessions(site.LeftOut)), ("Attraction, min", site => Signed(site.AttractionMin.Value, 1)),
            ("90 % interval", site => CalibrationTables.Range(site.AttractionMin.Low, site.AttractionMin.High)));
        return $"""
            {Caption("Sessions a day, as means over the dates on which each site was observed. "
                + "The fit to all data has seen each site; the figure with the site left out shows what to expect at a new one.")}
            <div class='pair'>{Chart("With each site left out", site => site.LeftOut)}
            {Chart("Fitted to all data", site => site.Modelled)}</div>
            {table}
            """;
    }

    private static Markup Hours(CalibrationResult result, Dictionary<string, string> names)
    {
        CalibratedSite[] timed = [.. result.Sites.Where(site => site.HourlyObserved is not null)];
        double[] Sum(Func<CalibratedSite, double[]> of) =>
            [.. Enumerable.Range(0, Day.Hours).Select(h => timed.Sum(site => of(site)[h]))];
        return timed.Length == 0 ? Caption("The observations have no hours.") : Html($"""
            {Caption("Sessions in each hour, as means over the dates. The hours are not fitted.")}
            {Legend([("kept", "Observed"), ("added", "Modelled")])}<div class='four'>
            {ObservedCharts.Hours("All sites", Sum(site => site.HourlyObserved!), Sum(site => site.HourlyModelled!))}
            {timed.Select(site => ObservedCharts.Hours(names[site.Id], site.HourlyObserved!, site.HourlyModelled!))}</div>
            """);
    }

    private static Markup? Dates(CalibrationResult result) => result.Dates.Count == 0 ? null : Html($"""
        {Caption("The level is the date's demand over that of the scenario's day. "
            + "The other figures are errors on that date alone.")}
        {Table(
            result.Dates, words: 2,
            ("Date", date => $"{date.Date:O}"), ("Day type", date => date.DayType ?? ""), ("Sites", date => Fixed(date.Sites, 0)),
            ("Sessions", date => Fixed(date.Sessions, 0)), ("Level", date => Fixed(date.Level, 2)),
            ("Sites left out", date => CalibrationTables.Error(date.SitesLeftOut?.Calibrated)),
            ("Best simple rule", date => CalibrationTables.Error(date.SitesLeftOut?.BestRule.Error)),
            ("Date left out", date => CalibrationTables.Error(date.DateLeftOut?.Calibrated)),
            ("Share on other dates", date => CalibrationTables.Error(date.DateLeftOut?.OtherDates)))}
        """);
}
