namespace Layby.Reports;

/// <summary>The answer in plain words, what must be known before trusting it, and the figures that matter most.</summary>
internal static class Headline
{
    public static Markup Draw(PlanView view)
    {
        (Scenario scenario, Result year) = (view.Scenario, view.Year);
        Measure[] service = Measure.Service(scenario);
        Measure[] figures =
        [
            Measure.Investment(scenario.Currency, year),
            Measure.Costs(scenario.Currency, year)[^1],
            .. service.Where(measure => measure.Field is "mean_wait_min" or "over_15_min_share" or "turned_away"),
        ];
        string[] cautions =
        [
            .. Findings.Doubts(year),
            .. year.Verification is { Disagreements.Count: > 0 } ? [Findings.Disagreeing(scenario)] : Array.Empty<string>(),
        ];
        string[] broken = [.. Findings.BrokenLimits(year)];
        return $"""
            <div class='verdict {(year.Feasible ? "good" : "bad")}'><p class='answer'>{Findings.Verdict(year)}</p>
            <p>{Findings.Summary(scenario, year)}</p>{Parts.Bullets(broken.Take(3))}
            {(broken.Length > 3 ? Html($"<p><a href='#limits'>All {broken.Length} are listed below.</a></p>") : Nothing)}
            {Parts.Paragraphs(year.Feasible ? [] : Findings.WayOut(scenario, year))}</div>
            {Parts.Paragraphs(cautions, "caution")}
            <dl class='tiles'>{figures.Select(figure => Tile(figure, view))}</dl>
            {(year.DayTypes is null ? Nothing : Parts.Caption(view.DayType is null ? "Figures are for the mean day of the year." : $"Figures are for one day type: {view.DayType}."))}
            """;
    }

    private static Markup Tile(Measure measure, PlanView view)
    {
        Markup beside = view.Other is { } other
            ? Html($"<dd>{view.OtherName}: {measure.Shown(other)}</dd><dd><b>{measure.Change(view.Shown, other)}</b></dd>")
            : Html($"<dd>{measure.Margin(view.Shown)}</dd>");
        return $"<div><dt>{measure.Label}</dt><dd class='figure' data-field='{measure.Field}'>{measure.Shown(view.Shown)}</dd>{beside}</div>";
    }
}
