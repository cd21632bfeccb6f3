namespace Layby;

/// <summary>The road, and what its traffic is like.</summary>
public sealed record Road
{
    /// <summary>The interchanges of a two-way corridor, in any order.</summary>
    public IReadOnlyList<Interchange> Interchanges { get; init; } = [];

    /// <summary>The nodes of a network, given in place of interchanges.</summary>
    public IReadOnlyList<RoadNode> Nodes { get; init; } = [];

    /// <summary>Its links, one for each direction.</summary>
    public IReadOnlyList<RoadLink> Links { get; init; } = [];

    /// <summary>Lanes in each direction, where a stretch gives none.</summary>
    public int Lanes { get; init; } = 2;

    /// <summary>Free speed, where a stretch gives none.</summary>
    public double SpeedKmh { get; init; } = 100;

    /// <summary>The mean distance that trips drive beyond each end of the road; left out, they start and end there.</summary>
    public double? BeyondKm { get; init; }

    /// <summary>Seconds between fuel vehicles in a lane at capacity.</summary>
    public double FuelHeadwayS { get; init; } = 1.8;

    /// <summary>Seconds between EVs in a lane at capacity.</summary>
    public double EvHeadwayS { get; init; } = 1.7;

    /// <summary>Vehicles in a km of one lane at a standstill.</summary>
    public double JamPerLaneKm { get; init; } = 140;

    /// <summary>Its two directions count once.</summary>
    internal double LengthKm => Interchanges.Count > 0
        ? Interchanges.Max(at => at.Km) - Interchanges.Min(at => at.Km)
        : Links.GroupBy(link => string.CompareOrdinal(link.From, link.To) < 0 ? (link.From, link.To) : (link.To, link.From))
            .Sum(both => both.Max(link => link.Km));
}

/// <summary>A place to join or leave a corridor.</summary>
/// <param name="Id">What the demand calls it.</param>
/// <param name="Km">Its km post.</param>
public sealed record Interchange(string Id, double Km)
{
    /// <summary>A name for reports.</summary>
    public string? Name { get; init; }

    /// <summary>Latitude in degrees.</summary>
    public double? Lat { get; init; }

    /// <summary>Longitude in degrees.</summary>
    public double? Lon { get; init; }

    /// <summary>Lanes in each direction from here to the next higher km post.</summary>
    public int? Lanes { get; init; }

    /// <summary>Free speed from here to the next higher km post.</summary>
    public double? SpeedKmh { get; init; }

    /// <summary>The mean distance that trips drive before they join here, and after they leave here.</summary>
    public double? BeyondKm { get; init; }
}
