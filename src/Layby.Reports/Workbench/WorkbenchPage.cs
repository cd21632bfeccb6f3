using System.Globalization;
using Layby.Domain.Plans;
using Layby.Formatting;
using Layby.Reports.Elements;
using Layby.Reports.Pages;
using static Layby.Reports.Elements.HtmlParts;

namespace Layby.Reports.Workbench;

/// <summary>The workbench's page: a shell, and the parts that its script puts in place.</summary>
internal static class WorkbenchPage
{
    public static string Shell() => Html($"""
        <!doctype html>
        <html lang='en-GB'><head><meta charset='utf-8'><meta name='viewport' content='width=device-width, initial-scale=1'>
        <link rel='icon' href='data:,'><title>Layby workbench</title>
        <link rel='stylesheet' href='/workbench.css'><script type='module' src='/workbench.js'></script></head>
        <body class='bench'><aside id='controls' aria-label='Controls'></aside>
        <main class='report'><div class='top'><p id='refusal' class='caution' role='alert' hidden></p>
        <p id='status' role='status'></p></div><noscript>The workbench needs JavaScript.</noscript>
        <div id='faults' role='alert'></div><div id='panels'></div></main></body></html>
        """).ToString();

    /// <summary>The panels are left out where the page has drawn them already.</summary>
    public static Update Parts(WorkbenchState state, long drawn) => new(
        state.Revision,
        state.Drawn,
        $"{Report.Title(state.Scenario)} · Layby workbench",
        state.Status,
        state.Work != WorkbenchTask.None,
        !state.IsCurrent,
        Controls(state).ToString(),
        Errors(state).ToString(),
        drawn != state.Drawn && state.View is { } view
            ? Html($"{Headline.Draw(view)}{Panel.Of(view).Select(panel => panel.Draw())}").ToString()
            : null);

    private static Markup Errors(WorkbenchState state) => state.FileErrors.Count > 0
        ? Html($"""
            <div class='verdict bad'>
            <p class='answer'>The scenario's files have {Wording.Count(state.FileErrors.Count, "error")} to correct.</p>
            {Bullets(state.FileErrors.Select(error => error.ToString()))}
            <p>Until then, the figures are for the files as last read.</p></div>
            """)
        : state.Source.Warnings is [_, ..] warnings
            ? Folded($"{Wording.Count(warnings.Count, "warning")} about the scenario",
                Bullets(warnings.Select(warning => warning.ToString())))
            : Nothing;

    private static Markup Controls(WorkbenchState state)
    {
        Scenario scenario = state.Scenario;
        bool searching = state.Work == WorkbenchTask.Optimising;
        Markup Option(string value, string label) =>
            $"<option value='{value}' {(value == (state.DayType ?? "") ? "selected" : "")}>{label}</option>";
        Markup Download(string file, string label) =>
            state.IsCurrent ? Html($"<a href='/{file}' download>{label}</a>") : Html($"<a>{label}</a>");
        Markup days = scenario.Days.Count == 0 ? Nothing : Html(
            $"""
            <label>Day type<select data-action='day'>
            {Option("", "Whole year")}{scenario.Days.Select(day => Option(day.Id, day.Id))}</select></label>
            """);
        string[] ownShare = [.. scenario.Days.Where(day => day.EvShare is not null).Select(day => day.Id)];
        return $"""
            <h1>{Report.Title(scenario)}</h1>
            <div class='fields'>
            <label>{$"Budget, {scenario.Currency}".TrimEnd(',', ' ')}<input type='number' min='0' step='any'
                placeholder='no limit' data-action='budget' value='{Typed(scenario.Limits.Budget)}' {Off(searching)}></label>
            <label>EV share, %<input type='number' min='0' max='100' step='any'
                data-action='ev-share' value='{Typed(100 * scenario.Demand.EvShare)}' {Off(searching)}></label>
            {days}</div>
            <p class='quiet'>{(ownShare.Length > 0 ? $"Day types with their own EV share keep it: {Wording.List(ownShare)}." : "")}</p>
            <div class='buttons'>
            <button class='main' data-action='optimise' {Off(searching || state.Plan.Count == 0)}>
                {(state.Locked.IsEmpty ? "Optimise" : "Optimise the rest")}</button>
            <button data-action='check' title='Simulate the plan, and evaluate one charger more and one fewer at each site'
                {Off(!state.IsCurrent || state.Work != WorkbenchTask.None)}>Simulate</button>
            <button data-action='cancel' {Off(state.Work is not (WorkbenchTask.Optimising or WorkbenchTask.Simulating))}>Cancel</button></div>
            <div class='buttons'><button data-action='pin' {Off(!state.IsCurrent)}>Pin this plan</button>
            <button data-action='restore' {Off(state.Pinned is null || searching)}>Back to pinned</button>
            <button data-action='unpin' {Off(state.Pinned is null)}>Unpin</button></div>
            <p class='quiet'>{(state.Pinned is { Scenario: var then }
                ? $"Pinned at an EV share of {NumberText.Share(then.Demand.EvShare)}."
                : "Pin a plan to compare the next with it.")}</p>
            <p class='downloads'>Download
            {Download("plan.csv", "plan")} {Download("report.html", "report")} {Download("result.json", "JSON")}</p>
            {Sites(state, searching)}
            """;
    }

