using System.Text.Json;
using Layby.Domain.Plans;
using Layby.Files.Documents;
using static Layby.Files.Exports.ExcelFormats;

namespace Layby.Files.Exports;

/// <summary>results.xlsx. A sheet that would have no rows is left out.</summary>
internal sealed class ResultWorkbook(Scenario scenario, Result result)
{
    private readonly SharedColumns measures = new(scenario);

    public static void Save(string path, Scenario scenario, Result result) =>
        AtomicFile.Write(path, XlsxWriter.Write(new ResultWorkbook(scenario, result).Sheets().Where(sheet => sheet.Rows > 0)));

    private Sheet[] Sheets()
    {
        SiteSheets sites = new(scenario, result, measures);
        return
        [
            Summary(), sites.Plan(), Days(), sites.ByDay(), sites.Hourly(), Costs(), Fleet(), Violations(), Unservable(),
            Simulation(), Disagreements(), Warnings(), About(),
        ];
    }

    private Sheet Summary() => Sheet.Of<ColumnSource<Result>>("Summary", measures.Headline.Where(HasValue), 1,
    [
        new("Figure", f => f.Heading),
        new("Plan", f => FormattedNumber.Of(f.Value(result), f.Format)),
        new("95 % interval: low", f => FormattedNumber.Of(result.Intervals?.GetValueOrDefault(f.Key)?.Low, f.Format)),
        new("95 % interval: high", f => FormattedNumber.Of(result.Intervals?.GetValueOrDefault(f.Key)?.High, f.Format)),
        new("Baseline", f => FormattedNumber.Of(OfBaseline(f), f.Format)),
        new("Plan minus baseline", f => FormattedNumber.Of(Difference(f), f.Format)),
    ]);

    private Sheet Days() => Sheet.Of<Result>("Day types", result.DayTypes ?? [], 1,
    [
        new("Day type", r => r.DayType),
        new("Days (a year)", r => r.PerYear, Tenths),
        measures.DailyCost,
        measures.YearlyCost,
        .. measures.Service,
    ]);

    private Sheet Costs() => Sheet.Of<ColumnSource<Result>>("Costs", measures.CostTerms, 1,
    [
        new("Cost", f => f.Heading),
        new(measures.Money("Plan", "a day"), f => f.Value(result), Whole),
        new(measures.Money("Baseline", "a day"), OfBaseline, Whole),
        new(measures.Money("Plan minus baseline", "a day"), Difference, Whole),
        .. (result.DayTypes ?? []).Select(day =>
            new ColumnSource<ColumnSource<Result>>(measures.Money($"Plan on {day.DayType}", "a day"), f => f.Value(day), Whole)),
    ]);

    private Sheet Fleet() => Sheet.Of<Posting>("Fleet", result.Fleet?.Postings ?? [], 1,
    [
        new("Unit", p => p.Unit),
        new("Bought or rented", p => p.Unit <= result.Fleet?.Owned ? "bought" : "rented"),
        new("Day type", p => p.DayType),
        new("Site", p => p.Site),
        new("From (hour)", p => p.FromHour, Hundredths),
        new("To (hour)", p => p.ToHour, Hundredths),
        new("Work (hours a day)", p => p.WorkedHours, Tenths),
    ]);

    private Sheet Violations() => Sheet.Of<Violation>("Broken limits", result.Violations, 1,
    [
        new("Limit", v => v.Limit),
        new("Site", v => v.Site),
        new("Day type", v => v.DayType),
        new("Hour (0 to 23)", v => v.Hour),
        new("Value", v => FormattedNumber.Of(v.Value, UnitOf(v).Format)),
        new("Allowed", v => FormattedNumber.Of(v.Allowed, UnitOf(v).Format)),
        new("Unit", v => UnitOf(v).Name),
        new("Description", v => v.Message),
    ]);

    private (string? Name, string Format) UnitOf(Violation violation) => violation.Limit switch
    {
        "budget" => (scenario.Currency, Whole),
        "turned_away" or "wait" => ("% of drivers", Share),
        "min_kw" => ("kW", Whole),
        "max_gap_km" => ("km", Tenths),
        "max_fixed" or "existing" or "min_chargers" => ("chargers", Whole),
        string key when EquipmentTypes.Supporting.FirstOrDefault(type => type.Limit?.Key == key) is { } type =>
            (type.Unit, Whole),
        _ => (null, Hundredths),
    };

