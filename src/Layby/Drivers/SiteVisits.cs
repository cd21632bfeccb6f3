using Layby.Sites;

namespace Layby.Drivers;

/// <summary>Where drivers and an open site meet: the queue that they expect, and the visits that they then make.</summary>
internal sealed class SiteVisits(int site, int steps)
{
    public int Site => site;

    public SiteQueue Queue { get; } = new(steps);

    public double DetourMin { get; init; }

    /// <summary>Cars that come in each step.</summary>
    public double[] Arrivals { get; } = new double[steps];

    /// <summary>Those with nothing else in reach; counted only where they spill.</summary>
    public double[] Captive { get; } = new double[steps];

    /// <summary>Cars lost in each step for each logit unit that the site grows worse.</summary>
    public double[] Sensitivity { get; } = new double[steps];

    public double Sessions { get; set; }

    public double EnergyKwh { get; set; }

    public double ChargedMin { get; set; }

    public void Clear()
    {
        Array.Clear(Arrivals);
        Array.Clear(Captive);
        Array.Clear(Sensitivity);
        (Sessions, EnergyKwh, ChargedMin) = (0, 0, 0);
    }
}

/// <summary>What becomes of the trips that need a charge.</summary>
internal record struct TripTotals
{
    public double Completed;
    public double Failed;

    /// <summary>Refusals after which the driver had somewhere to go, or got a bay by waiting.</summary>
    public double Recovered;

    public double AnxietyMin;

    /// <summary>Driving beyond the quickest route.</summary>
    public double ExtraMin;
}

/// <summary>What drivers weigh, in logit units.</summary>
internal sealed record Tastes(
    Information Information, double PerMin, double PerAnxietyMin, double PerRefusal, double PerStop, double SpillMin)
{
    public static Tastes Of(Scenario scenario)
    {
        (DriverBehaviour drivers, CostRates costs) = (scenario.Drivers, scenario.Costs);
        double theta = drivers.SensitivityPerMin;
        return new Tastes(
            drivers.Information, theta, theta * costs.AnxietyPerHour / costs.TimePerHour, theta * 60 * costs.Failure / costs.TimePerHour,
            theta * drivers.ExtraStopMin, drivers.WhenFull == WhenFull.Spill ? drivers.GiveUpMin : 0);
    }
}