    private static Markup Sites(WorkbenchState state, bool searching)
    {
        Scenario scenario = state.Scenario;
        bool MayHave(EquipmentType type, Site site) => type == EquipmentTypes.Fixed
            || (type.IsOffered(scenario, site) && (type.ServesCars || type.Most(scenario, site, site.MaxFixed) > 0));
        EquipmentType[] types = [.. EquipmentTypes.All.Where(type => scenario.Sites.Any(site => MayHave(type, site)))];
        Markup Field(EquipmentType type, Site site, SitePlan row) => !MayHave(type, site) ? Html($"<td></td>") : Html($"""
            <td><input type='number' min='0' step='{(type.IsCounted ? "1" : "any")}' {Off(searching)}
                aria-label='{type.HeadingWithUnit} at {Wording.Name(site)}'
                data-action='{WorkbenchEdit.ActionFor(type)}' data-site='{site.Id}'
                value='{Typed(type.IsMovable ? row.MobileOn(state.DayType) : type.In(row))}'></td>
            """);
        Markup Row(Site site, SitePlan row) => $"""
            <tr><th scope='row'>{Wording.Name(site)}</th>{types.Select(type => Field(type, site, row))}
            <td><input type='checkbox' aria-label='Lock {Wording.Name(site)}' data-action='lock' data-site='{site.Id}'
                {(state.Locked.Contains(site.Id) ? "checked" : "")} {Off(searching)}></td></tr>
            """;
        Markup Heading(string text) => $"<th scope='col'>{text}</th>";
        string note = scenario.Mobile is null || scenario.Days.Count == 0 ? ""
            : state.DayType is null ? "Mobile units are the most on any day, and a change here applies to every day."
            : $"A change in mobile units applies to {state.DayType} only.";
        return $"""
            <table><thead><tr><th scope='col' class='word'>Site</th>
            {types.Select(type => Heading(type.ShortHeading))}{Heading("Lock")}</tr></thead>
            <tbody>{scenario.Sites.Zip(state.Plan, Row)}</tbody></table>{Caption(note)}
            """;
    }

    private static string Off(bool off) => off ? "disabled" : "";

    private static string Typed(double? value) => value?.ToString("0.########", CultureInfo.InvariantCulture) ?? "";

    /// <summary>What the script is sent. The last three are HTML.</summary>
    internal sealed record Update(
        long Revision, long Drawn, string Title, string Status, bool Busy, bool Stale,
        string Controls, string Faults, string? Panels);
}
