namespace Layby.Sites;

/// <summary>One site's day in time steps: the arrivals going in, and the queue that they meet. Series are step means.</summary>
internal sealed class SiteQueue(int steps)
{
    public Chain Chain { get; set; } = null!;

    /// <summary>Cars that arrive in each step.</summary>
    public double[] Arrivals { get; } = new double[steps];

    /// <summary>The share of them with nothing else in reach. It matters only where they spill.</summary>
    public double[] CaptiveShare { get; } = new double[steps];

    /// <summary>The chance of finding no bay.</summary>
    public double[] Full { get; } = new double[steps];

    /// <summary>The mean wait of those who find one.</summary>
    public double[] WaitMin { get; } = new double[steps];

    /// <summary>The chance that a car with nothing else in reach finds no bay, but gets one by waiting.</summary>
    public double[] Late { get; } = new double[steps];

    /// <summary>That chance times such a car's whole wait.</summary>
    public double[] LateWaitMin { get; } = new double[steps];

    /// <summary>Units charging a car.</summary>
    public double[] Busy { get; } = new double[steps];

    /// <summary>How fast the effect of an extra car dies away, per minute.</summary>
    public double[] Relaxation { get; } = new double[steps];

    /// <summary>What an extra car present adds to the wait.</summary>
    public double[] WaitPerCar { get; } = new double[steps];

    /// <summary>What it adds to the chance of finding no bay.</summary>
    public double[] FullPerCar { get; } = new double[steps];

    /// <summary>The chance of each state at each step, a step to a row; kept only when asked for.</summary>
    public double[] Occupancy { get; set; } = [];

    /// <summary>The state at the start of the last day solved, from which the next solution starts.</summary>
    public double[] Start { get; set; } = [];

    public double StepMin => (double)Numerics.Day.Minutes / steps;

    /// <summary>Forgets the last plan's day: no arrivals, and no queue.</summary>
    public void Empty()
    {
        Array.ForEach([Arrivals, CaptiveShare, Full, WaitMin, Late, LateWaitMin], series => Array.Clear(series));
        Start = [];
    }

    /// <summary>Sets the equipment, for the arrivals now in place.</summary>
    public void Equip(SiteEquipment site)
    {
        bool dependsOnLoad = site is { Mobile: > 0, Trigger: > 0 };
        if (!dependsOnLoad && Chain?.Site == site)
        {
            return;
        }

        // Weighted to the peaks, since that is when units are called.
        double weight = dependsOnLoad ? Arrivals.Sum(cars => cars * cars) : 0;
        double busyCars = weight > 0 ? Arrivals.Sum(cars => cars * cars * cars) / weight : 0;
        Chain = new Chain(site, busyCars / StepMin * site.ChargeMin / site.Units);
    }
}
