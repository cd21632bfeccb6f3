namespace Layby;

/// <summary>A kind of EV. States of charge (SOC) are shares of the battery, from 0 to 1.</summary>
/// <param name="Id">What reports call it.</param>
public sealed record VehicleClass(string Id)
{
    /// <summary>Its share of the EVs.</summary>
    public double Share { get; init; } = 1;

    /// <summary>Usable battery.</summary>
    public required double BatteryKwh { get; init; }

    /// <summary>Consumption.</summary>
    public required double KwhPer100Km { get; init; }

    /// <summary>The charge that drivers bring.</summary>
    public required SocDistribution Soc { get; init; }

    /// <summary>The least charge with which a driver will reach a stop.</summary>
    public double FloorSoc { get; init; } = 0.02;

    /// <summary>The least charge with which a driver will leave the road.</summary>
    public double ExitSoc { get; init; } = 0.1;

    /// <summary>The charge at which a stop ends.</summary>
    public double TargetSoc { get; init; } = 0.8;

    /// <summary>The most power that it can take.</summary>
    public double? MaxKw { get; init; }

    /// <summary>The power that it can take at each charge, in rising order of charge.</summary>
    public IReadOnlyList<ChargePoint> ChargingCurve { get; init; } = [];

    /// <summary>How its consumption varies with a road's free speed, in rising order of speed.</summary>
    public IReadOnlyList<SpeedFactor> SpeedFactors { get; init; } = [];

    /// <summary>For drivers who take only what the trip needs, the charge with which they mean to end it.</summary>
    internal double ReserveSoc { get; init; } = double.PositiveInfinity;

    /// <summary>The charge at which a stop ends, given the charge that the rest of the trip uses.</summary>
    internal double TargetFor(double socToGo) => Math.Min(TargetSoc, socToGo + ReserveSoc);
}

/// <summary>A point on a charging curve, which is straight between its points and level beyond its ends.</summary>
/// <param name="Soc">The state of charge.</param>
/// <param name="Kw">The most power that the vehicle takes there.</param>
public sealed record ChargePoint(double Soc, double Kw);

/// <summary>A point on a consumption curve, which is straight between its points and level beyond its ends.</summary>
/// <param name="SpeedKmh">The speed.</param>
/// <param name="Factor">What consumption is multiplied by there.</param>
public sealed record SpeedFactor(double SpeedKmh, double Factor);

/// <summary>A normal distribution of charge, cut off at both ends.</summary>
/// <param name="Mean">The mean before cutting.</param>
/// <param name="Sd">The standard deviation before cutting; 0 gives every car the mean.</param>
public sealed record SocDistribution(double Mean, double Sd)
{
    /// <summary>The lower cut.</summary>
    public double Min { get; init; } = 0.05;

    /// <summary>The upper cut.</summary>
    public double Max { get; init; } = 1;

    /// <summary>Where cars have this charge.</summary>
    public SocPlace At { get; init; }
}

/// <summary>Where a class's state of charge is given.</summary>
public enum SocPlace
{
    /// <summary>On joining the road. A driver stops only if the trip calls for it.</summary>
    Entry,

    /// <summary>At the first candidate site passed. Each such driver wants a charge, and stops at least once.</summary>
    FirstSite,
}
