namespace Layby;

/// <summary>A service area where chargers stand or could stand.</summary>
/// <param name="Id">What plans call it.</param>
public sealed record Site(string Id)
{
    /// <summary>A name for reports.</summary>
    public string? Name { get; init; }

    /// <summary>Its km post on a corridor, or its distance along a link from <see cref="From"/>.</summary>
    public double? Km { get; init; }

    /// <summary>The node or interchange at which it stands. It serves trips that start at or pass there.</summary>
    public string? Node { get; init; }

    /// <summary>The node at the start of its link.</summary>
    public string? From { get; init; }

    /// <summary>The node at the end of its link.</summary>
    public string? To { get; init; }

    /// <summary>
    /// The carriageways that can reach it. On a link, increasing is from <see cref="From"/> to <see cref="To"/>.
    /// </summary>
    public Direction Direction { get; init; }

    /// <summary>Fixed chargers already there. They cost upkeep, but no investment.</summary>
    public int Existing { get; init; }

    /// <summary>The most fixed chargers that it can hold, existing ones included.</summary>
    public int MaxFixed { get; init; } = 60;

    /// <summary>Room for cars to wait, besides those charging.</summary>
    public int WaitingBays { get; init; } = 10;

    /// <summary>Time lost in leaving the road and joining it again.</summary>
    public double DetourMin { get; init; }

    /// <summary>
    /// Drivers prefer it by so many minutes, for its brand, food or signs; below 0 they avoid it. This is never costed.
    /// </summary>
    public double AttractionMin { get; init; }

    /// <summary>The power of its existing chargers; left out, that of new ones.</summary>
    public double? ExistingKw { get; init; }

    /// <summary>Its grid connection, shared among the cars charging; left out, there is no cap.</summary>
    public double? GridKw { get; init; }

    /// <summary>The most to which that connection can be raised.</summary>
    public double? MaxGridKw { get; init; }

    /// <summary>Invested once if it has no charger yet and gets any equipment.</summary>
    public double OpeningCost { get; init; }

    /// <summary>Sites with the same cluster share their mobile units within the day.</summary>
    public string? Cluster { get; init; }

    /// <summary>Latitude in degrees.</summary>
    public double? Lat { get; init; }

    /// <summary>Longitude in degrees.</summary>
    public double? Lon { get; init; }
}

/// <summary>The carriageways of a corridor, by the way their km posts run.</summary>
public enum Direction
{
    /// <summary>Both carriageways share the site.</summary>
    Both,

    /// <summary>Traffic towards higher km posts.</summary>
    Increasing,

    /// <summary>Traffic towards lower km posts.</summary>
    Decreasing,
}
