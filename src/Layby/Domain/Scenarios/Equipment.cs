namespace Layby;

/// <summary>How long a charge takes.</summary>
public sealed record Charging
{
    /// <summary>The mean time on any charger; left out, it follows from energy and power.</summary>
    public double? Minutes { get; init; }

    /// <summary>Its coefficient of variation; 0 makes it constant.</summary>
    public double Cv { get; init; } = 0.45;

    /// <summary>Time to plug in, pay and leave, where time follows from energy and power.</summary>
    public double PlugMin { get; init; }

    /// <summary>How long a charger stands idle between one car and the next that was waiting.</summary>
    public double HandoverMin { get; init; }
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

    /// <summary>The chance that a charger works on a given day.</summary>
    public double Uptime { get; init; } = 1;
}

/// <summary>A mobile charging vehicle, which stands by at a site until a queue forms.</summary>
public sealed record MobileUnit
{
    /// <summary>Rated power.</summary>
    public required double Kw { get; init; }

    /// <summary>The price of one; left out, units can only be rented.</summary>
    public double? Price { get; init; }

    /// <summary>The years over which its price is spread.</summary>
    public double? LifeYears { get; init; }

    /// <summary>The rent of one for a day; left out, units can only be bought.</summary>
    public double? RentPerDay { get; init; }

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

    /// <summary>The time from being called to starting work.</summary>
    public double CallOutMin { get; init; }

    /// <summary>The energy that it can give; left out, there is no limit.</summary>
    public double? BatteryKwh { get; init; }

    /// <summary>The most power at which it recharges; left out, its rated power.</summary>
    public double? RechargeKw { get; init; }

    /// <summary>What one unit can draw from a site. With no battery limit it is filled elsewhere.</summary>
    internal double MostRechargeKw => BatteryKwh is null ? 0 : RechargeKw ?? Kw;
}
