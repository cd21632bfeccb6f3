namespace Layby;

/// <summary>How long a charge takes.</summary>
public sealed record Charging
{
    /// <summary>The mean time on a charger.</summary>
    public double? Minutes { get; init; }

    /// <summary>Its coefficient of variation; 0 makes it constant.</summary>
    public double Cv { get; init; } = 0.45;
}

/// <summary>A fixed charger, which serves one car at a time.</summary>
public sealed record FixedCharger
{
    /// <summary>Rated power.</summary>
    public required double Kw { get; init; }

    /// <summary>The price of one, installed.</summary>
    public required double Price { get; init; }

    /// <summary>The years over which its price is spread.</summary>
    public required double LifeYears { get; init; }

    /// <summary>Paid for every charger, existing ones too.</summary>
    public required double UpkeepPerDay { get; init; }
}

/// <summary>A mobile charging vehicle, which stands by at a site until a queue forms.</summary>
public sealed record MobileUnit
{
    /// <summary>Rated power.</summary>
    public required double Kw { get; init; }

    /// <summary>The price of one.</summary>
    public required double Price { get; init; }

    /// <summary>The years over which its price is spread.</summary>
    public required double LifeYears { get; init; }

    /// <summary>Paid for each 24 hours worked.</summary>
    public required double UpkeepPerDay { get; init; }

    /// <summary>The cost of driving it.</summary>
    public required double CostPerKm { get; init; }

    /// <summary>The distance driven for each call-out.</summary>
    public double CallOutKm { get; init; } = 0.5;

    /// <summary>The most mobile units for each fixed charger at a site.</summary>
    public double MaxRatio { get; init; } = 0.5;

    /// <summary>A unit is called when more cars than this are waiting.</summary>
    public int Trigger { get; init; }
}
