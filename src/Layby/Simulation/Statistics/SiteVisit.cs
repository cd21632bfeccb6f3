namespace Layby.Simulation.Statistics;

/// <summary>A car at a site.</summary>
/// <param name="Car">Its number, for whoever sends it on.</param>
/// <param name="Counted">False for the cars of the warm-up and run-out, which only take up room.</param>
/// <param name="ArrivedMin">When it came.</param>
/// <param name="ChargeMin">How long it will hold a charger.</param>
/// <param name="EnergyKwh">What it will receive.</param>
internal readonly record struct SiteVisit(int Car, bool Counted, double ArrivedMin, double ChargeMin, double EnergyKwh);

/// <summary>A car that leaves a site, charged or having given up on the carriageway.</summary>
internal readonly record struct DepartingCar(int Car, double Minute, double WaitMin, bool Charged)
{
    /// <summary>For an event at which no car leaves.</summary>
    public static DepartingCar Nobody => new(-1, 0, 0, Charged: false);
}

/// <summary>A visit that has reached a charger.</summary>
internal readonly record struct ChargingSession(SiteVisit Visit, double StartMin, bool OnMobile);
