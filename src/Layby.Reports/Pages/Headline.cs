using Layby.Formatting;
using Layby.Reports.Content;
using Layby.Reports.Elements;

namespace Layby.Reports.Pages;

/// <summary>The answer in plain words, what must be known before trusting it, and the figures that matter most.</summary>
internal static class Headline
{
    public static Markup Draw(PlanView view)
    {
        (Scenario scenario, Result year) = (view.Scenario, view.Year);
        FigureRow[] service = FigureRow.Service(scenario);
        FigureRow[] figures =
        [
            FigureRow.Investment(scenario.Currency, year),
            FigureRow.Costs(scenario.Currency, year)[^1],
            .. service.Where(measure => measure.Figure.Key is "mean_wait_min" or "over_15_min_share" or "turned_away"),
        ];
        string[] broken = [.. Findings.BrokenLimits(year)];
        return $"""
            <div class='verdict {HtmlParts.Tone(year.Feasible, year.IsUnqualified)}'><p class='answer'>{year.Verdict}</p>
            <p>{Findings.Summary(scenario, year)}</p>{Locks(view)}{HtmlParts.Bullets(broken.Take(3))}
            {(broken.Length > 3 ? Html($"<p><a href='#limits'>All {broken.Length} are listed below.</a></p>") : Nothing)}
            {HtmlParts.Paragraphs(year.Feasible ? [] : Findings.WayOut(scenario, year))}</div>
            {HtmlParts.Paragraphs(year.OwnWarnings, "caution")}
            <dl class='tiles'>{figures.Select(figure => Tile(figure, view))}</dl>
            {HtmlParts.Caption(string.Join(" ", Footnotes(view)))}
            """;
    }

    private static Markup Locks(PlanView view)
    {
        string[] names = [.. view.Scenario.Sites.Where(site => view.Locked.Contains(site.Id)).Select(Wording.Name)];
        string count = $"{Wording.Count(names.Length, "site")} {(names.Length == 1 ? "was" : "were")}";
        return names.Length == 0 ? Nothing : Html($"<p>{count} locked, and not searched: {Wording.List(names)}.</p>");
    }

    private static IEnumerable<string> Footnotes(PlanView view)
    {
        yield return CalibrationTables.Provenance(view.Scenario);
        if (view.Year.DayTypes is not null)
        {
            yield return view.DayType is null ? "Figures are for the year's mean day."
                : $"The verdict above is for the year; these figures are for one day type, {view.DayType}.";
        }

        if (view is { Pinned: null, Baseline: not null })
        {
            yield return "The baseline gives each site fixed chargers in proportion to its peak-hour arrivals.";
        }

        if ((view.Pinned ?? view.Baseline) is { Feasible: false })
        {
            yield return $"The {view.OtherName.ToLowerInvariant()} does not meet the limits.";
        }
    }

    private static Markup Tile(FigureRow measure, PlanView view)
    {
        string Change(Result from) =>
            measure.Figure.Key is "investment" or "cost_per_day.total" ? measure.Change(view.Shown, from)
                : measure.Difference(view.Shown, from);
        Markup beside = view.Other is { } other
            ? Html($"<dd>{view.OtherName}: {measure.Shown(other)}</dd><dd><b>{Change(other)}</b></dd>")
            : Html($"<dd>{measure.Margin(view.Shown)}</dd>");
        return $"""
            <div><dt>{measure.Label}</dt>
            <dd class='figure' data-field='{measure.Figure.Key}'>{measure.Shown(view.Shown)}</dd>{beside}</div>
            """;
    }
}
