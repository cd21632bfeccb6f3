using System.Text.Json.Serialization;

namespace Layby.Calibration;

/// <summary>What a calibration found; <c>calibration.json</c> is this. See docs/calibration.md for each field.</summary>
internal sealed record CalibrationResult
{
    public string Verdict { get; init; } = "";

    /// <summary>Whether it beat every simple rule on the sites left out; null where that could not be tested.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public bool? BeatsSimpleRules => SitesLeftOut is { } errors ? errors.Calibrated < errors.BestRule.Error : null;

    public ErrorTable? SitesLeftOut { get; init; }

    public ErrorTable? DatesLeftOut { get; init; }

    public required IReadOnlyList<string> Additions { get; init; }

    public IReadOnlyList<string> Unsettled { get; init; } = [];

    public required IReadOnlyList<FittedValue> Values { get; init; }

    public required IReadOnlyList<FittedEffect> Effects { get; init; }

    public required IReadOnlyList<CalibratedSite> Sites { get; init; }

    public required IReadOnlyList<CalibratedDate> Dates { get; init; }

    /// <summary>The standard deviation of a site's sessions on one date, beyond chance, as a share of them.</summary>
    public required double NoiseCv { get; init; }

    public double? ObservedKwh { get; init; }

    public required double ModelledKwh { get; init; }

    public required bool Converged { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The keys of a few scenarios, drawn from what the fit allows.</summary>
    [JsonIgnore]
    public IReadOnlyList<KeyValue[]> Futures { get; init; } = [];

    /// <summary>Every fitted key.</summary>
    [JsonIgnore]
    public IEnumerable<KeyValue> Keys =>
        Values.Concat(Sites.Select(site => site.AttractionMin)).Select(value => new KeyValue(value.Key, value.Value));
}

/// <summary>Errors in the split of sessions among sites; see <see cref="HoldOut.Error"/>.</summary>
internal sealed record ErrorTable(
    int Observations, double Calibrated, double Uncalibrated, double EqualShares, double ByChargers, double ByTraffic,
    double? OtherDates)
{
    [JsonIgnore]
    public (string Name, double Error)[] Rules =>
        [("equal shares", EqualShares), ("shares by chargers", ByChargers), ("shares by traffic", ByTraffic)];

    [JsonIgnore]
    public (string Name, double Error) BestRule => Rules.MinBy(rule => rule.Error);
}

/// <summary>A fitted key, with its value before, and its 90 % interval.</summary>
internal sealed record FittedValue(string Key, double Before, double Value, double Low, double High)
{
    public string? Meaning { get; init; }

    /// <summary>Whether the data narrowed it by a quarter or more.</summary>
    public bool Settled { get; init; }
}

/// <summary>The minutes of attraction that go with a value of a column, and their 90 % interval.</summary>
internal sealed record FittedEffect(string Column, string Level, double Minutes, double Low, double High);

/// <summary>A site's attraction; and, as means over the dates on which it was observed, its sessions.</summary>
internal sealed record CalibratedSite(string Id, int Chargers, int Dates, FittedValue AttractionMin)
{
    public double? Observed { get; init; }

    public double? Modelled { get; init; }

    /// <summary>From the fit that did not see this site.</summary>
    public double? LeftOut { get; init; }

    public double[]? HourlyObserved { get; init; }

    public double[]? HourlyModelled { get; init; }
}

/// <summary>One date's sites and sessions, and its level of demand against the mean of its day type.</summary>
internal sealed record CalibratedDate(DateOnly Date, string? DayType, int Sites, double Sessions, double Level)
{
    /// <summary>The errors on this date alone.</summary>
    public ErrorTable? SitesLeftOut { get; init; }

    public ErrorTable? DateLeftOut { get; init; }
}
