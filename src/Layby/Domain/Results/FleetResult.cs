namespace Layby;

/// <summary>The mobile units of a plan, taken as one fleet.</summary>
public sealed record FleetResult
{
    internal FleetResult() { }

    /// <summary>Units bought.</summary>
    public int Owned { get; internal init; }

    /// <summary>The most units rented on any day.</summary>
    public int Rented { get; internal init; }

    /// <summary>Where each unit stands, on each day type.</summary>
    public IReadOnlyList<Posting> Postings { get; internal init; } = [];
}

/// <summary>A spell that one mobile unit spends on duty at one site.</summary>
public sealed record Posting
{
    internal Posting() { }

    /// <summary>
    /// The unit's number, from 1. Bought units come first, and keep their numbers from one day type to another.
    /// </summary>
    public int Unit { get; internal init; }

    /// <summary>The day type; null where the scenario has none.</summary>
    public string? DayType { get; internal init; }

    /// <summary>The site.</summary>
    public string Site { get; internal init; } = "";

    /// <summary>When it is there from.</summary>
    public double FromHour { get; internal init; }

    /// <summary>When it leaves; an hour before <see cref="FromHour"/> is on the next day.</summary>
    public double ToHour { get; internal init; }

    /// <summary>
    /// The hours for which it can expect to be charging cars, sharing the site's work with the other units there.
    /// </summary>
    public double WorkedHours { get; internal init; }
}
