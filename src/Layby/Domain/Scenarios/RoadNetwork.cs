namespace Layby;

/// <summary>A junction or a place in a network.</summary>
/// <param name="Id">What links, sites and the demand call it.</param>
public sealed record RoadNode(string Id)
{
    /// <summary>A name for reports.</summary>
    public string? Name { get; init; }

    /// <summary>Latitude in degrees.</summary>
    public double? Lat { get; init; }

    /// <summary>Longitude in degrees.</summary>
    public double? Lon { get; init; }

    /// <summary>The mean distance that trips drive before they join here, and after they leave here.</summary>
    public double? BeyondKm { get; init; }
}

/// <summary>One direction of the road between two nodes.</summary>
/// <param name="From">The node at its start.</param>
/// <param name="To">The node at its end.</param>
/// <param name="Km">Its length.</param>
public sealed record RoadLink(string From, string To, double Km)
{
    /// <summary>Its lanes; left out, the road's.</summary>
    public int? Lanes { get; init; }

    /// <summary>Its free speed; left out, the road's.</summary>
    public double? SpeedKmh { get; init; }
}
