using MathNet.Numerics.Distributions;

namespace Layby.Sites;

/// <summary>One state of a site's chain: a number of cars present. Rates are per minute.</summary>
internal record struct ChainState
{
    /// <summary>1 if an arrival finds a bay, else 0.</summary>
    public double Admits;

    /// <summary>The chance that a car with nowhere else to go, finding no bay, gets one before it gives up.</summary>
    public double Spills;

    public double Busy;
    public double Finishes;

    /// <summary>The chance that an arrival here has to wait.</summary>
    public double Queues;

    /// <summary>Weights of the two cuts of <see cref="Regularity"/>, and what each gains when every arrival would spill.</summary>
    public double Head, Deep, SpillHead, SpillDeep;

    /// <summary>Multiplies both rates between this state and the next.</summary>
    public double SpeedUp;

    /// <summary>An arrival waits for this many departures, less the share that the cut is of the arrival rate.</summary>
    public double Departures;

    /// <summary>The mean time between those departures; 0 if it does not wait.</summary>
    public double GapMin;
}

/// <summary>A site as a birth-death chain on the number of cars present: all of it that does not vary over the day.</summary>
internal sealed class Chain
{
    /// <param name="site">The equipment.</param>
    /// <param name="busyLoad">Arrivals over capacity at busy times. It matters only with a trigger above 0.</param>
    public Chain(SiteEquipment site, double busyLoad)
    {
        Site = site;
        Func<int, MobileDuty.Level> level = site is { Mobile: > 0, Trigger: > 0 }
            ? MobileDuty.At(site, busyLoad)
            : cars => new MobileDuty.Level(Math.Min(cars, site.Units), 0, cars > site.Units ? 1 : 0, 0);
        CapacityPerMin = level(int.MaxValue).Busy / site.ChargeMin;
        double mostWorking = level(int.MaxValue).Working;
        double speedUp = Regularity.SpeedUp(site.Units, site.Cv);
        List<ChainState> states = [];
        for (int cars = 0; cars == 0 || states[^1].Admits + states[^1].Spills > 0; cars++)
        {
            MobileDuty.Level here = level(cars), next = level(cars + 1);
            double spills = cars < site.Room ? 0 : GetsBay(cars - site.Room + 1);

            // While units stand by, a wait ends when the next car calls one, which regular charges do nothing to hasten.
            double called = mostWorking > 0 ? here.Working / mostWorking : 1;
            double cut = called * next.Queueing * here.Busy / site.ChargeMin / CapacityPerMin;
            double head = cut > 0 ? Regularity.HeadShare(site.Units, cars - here.Busy) : 0;
            double kept = cut > 0 && cars < site.Room ? 1 - Regularity.LostNearFull(site.Units, site.Room - 1 - cars) : 0;
            double regained = cars < site.Room ? 1 - kept : spills;
            states.Add(new ChainState
            {
                Admits = cars < site.Room ? 1 : 0,
                Spills = spills,
                Busy = here.Busy,
                Finishes = here.Busy / site.ChargeMin,
                Queues = next.Queueing,
                Head = cut * kept * head,
                Deep = cut * kept * (1 - head),
                SpillHead = cut * regained * head,
                SpillDeep = cut * regained * (1 - head),
                SpeedUp = 1 / double.Lerp(1 / speedUp, 1, next.Queueing),

                // By Little's law across the edge to the next state.
                Departures = cars + 1 - next.Busy,
                GapMin = next.Queueing > 0 ? site.ChargeMin / next.Busy : 0,
            });
        }

        States = [.. states];
    }

    public SiteEquipment Site { get; }

    public double CapacityPerMin { get; }

    public ChainState[] States { get; }

    /// <summary>
    /// Cars that will give up hold nobody else back, so the chain leaves them out from the start: it admits a spilled
    /// car with the chance that enough others finish in time.
    /// </summary>
    private double GetsBay(int departures)
    {
        if (Site.SpillMin == 0)
        {
            return 0;
        }

        double gaps = Math.Max(0.5, departures - Regularity.Strength(Site.Cv));
        double variance = Regularity.WaitVariance(Site.Units, Site.Cv, departures, gaps);
        double chance = Normal.CDF(gaps, Math.Sqrt(variance), Site.SpillMin * CapacityPerMin);
        return Math.Max(0, (chance - 1e-4) / (1 - 1e-4));
    }
}
