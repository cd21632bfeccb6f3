using MathNet.Numerics;

namespace Layby.Fluid.Queues;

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

    /// <summary>The weights of <see cref="GammaCorrection"/>'s reductions, and what each gains if all can spill.</summary>
    public double HeadWeight, DeepWeight, SpillHeadWeight, SpillDeepWeight;

    /// <summary>The weight of the reduction for even arrivals, which unlike the others applies with chargers to spare.</summary>
    public double EvenWeight;

    /// <summary>Multiplies both rates between this state and the next.</summary>
    public double SpeedUp;

    /// <summary>An arrival waits for this many departures; see <see cref="QueueFormulas{T}.WaitMin"/>.</summary>
    public double Departures;

    /// <summary>The mean time between those departures; 0 if it does not wait.</summary>
    public double GapMin;

    /// <summary>The state with a number of units that is not whole.</summary>
    public static ChainState Between(in ChainState a, in ChainState b, double share) => new()
    {
        Admits = a.Admits,
        Spills = double.Lerp(a.Spills, b.Spills, share),
        Busy = double.Lerp(a.Busy, b.Busy, share),
        Finishes = double.Lerp(a.Finishes, b.Finishes, share),
        Queues = double.Lerp(a.Queues, b.Queues, share),
        HeadWeight = double.Lerp(a.HeadWeight, b.HeadWeight, share),
        DeepWeight = double.Lerp(a.DeepWeight, b.DeepWeight, share),
        SpillHeadWeight = double.Lerp(a.SpillHeadWeight, b.SpillHeadWeight, share),
        SpillDeepWeight = double.Lerp(a.SpillDeepWeight, b.SpillDeepWeight, share),
        EvenWeight = double.Lerp(a.EvenWeight, b.EvenWeight, share),
        SpeedUp = 1 / double.Lerp(1 / a.SpeedUp, 1 / b.SpeedUp, share),
        Departures = double.Lerp(a.Departures, b.Departures, share),
        GapMin = a.GapMin > 0 && b.GapMin > 0 ? 1 / double.Lerp(1 / a.GapMin, 1 / b.GapMin, share) : Math.Max(a.GapMin, b.GapMin),
    };
}

/// <summary>
/// A site as a birth-death chain on the number of cars present: all of it that does not vary over the day.
/// See docs/model.md, "Sites" and "Other charging times".
/// </summary>
internal sealed class QueueChain
{
    /// <summary>In chargers. Where nothing works just now, waits are long but not endless.</summary>
    public const double LeastCapacity = 0.05;

    // The chain ends where a spilled car has less chance than this of getting a bay.
    private const double LeastChance = 1e-4;

    /// <param name="site">The equipment.</param>
    /// <param name="busyErlangs">The load at busy times; see <see cref="UnitsInService"/>.</param>
    public QueueChain(SiteEquipment site, double busyErlangs)
    {
        Site = site;
        UnitsInService inService = new(site, busyErlangs);
        CapacityPerMin = Math.Max(LeastCapacity / site.ChargeMin, inService.FinishesPerMin(inService.With(int.MaxValue)));
        double mostWorking = site.Trigger > 0 ? inService.With(int.MaxValue).Working : 0;
        int units = Math.Max(1, site.Units);
        double speedUp = GammaCorrection.SpeedUp(units, site.Cv);
        List<ChainState> states = [];
        for (int cars = 0; cars == 0 || states[^1].Admits + states[^1].Spills > 0; cars++)
        {
            MobileActivity.Level here = inService.With(cars), next = inService.With(cars + 1);
            double finishes = inService.FinishesPerMin(here);
            (double spills, double gapsSaved) = cars < site.Room ? default : GetsBay(cars - site.Room + 1);

            // While units stand by, a wait ends when the next car calls one, which regular charges do not make sooner.
            double calledShare = mostWorking > 0 ? here.Working / mostWorking : 1;
            double weight = calledShare * next.Queueing * finishes / CapacityPerMin;
            double headShare = weight > 0 ? GammaCorrection.HeadShare(units, cars - here.Busy) : 0;
            double keptShare = weight > 0 && cars < site.Room ? 1 - GammaCorrection.LostNearFull(units, site.Room - 1 - cars) : 0;
            double spillShare = cars < site.Room ? 1 - keptShare : spills;
            states.Add(new ChainState
            {
                Admits = cars < site.Room ? 1 : 0,
                Spills = spills,
                Busy = here.Busy * inService.ChargingShare(here),
                Finishes = finishes,
                Queues = next.Queueing,
                HeadWeight = weight * keptShare * headShare,
                DeepWeight = weight * keptShare * (1 - headShare),
                SpillHeadWeight = weight * spillShare * headShare,
                SpillDeepWeight = weight * spillShare * (1 - headShare),
                EvenWeight = cars < site.Room ? calledShare * finishes / CapacityPerMin : 0,
                SpeedUp = 1 / double.Lerp(1 / speedUp, 1, next.Queueing),

                // By Little's law across the edge to the next state.
                Departures = cars + 1 - (next.Busy * inService.ChargingShare(next)) - gapsSaved,
                GapMin = next.Queueing > 0 ? 1 / Math.Max(LeastCapacity / site.ChargeMin, inService.FinishesPerMin(next)) : 0,
            });
        }

        States = [.. states];
    }

    public SiteEquipment Site { get; }

    public double CapacityPerMin { get; }

    public ChainState[] States { get; }

    /// <summary>A state by its number of cars. Nothing enters those past the last.</summary>
    public ref readonly ChainState this[int cars] => ref States[Math.Min(cars, States.Length - 1)];

    /// <summary>
    /// Cars that will give up delay nobody else, so the chain leaves them out from the start: it admits a spilled
    /// car with the chance that enough others finish in time, given that they did for the car ahead.
    /// One that gets a bay has also waited less than the mean, by some gaps between departures.
    /// With exponential charges and steady traffic, this gives Barrer's exact share lost and mean wait.
    /// </summary>
    private (double Chance, double GapsSaved) GetsBay(int departures)
    {
        double patienceGaps = Site.SpillMin * Math.Min(CapacityPerMin, Site.MostCarsPerMin);
        if (Site.SpillMin == 0 || Site.Units == 0)
        {
            return default;
        }

        double Gaps(int count) => Math.Max(0.5, count - GammaCorrection.Strength(Site.QueueCv));
        double InTime(int count, int moment)
        {
            double gaps = Gaps(count), scale = GammaCorrection.WaitVariance(Site.Units, Site.QueueCv, count, gaps) / gaps;
            return SpecialFunctions.GammaLowerRegularized((gaps / scale) + moment, patienceGaps / scale);
        }

        double chance = InTime(departures, 0), ahead = departures > 1 ? InTime(departures - 1, 0) : 1;
        return chance <= LeastChance ? default : (
            Math.Min(1, (chance - LeastChance) / (1 - LeastChance) / ahead),
            Gaps(departures) * (1 - (InTime(departures, 1) / chance)));
    }
}
