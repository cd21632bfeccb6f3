using Layby.Domain.Plans;
using Layby.Domain.Results;
using static Layby.Files.Exports.ExcelFormats;

namespace Layby.Files.Exports;

/// <summary>The figures that several sheets share, each with its unit.</summary>
internal sealed class SharedColumns(Scenario scenario)
{
    /// <summary>The figures on which the engines are compared at a site.</summary>
    public ColumnSource<SiteResult>[] SiteService => Columns<SiteResult>(
        "sessions", "turned_away", "peak_turned_away_share", "mean_wait_min", "p95_wait_min", "over_15_min_share",
        "over_limit_share");

    public ColumnSource<Result>[] Service => Columns<Result>(
        "trips.ev", "trips.need_charge", "trips.completed", "trips.failed", "trips.unservable", "sessions", "turned_away",
        "mean_wait_min", "p95_wait_min", "over_15_min_share", "over_limit_share", "road.spill_delay_hours");

    /// <summary>With no unit, which their sheet's columns give.</summary>
    public ColumnSource<Result>[] CostTerms =>
    [
        .. ResultFigure.Costs[..^1].Select(term => Column<Result>(term) with { Heading = term.Declared.Label }),
        DailyCost with { Heading = "Total" },
    ];

    public ColumnSource<Result> DailyCost => Column<Result>(ResultFigure.Costs[^1]);

    public ColumnSource<Result> YearlyCost => Columns<Result>("cost_per_year")[0];

    public ColumnSource<Result>[] Headline =>
    [
        new("Verdict", r => r.Verdict),
        new("Meets every limit", r => r.Feasible),
        new("Fixed chargers", r => r.Plan.Sum(site => site.Fixed), Whole),
        new("New fixed chargers", r => (int)r.Plan.Zip(scenario.Sites, EquipmentTypes.Fixed.NewIn).Sum(), Whole),
        new("Mobile units bought", r => r.Fleet?.Owned ?? 0, Whole),
        new("Mobile units rented", r => r.Fleet?.Rented ?? 0, Whole),
        .. Columns<Result>("investment"),
        DailyCost,
        YearlyCost,
        .. Service,
    ];

    public static string WithUnit(string label, string? unit) => string.IsNullOrEmpty(unit) ? label : $"{label} ({unit})";

    /// <summary>As in "Total cost (EUR a day)". A scenario need not name its currency.</summary>
    public string Money(string label, string period = "") => WithUnit(label, $"{scenario.Currency} {period}".Trim());

    public ColumnSource<TRecord> Column<TRecord>(ResultFigure figure)
        where TRecord : class => new(
            WithUnit(figure.Declared.Label, figure.UnitIn(scenario.Currency)),
            record => figure.In(record),
            figure.IsShare ? Share : figure.Declared.Decimals switch { 0 => Whole, 1 => Tenths, _ => Hundredths })
        { Key = figure.Key };

    public ColumnSource<TRecord>[] Columns<TRecord>(params string[] keys)
        where TRecord : class => Array.ConvertAll(keys, key => Column<TRecord>(ResultFigure.Named<TRecord>(key)));
}
