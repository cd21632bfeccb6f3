using Layby.Domain.Plans;
using Layby.Domain.Results;
using static Layby.Files.Exports.ExcelFormats;

namespace Layby.Files.Exports;

/// <summary>The sheets with a row for each site, or for each of its hours.</summary>
internal sealed class SiteSheets(Scenario scenario, Result result, SharedColumns measures)
{
    private static readonly ColumnSource<SiteRow>[] Names = [new("Site", r => r.Site.Id), new("Name", r => r.Site.Name)];

    private static readonly string[] MobileKeys = ["mobile_kwh", "mobile_hours", "call_outs"];

    private static IEnumerable<ResultFigure> Published =>
        ResultFigure.Of<SiteResult>().Where(figure => figure.Property.GetMethod!.IsPublic);

    private IReadOnlyList<Result> Days => result.DayTypes ?? [result];

    public Sheet Plan() => Sheet.Of<SiteRow>("Sites", SiteRow.Of(scenario, result), 1,
    [
        .. Names,
        new("Node", r => r.Site.Node),
        new("Link from", r => r.Site.From),
        new("Link to", r => r.Site.To),
        new("Position (km)", r => r.Site.Km, Tenths),
        new("Fixed chargers", r => r.Plan.Fixed),
        new("New fixed chargers", r => (int)EquipmentTypes.Fixed.NewIn(r.Plan, r.Site)),
        new("Mobile units", r => r.Plan.Mobile),
        new("Baseline (fixed chargers)", r => r.Baseline?.Fixed),
        new("Grid connection (kW)", r => r.Site.GridKw, Whole),
        .. EquipmentTypes.Supporting.Select(type =>
            new ColumnSource<SiteRow>(SharedColumns.WithUnit(type.Heading, type.Unit), r => type.GivenIn(r.Plan), Whole)),
        .. Figures(),
        .. Step("One more", margins => margins.OneMore),
        .. Step("One fewer", margins => margins.OneFewer),
        new("Binding limits", r => string.Join(", ", r.Margins?.Binding ?? [])),
        new("Changes are approximate", r => r.Margins?.Rough),
    ]);

    public Sheet ByDay() => Sheet.Of<DayRow>("Sites by day", Rows(result.DayTypes ?? []), 1,
    [
        .. Names.Select(field => field.From<DayRow>(r => r.At)),
        new("Day type", r => r.Day),
        new("Mobile units", r => r.At.Plan.MobileOn(r.Day)),
        .. Figures().Select(field => field.From<DayRow>(r => r.At)),
    ]);

    public Sheet Hourly() => Sheet.Of<DayRow>(
        "Hourly",
        Rows(Days).SelectMany(row => row.At.Figures.HourlyArrivals.Select((_, hour) => row with { Hour = hour })),
        1,
        [
            .. Names.Select(field => field.From<DayRow>(r => r.At)),
            new("Day type", r => r.Day),
            new("Hour (0 to 23)", r => r.Hour),
            .. Published.Where(figure => figure.IsHourly).Select(Hour),
        ]);

    private ColumnSource<DayRow> Hour(ResultFigure series) =>
        measures.Column<DayRow>(series) with { Value = r => series.HourlyIn(r.At.Figures)?[r.Hour] };

    private IEnumerable<DayRow> Rows(IEnumerable<Result> days) =>
        days.SelectMany(day => SiteRow.Of(scenario, day).Select(site => new DayRow(day.DayType, site)));

    /// <summary>Those of mobile units only where the plan has any. The order is that of the first release.</summary>
    private IEnumerable<ColumnSource<SiteRow>> Figures() =>
        from figure in Published
        where !figure.IsHourly && (result.Fleet is not null || !MobileKeys.Contains(figure.Key))
        orderby figure.Key == "revenue", MobileKeys.Contains(figure.Key)
        select measures.Column<SiteResult>(figure).From<SiteRow>(r => r.Figures);

    private IEnumerable<ColumnSource<SiteRow>> Step(string step, Func<SiteMargins, Margin?> pick)
    {
        Margin? Of(SiteRow row) => row.Margins is null ? null : pick(row.Margins);

        yield return new(measures.Money($"{step}: change in cost", "a day"), r => Of(r)?.CostPerDay, Change);
        yield return new($"{step}: change in mean wait (min)", r => Of(r)?.MeanWaitMin, Change);
        yield return new($"{step}: change in failed trips (a day)", r => Of(r)?.FailedTrips, Change);
        yield return new($"{step}: limits broken", r => string.Join(", ", Of(r)?.Breaks ?? []));
    }

    private sealed record DayRow(string? Day, SiteRow At, int Hour = 0);
}
