namespace Layby;

/// <summary>What a plan must keep to. A limit left out is no limit.</summary>
public sealed record Limits
{
    /// <summary>The most that may be invested.</summary>
    public double? Budget { get; init; }

    /// <summary>
    /// The highest chance of being turned away, at any site and time. It also bounds the share that fail among
    /// servable trips that need a charge, since closing every site would otherwise meet it.
    /// </summary>
    public double? TurnedAway { get; init; }

    /// <summary>The waiting standard that every site must meet.</summary>
    public WaitLimit? Wait { get; init; }

    /// <summary>Rules on the gaps between open sites, and on their size.</summary>
    public SpacingRule? Spacing { get; init; }
}

/// <summary>Limits on service for one day type. One left out is as in the scenario's own limits.</summary>
public sealed record DayLimits
{
    /// <summary>The highest chance of being turned away.</summary>
    public double? TurnedAway { get; init; }

    /// <summary>The waiting standard.</summary>
    public WaitLimit? Wait { get; init; }
}

/// <summary>A rule such as "at least 400 kW every 60 km". Only fixed chargers count.</summary>
public sealed record SpacingRule
{
    /// <summary>The longest drive in one direction with no open site, the ends of the road included.</summary>
    public double? MaxGapKm { get; init; }

    /// <summary>The least power that an open site can give, within its grid connection.</summary>
    public double? MinKw { get; init; }

    /// <summary>The fewest chargers at an open site.</summary>
    public int? MinChargers { get; init; }
}

/// <summary>A standard such as "95 % of drivers wait at most 15 minutes". It counts admitted drivers, at each site.</summary>
/// <param name="Minutes">The wait that they must keep within.</param>
public sealed record WaitLimit(double Minutes)
{
    /// <summary>The share of drivers who must.</summary>
    public double Share { get; init; } = 0.95;

    /// <summary>Whether it must hold in every hour of arrival, and not only over the day.</summary>
    public bool Hourly { get; init; }

    /// <summary>The share that may wait longer, without the rounding error of a subtraction.</summary>
    internal double ShareOver => Math.Max(1e-12, Math.Round(1 - Share, 12));
}
