using Layby.Formatting;
using Layby.Reports.Content;
using Layby.Reports.Elements;
using static Layby.Reports.Elements.HtmlParts;

namespace Layby.Reports.Pages;

/// <summary>What the plan costs, and what a step either way would.</summary>
internal static class CostPanels
{
    public static Markup Costs(PlanView view)
    {
        (Result shown, Result? other) = (view.Shown, view.Other);
        FigureRow[] costs = FigureRow.Costs(view.Scenario.Currency, view.Year);
        double most = costs[..^1].Max(term => Math.Max(term.Value(shown), other is null ? 0 : term.Value(other)));
        Markup Bar(FigureRow term, Result? result, string style, int y) => result is null || term.Strong || most <= 0
            ? Nothing
            : Html($"<rect class='{style}' y='{y}' height='8' width='{Math.Max(0, 100 * term.Value(result) / most)}'/>");
        Markup Bars(FigureRow term) => $"""
            <svg aria-hidden='true' viewBox='0 0 100 {(other is null ? 8 : 17)}' preserveAspectRatio='none'>
            {Bar(term, shown, "added", 0)}{Bar(term, other, "kept", 9)}</svg>
            """;
        string Change(FigureRow measure, Result from, bool money) =>
            money ? measure.Change(shown, from) : measure.Difference(shown, from);
        Markup Row(FigureRow measure, bool bars) => $"""
            <tr class='{(measure.Strong ? "strong" : "")}'><th scope='row'>{measure.Label}</th>
            <td>{measure.Shown(shown)} {measure.Margin(shown)}</td>
            {(other is null ? Nothing : Html($"<td>{measure.Shown(other)}</td><td>{Change(measure, other, bars)}</td>"))}
            <td class='bars'>{(bars ? Bars(measure) : Nothing)}</td></tr>
            """;
        Markup beside = other is null ? Nothing : Html($"<th scope='col'>{view.OtherName}</th><th scope='col'>Change</th>");
        return $"""
            {Caption("The cost a day to operator and drivers. Capital is the investment spread over its life.")}
            <div class='scroll'><table><thead><tr><td></td><th scope='col'>This plan</th>{beside}
            <td class='bars'>{(other is null ? Nothing : Legend([("added", "This plan"), ("kept", view.OtherName)]))}</td></tr></thead>
            <tbody>{costs.Select(term => Row(term, bars: true))}</tbody>
            <tbody>{FigureRow.Service(view.Scenario).Select(measure => Row(measure, bars: false))}</tbody></table></div>
            {(view.Year.DayTypes is { } days ? ByDay(days, [costs[^1], .. FigureRow.Service(view.Scenario)]) : Nothing)}
            """;
    }

    public static Markup? Margins(PlanView view)
    {
        if (view.Year.Margins is not { } margins)
        {
            return null;
        }

        int decimals = NumberText.MoneyDecimals(view.Year.CostPerDay.Total / 10);
        static string Signed(double? change, int decimals) => change is double value ? NumberText.Signed(value, decimals) : "";
        string money = $"cost a day, {view.Scenario.Currency}".TrimEnd(',', ' ');
        Markup table = Table(
            view.Scenario.Sites.Zip(margins).ToArray(),
            words: 1,
            ("Site", row => Wording.Name(row.First)),
            ($"One more: {money}", row => Signed(row.Second.OneMore.CostPerDay, decimals)),
            ("Mean wait, min", row => Signed(row.Second.OneMore.MeanWaitMin, 2)),
            ("Would break", row => string.Join(", ", row.Second.OneMore.Breaks)),
            ($"One fewer: {money}", row => Signed(row.Second.OneFewer?.CostPerDay, decimals)),
            ("Mean wait, min", row => Signed(row.Second.OneFewer?.MeanWaitMin, 2)),
            ("Would break", row => string.Join(", ", row.Second.OneFewer?.Breaks ?? [])));
        string notes = (view.Year.DayTypes is null ? "" : " It is for the year's mean day.")
            + (margins.Any(site => site.Rough) ? " On a road this large the changes are approximate." : "");
        string caption = "The change for the whole road with one charger more or fewer at a site, after drivers adjust. "
            + $"It comes from the fluid model, and a negative cost is a saving.{notes}";
        return $"{Caption(caption)}{table}";
    }

    private static Markup ByDay(IReadOnlyList<Result> days, FigureRow[] measures) => $"""
        <h3>By day type</h3>
        {Table(measures.Select(m => m.Label).Prepend("Day type"),
            days.Select(day => measures.Select(m => m.Shown(day)).Prepend(PlanView.DayName(day))))}
        """;
}
