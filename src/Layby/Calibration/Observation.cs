namespace Layby.Calibration;

/// <summary>The sessions that one site gave on one date.</summary>
/// <param name="Site">The site, by its place in the scenario.</param>
/// <param name="Date">Null where the figure is that of a mean day.</param>
/// <param name="Sessions">How many.</param>
internal sealed record Observation(int Site, DateOnly? Date, double Sessions)
{
    /// <summary>The date's day type, by its place in the scenario; 0 where there are none.</summary>
    public int DayType { get; init; }

    /// <summary>By the hour in which they started, where that is known.</summary>
    public double[]? HourlySessions { get; init; }

    public double? EnergyKwh { get; init; }
}

/// <summary>A column of the sites table that is no key of a site, such as its operator.</summary>
/// <param name="Name">Its heading.</param>
/// <param name="Texts">By site; empty where there is no value.</param>
/// <param name="Numbers">The same, where they are numbers.</param>
internal sealed record SiteColumn(string Name, string[] Texts, double?[] Numbers);

/// <summary>A scenario key with a value for it, as <c>--set</c> would give it.</summary>
internal readonly record struct KeyValue(string Key, double Value);

/// <summary>All that a calibration starts from.</summary>
/// <param name="Scenario">The scenario, with the prior's centre as its values.</param>
/// <param name="Plan">The chargers that stood there.</param>
/// <param name="Observations">What they served.</param>
/// <param name="With">The scenario with other values for some keys.</param>
internal sealed record CalibrationInput(
    Scenario Scenario, IReadOnlyList<SitePlan> Plan, Observation[] Observations, Func<IEnumerable<KeyValue>, Scenario> With)
{
    public IReadOnlyList<SiteColumn> Columns { get; init; } = [];

    /// <summary>The long trips' share, where trips are estimated from counts and have such a part.</summary>
    public double? LongTripShare { get; init; }

    /// <summary>Whether the user gave no distance beyond the road, so that the one in the scenario is a guess.</summary>
    public bool BeyondIsGuessed { get; init; }

    /// <summary>The user's own scenario, where something was added to it.</summary>
    public Scenario? Uncalibrated { get; init; }

    /// <summary>What was added to the user's scenario, in sentences.</summary>
    public IReadOnlyList<string> Additions { get; init; } = [];
}
