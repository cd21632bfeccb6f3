namespace Layby.Fluid.Queues;

/// <summary>The rates in a site's chain of (cars present, mobile units working). Time is in mean charges.</summary>
/// <param name="Fixed">Fixed chargers.</param>
/// <param name="Mobile">Mobile units.</param>
/// <param name="Trigger">A unit is called when more cars than this wait.</param>
/// <param name="MostCars">The most cars in the chain.</param>
/// <param name="Speed">A mobile unit's, against a fixed charger's.</param>
/// <param name="GridChargers">The fixed chargers that the grid can run at full speed.</param>
/// <param name="Delay">From a call until the unit starts.</param>
internal readonly record struct MobileChainRates(
    int Fixed, int Mobile, int Trigger, int MostCars, double Speed, double GridChargers, double Delay)
{
    public int Units => Fixed + Mobile;

    public static MobileChainRates Of(SiteEquipment site)
    {
        // With no fixed charger, a car that did not call a unit would never be served.
        int trigger = site.Fixed == 0 ? 0 : site.Trigger;
        double delay = site.Supply?.CallOutCharges ?? 0;
        double grid = Math.Clamp(site.Supply?.TypicalGridChargers ?? site.Fixed, Math.Min(0.01, site.Fixed), site.Fixed);
        int mostCars = delay > 0 ? site.Room : Math.Min(site.Room, site.Units + trigger + 1);
        return new(site.Fixed, site.Mobile, trigger, mostCars, site.Supply?.MobileSpeed ?? 1, grid, delay);
    }

    /// <summary>Whether the next arrival puts a unit to work at once.</summary>
    public bool Calls(int cars, int working) =>
        Delay == 0 && cars < MostCars && working < Mobile && cars - working - Fixed >= Trigger;

    /// <summary>With a delay, called units start at a rate, for as long as the cars that called them still wait.</summary>
    public double DelayedStarts(int cars, int working) =>
        Delay == 0 ? 0 : Math.Clamp(cars - working - Fixed - Trigger, 0, Mobile - working) / Delay;

    public double FixedRate(int cars, int working) => Math.Min(cars - working, GridChargers);

    /// <summary>The mean state, from the chances that the fewest units work, that one more does, and so on.</summary>
    public MobileActivity.Level Mean(int cars, int fewest, ReadOnlySpan<double> chances)
    {
        MobileActivity.Level sum = default;
        for (int i = 0; i < chances.Length; i++)
        {
            int working = Math.Min(cars, fewest + i), busy = working + Math.Min(cars - working, Fixed);
            sum = new MobileActivity.Level(
                sum.Busy + (chances[i] * busy),
                sum.Working + (chances[i] * working),
                sum.Queueing + (cars > busy ? chances[i] : 0),
                sum.Calls + (Calls(cars, working) ? chances[i] : 0),
                sum.DelayedStarts + (chances[i] * DelayedStarts(cars, working)));
        }

        return sum;
    }
}
