namespace Layby.Domain.Results;

/// <summary>Declares a number in a result, or a series of 24 hours. Means, intervals and outputs all read it from here.</summary>
/// <param name="label">What outputs call it.</param>
/// <param name="unit">Such as "min" or "a day", or one of the constants here.</param>
/// <param name="average">How the year's figure follows from those of its day types.</param>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class FigureAttribute(string label, string unit, DayAverage average) : Attribute
{
    /// <summary>From 0 to 1, and shown as a percentage.</summary>
    public const string Share = "%";

    /// <summary>Outputs put the scenario's currency in its place.</summary>
    public const string Money = "¤";

    public const string MoneyPerDay = $"{Money} a day";

    public string Label => label;

    public string Unit => unit;

    public DayAverage Average => average;

    /// <summary>How many are shown.</summary>
    public int Decimals { get; init; } = 1;

    /// <summary>Whether chance has no part in it, so that the simulation takes it from the fluid model.</summary>
    public bool IsCertain { get; init; }
}

/// <summary>Marks a figure of all sites together, which <see cref="SiteResult"/> declares under the same name.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SiteFigureAttribute : Attribute;

/// <summary>How a figure of the year's mean day follows from those of the day types.</summary>
internal enum DayAverage
{
    /// <summary>The mean, weighted by days. Over sites, such a figure adds up.</summary>
    ByDays,

    /// <summary>The mean, weighted by the drivers who meet it; over sites too.</summary>
    BySessions,

    /// <summary>The highest on any day type.</summary>
    Highest,

    /// <summary>The 95th percentile of the waits of all day types together.</summary>
    Percentile,

    /// <summary>It is a figure of the whole plan, which no day type changes.</summary>
    None,
}
