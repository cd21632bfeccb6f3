using static Layby.Files.Exports.Formats;

namespace Layby.Files.Exports;

/// <summary>The sheets with a row for each site, or for each of its hours.</summary>
internal sealed class SiteSheets(Scenario scenario, Result result, SharedColumns measures)
{
    private static readonly ColumnSource<SiteRow>[] Names = [new("Site", r => r.Site.Id), new("Name", r => r.Site.Name)];

    private IReadOnlyList<Result> Days => result.DayTypes ?? [result];

    public Sheet Plan() => Sheet.Of<SiteRow>("Sites", SiteRow.Of(scenario, result), 1,
    [
        .. Names,
        new("Node", r => r.Site.Node),
        new("Link from", r => r.Site.From),
        new("Link to", r => r.Site.To),
        new("Position (km)", r => r.Site.Km, Tenths),
        new("Fixed chargers", r => r.Plan.Fixed),
        new("New fixed chargers", r => SharedColumns.New(r.Plan, r.Site)),
        new("Mobile units", r => r.Plan.Mobile),
        new("Baseline (fixed chargers)", r => r.Baseline?.Fixed),
        new("Grid connection (kW)", r => r.Site.GridKw, Whole),
        new("Extra grid bought (kW)", r => r.Plan.ExtraGridKw, Whole),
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
        new("Mobile units", r => r.At.Plan.MobileByDay?.GetValueOrDefault(r.Day ?? "") ?? r.At.Plan.Mobile),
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
            Hour("Arrivals (cars)", s => s.HourlyArrivals, Hundredths),
            Hour("Mean wait (min)", s => s.HourlyWaitMin, Hundredths),
            Hour("95th percentile wait (min)", s => s.HourlyP95WaitMin, Tenths),
            Hour("Waiting over 15 min (%)", s => s.HourlyOver15MinShare, Share),
            Hour("Waiting over the limit (%)", s => s.HourlyOverLimitShare, Share),
            Hour("Drawn from the grid (kWh)", s => s.HourlyGridKwh, Tenths),
            Hour("Mobile units at work (mean)", s => s.HourlyMobileWorking, Hundredths),
        ]);

    private static ColumnSource<DayRow> Hour(string heading, Func<SiteResult, IReadOnlyList<double>?> series, string format) =>
        new(heading, r => series(r.At.Figures) is { } hours && r.Hour < hours.Count ? hours[r.Hour] : null, format);

    private IEnumerable<DayRow> Rows(IEnumerable<Result> days) =>
        days.SelectMany(day => SiteRow.Of(scenario, day).Select(site => new DayRow(day.DayType, site)));

    private IEnumerable<ColumnSource<SiteRow>> Figures()
    {
        bool mobile = result.Fleet is not null;
        ColumnSource<SiteResult>[] fields =
        [
            .. SharedColumns.SiteService,
            new("Energy (kWh a day)", s => s.EnergyKwh, Whole),
            new("Peak draw (kW)", s => s.PeakKw, Whole),
            new("Energy from mobile units (kWh a day)", s => mobile ? s.MobileKwh : null, Whole),
            new("Mobile work (hours a day)", s => mobile ? s.MobileHours : null, Tenths),
            new("Call-outs (a day)", s => mobile ? s.CallOuts : null, Tenths),
            new(measures.Money("Revenue", "a day"), s => s.Revenue, Whole),
        ];
        return fields.Select(field => field.From<SiteRow>(r => r.Figures));
    }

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
