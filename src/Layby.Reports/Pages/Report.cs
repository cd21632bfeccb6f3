using Layby.Files;
using Layby.Formatting;
using Layby.Reports.Content;
using Layby.Reports.Elements;

namespace Layby.Reports.Pages;

/// <summary>report.html: one file, with no script and nothing to fetch.</summary>
internal static class Report
{
    public static string Version => $"Layby {typeof(Report).Assembly.GetName().Version!.ToString(3)}";

    public static string Title(Scenario scenario) => scenario.Name.Length > 0 ? scenario.Name : "Charging plan";

    public static string Of(LoadedScenario source, Result result) => Of(source, new PlanView(source.Scenario, result));

    /// <summary>The view's scenario is the one listed, since the workbench may have changed it since it was read.</summary>
    public static string Of(LoadedScenario source, PlanView view)
    {
        (Scenario scenario, Result result) = view;
        Panel[] panels = [.. Panel.Of(view), new("inputs", "Inputs and assumptions", InputsPanel.Draw(source, scenario))];
        return Page(Title(scenario), Provenance(result), Headline.Draw(view), panels, moreStyle: Nothing);
    }

    public static string Page(string title, string provenance, Markup opening, Panel[] panels, Markup moreStyle) => Html($"""
        <!doctype html>
        <html lang='en-GB'><head><meta charset='utf-8'><meta name='viewport' content='width=device-width, initial-scale=1'>
        <meta http-equiv='Content-Security-Policy' content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
        <link rel='icon' href='data:,'><title>{title} · Layby</title><style>{Asset("report.css")}{moreStyle}</style></head>
        <body><main class='report'><header><p class='quiet'>{provenance}</p><h1>{title}</h1></header>
        {opening}
        <nav aria-label='Contents'>{panels.Select(panel => Html($"<a href='#{panel.Id}'>{panel.Title}</a> "))}</nav>
        {panels.Select(panel => panel.Draw())}</main></body></html>

        """).ToString();

    private static string Provenance(Result result) =>
        $"{Version} · "
        + (result.Search is { } search ? $"{Wording.Name(search.Solver)} solver, seed {search.Seed}" : "a given plan")
        + $" · {(result.Engine == Engine.Fluid ? "fluid model" : "simulation")}"
        + (result.Seed is int seed ? $", seed {seed}" : "");
}
