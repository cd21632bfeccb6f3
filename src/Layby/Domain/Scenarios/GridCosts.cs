namespace Layby;

/// <summary>What electricity and the connection to it cost.</summary>
public sealed record GridCosts
{
    /// <summary>The price of one more kW of connection; left out, connections stay as they are.</summary>
    public double? PricePerKw { get; init; }

    /// <summary>The years over which that price is spread; left out, the life of a fixed charger.</summary>
    public double? LifeYears { get; init; }

    /// <summary>The price of energy in equal periods from midnight; left out, energy is not costed.</summary>
    public IReadOnlyList<double> TariffPerKwh { get; init; } = [];

    /// <summary>Paid each month on each site's highest draw.</summary>
    public double DemandChargePerKwMonth { get; init; }
}

/// <summary>
/// What drivers pay. It sways their choice of site, but as a transfer it is no cost. Later rows override earlier ones.
/// </summary>
/// <param name="PerKwh">The price.</param>
public sealed record DriverPrice(double PerKwh)
{
    /// <summary>The site; left out, every site.</summary>
    public string? Site { get; init; }

    /// <summary>The hour from which it holds, by time of arrival.</summary>
    public double FromHour { get; init; }

    /// <summary>The hour until which it holds; one before <see cref="FromHour"/> is on the next day.</summary>
    public double ToHour { get; init; } = 24;
}