    private Sheet Unservable() => Sheet.Of<UnservableTrips>("Unservable trips", result.WorstUnservable, 2,
    [
        new("Origin", u => u.Origin),
        new("Destination", u => u.Destination),
        new("Vehicle", u => u.Vehicle),
        new("Worst day type", u => u.DayType),
        new("Trips (a day)", u => u.Trips, Hundredths),
        new("Cause", u => u.Unconnected ? "no road" : "out of range"),
        new("Gap from", u => u.Unconnected ? null : u.GapFrom),
        new("Gap to", u => u.Unconnected ? null : u.GapTo),
        new("Gap (km)", u => u.Unconnected ? null : u.GapKm, Tenths),
    ]);

    // Scripts find sheets by name, so this one and the next keep those of the first release.
    private Sheet Simulation() => Sheet.Of<Comparison>("Replay", Comparisons().Where(c => c.Fluid is not null), 1,
    [
        new("Figure", c => c.Figure),
        new("Site", c => c.Site),
        new("Fluid model", c => FormattedNumber.Of(c.Fluid, c.Format)),
        new("Simulation", c => FormattedNumber.Of(c.Events, c.Format)),
        new("95 % interval: low", c => FormattedNumber.Of(c.Interval?.Low, c.Format)),
        new("95 % interval: high", c => FormattedNumber.Of(c.Interval?.High, c.Format)),
    ]);

    private IEnumerable<Comparison> Comparisons()
    {
        if (result.Verification?.Replay is not { } simulated)
        {
            return [];
        }

        IEnumerable<Comparison> atSites =
            from site in result.Sites.Zip(simulated.Sites)
            where site.First.Sessions + site.Second.Sessions > 0
            from field in measures.SiteService
            select Comparison.Of(field, site.First.Id, site.First, site.Second, site.Second.Intervals);
        return measures.Service.Prepend(measures.DailyCost)
            .Select(field => Comparison.Of(field, null, result, simulated, simulated.Intervals))
            .Concat(atSites);
    }

    private Sheet Disagreements() => Sheet.Of<Disagreement>("Replay warnings", result.Verification?.Disagreements ?? [], 1,
    [
        new("Figure", d => d.Figure),
        new("Site", d => d.Site),
        new("Day type", d => d.DayType),
        new("Fluid model", d => d.Fluid, "#,##0.000"),
        new("Simulation", d => d.Events, "#,##0.000"),
        new("Description", d => d.Message),
    ]);

    private Sheet Warnings() => Sheet.Of<string>("Warnings", result.Warnings ?? [], 1, [new("Warning", warning => warning)]);

    private Sheet About()
    {
        (string Label, object? Value)[] facts =
        [
            ("Scenario", scenario.Name),
            ("Layby version", typeof(Result).Assembly.GetName().Version?.ToString(3)),
            ("Engine", Name(result.Engine)),
            ("Equilibrium converged", result.Equilibrium.Converged),
            ("Solver", Name(result.Search?.Solver)),
            ("Seed", result.Search?.Seed ?? result.Seed),
            ("Plans evaluated", result.Search?.Evaluations),
            ("Search stopped", Name(result.Search?.Stopped)),
            ("Proven optimal", result.Search?.ProvenOptimal),
            ("Days simulated", result.Days ?? result.Verification?.Replay.Days),
            ("Simulation confirms the plan", result.Verification?.Confirmed),
            ("Simulation agrees", result.Verification is { } check ? check.Disagreements.Count == 0 : null),
        ];
        return Sheet.Of<(string Label, object? Value)>(
            "About",
            facts.Where(fact => fact.Value is not (null or "")),
            1,
            [new("Item", f => f.Label), new("Value", f => f.Value, Plain)]);
    }

    private static string? Name(Enum? choice) =>
        choice is null ? null : JsonNamingPolicy.SnakeCaseLower.ConvertName(choice.ToString());

    private bool HasValue(ColumnSource<Result> field) => field.Value(result) is not null;

    private object? OfBaseline(ColumnSource<Result> field) => result.Baseline is null ? null : field.Value(result.Baseline);

    private object? Difference(ColumnSource<Result> field) => (field.Value(result), OfBaseline(field)) switch
    {
        (double plan, double baseline) => plan - baseline,
        (int plan, int baseline) => plan - baseline,
        _ => null,
    };

    private sealed record Comparison(
        string Figure, string? Site, string? Format, object? Fluid, object? Events, Interval? Interval)
    {
        public static Comparison Of<T>(
            ColumnSource<T> field, string? site, T fluid, T events, IReadOnlyDictionary<string, Interval>? known) =>
            new(field.Heading, site, field.Format, field.Value(fluid), field.Value(events), known?.GetValueOrDefault(field.Key));
    }
}
