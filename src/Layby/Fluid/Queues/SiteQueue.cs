using System.Numerics.Tensors;
using Layby.Numerics;

namespace Layby.Fluid.Queues;

/// <summary>One site's day in time steps: the arrivals going in, and the queue that they meet. Series are step means.</summary>
internal sealed class SiteQueue
{
    public SiteQueue(int steps)
        : this(new double[steps], new double[steps], new ChargeSizes(steps))
    {
    }

    private SiteQueue(double[] arrivals, double[] captiveShare, ChargeSizes sizes)
    {
        (Arrivals, CaptiveShare, Sizes, Cases) = (arrivals, captiveShare, sizes, [(1, this)]);
        double[] Series() => new double[arrivals.Length];
        (WaitMin, Ready) = (Series(), Series());
        ByDriver =
        [
            Full = Series(), DrivesOn = Series(), SpillAdmits = Series(), SpillWaitMin = Series(), SlowMin = Series(),
            RelaxationPerMin = Series(), DelayMinPerCar = Series(), FullPerCar = Series(), LostPerCar = Series(),
        ];
        ByDay =
        [
            Busy = Series(), Finishes = Series(),
            Working = Series(), MobileFinishes = Series(), CallOuts = Series(), RechargeKw = Series(),
        ];
    }

    /// <summary>The chain with every unit here and working.</summary>
    public QueueChain Chain { get; private set; } = null!;

    /// <summary>Null where there are no mobile units.</summary>
    public MobileAvailability? MobileUnits { get; private set; }

    /// <summary>Null where the cars are taken as one class.</summary>
    public TwoClassQueue? TwoClass { get; private set; }

    /// <summary>The queues to solve, and their chances: this one alone, unless its days differ.</summary>
    public (double Chance, SiteQueue Queue)[] Cases { get; private set; }

    /// <summary>For one of another queue's cases, its day's traffic over the mean.</summary>
    public double DayScale { get; private init; } = 1;

    /// <summary>Its arrivals over that queue's.</summary>
    public double TrafficScale { get; private set; } = 1;

    /// <summary>
    /// The slope of arrivals with the day's traffic, both as shares. Overflow from other sites takes it above 1.
    /// </summary>
    public double DayElasticity { get; set; } = 1;

    /// <summary>Cars that arrive in each step.</summary>
    public double[] Arrivals { get; }

    /// <summary>The share of them with nothing else in reach. It matters only where they spill, or others drive on.</summary>
    public double[] CaptiveShare { get; }

    public ChargeSizes Sizes { get; }

    /// <summary>How much more evenly they come than Poisson traffic: 1 less the ratio of their variance to their mean.</summary>
    public double Evenness { get; set; }

    /// <summary>The chance of finding no bay.</summary>
    public double[] Full { get; }

    /// <summary>The chance that a car with somewhere else to go finds one, but drives on rather than wait.</summary>
    public double[] DrivesOn { get; }

    /// <summary>The mean wait of those who find one, if they all stayed.</summary>
    public double[] WaitMin { get; }

    /// <summary>The chance that a car with nothing else in reach finds no bay, but gets one by waiting.</summary>
    public double[] SpillAdmits { get; }

    /// <summary>That chance times such a car's whole wait.</summary>
    public double[] SpillWaitMin { get; }

    /// <summary>Units charging a car.</summary>
    public double[] Busy { get; }

    /// <summary>Charges that end in a minute, counted in mean ones.</summary>
    public double[] Finishes { get; }

    /// <summary>How much longer a charge takes than on a new fixed charger at full power.</summary>
    public double[] SlowMin { get; }

    /// <summary>Mobile units here and able to work.</summary>
    public double[] Ready { get; }

    /// <summary>Mobile units charging a car. This and the next two are filled in where the occupancy is kept.</summary>
    public double[] Working { get; }

    /// <summary>Their part of <see cref="Finishes"/>.</summary>
    public double[] MobileFinishes { get; }

    public double[] CallOuts { get; }

    /// <summary>What mobile units draw from the grid.</summary>
    public double[] RechargeKw { get; }

    /// <summary>The rate at which the effect of an extra car decays.</summary>
    public double[] RelaxationPerMin { get; }

    /// <summary>What an extra car present adds to the time spent at the site.</summary>
    public double[] DelayMinPerCar { get; }

    /// <summary>What it adds to the chance of finding no bay.</summary>
    public double[] FullPerCar { get; }

    /// <summary>What it adds to the share of arrivals that find none or drive on.</summary>
    public double[] LostPerCar { get; }

    /// <summary>The series whose mean over <see cref="Cases"/> is a plain one over the drivers who come.</summary>
    public double[][] ByDriver { get; }

    /// <summary>Those whose mean is over the days.</summary>
    public double[][] ByDay { get; }

    /// <summary>The chance of each state at each step, a step to a row; kept only when asked for.</summary>
    public double[] Occupancy { get; set; } = [];

    /// <summary>The state at the start of the last day solved, from which the next solution starts.</summary>
    public double[] Start { get; set; } = [];

    public StockState? MobileStart { get; set; }

    public double StepMin => (double)Day.Minutes / Arrivals.Length;

    /// <summary>Clears the last plan's day: no arrivals, and no queue.</summary>
    public void Empty()
    {
        (Evenness, DayElasticity) = (0, 1);
        Sizes.Reset();
        Array.ForEach([Arrivals, CaptiveShare, WaitMin, .. ByDriver, .. ByDay], series => Array.Clear(series));
        foreach ((_, SiteQueue queue) in Cases)
        {
            (queue.Start, queue.MobileStart) = ([], null);
        }
    }

    /// <summary>The chain as it stands at one step, as a blend of two.</summary>
    public (QueueChain Low, QueueChain High, double Share) ChainAt(int step) =>
        Chain.Site.MobileVaries ? MobileUnits!.Chains(step, Arrivals.Length, Ready[step]) : (Chain, Chain, 0);

    /// <summary>Sets the equipment, for the arrivals now in place.</summary>
    public void Equip(SiteEquipment site)
    {
        bool dependsOnLoad = UnitsInService.DependsOnLoad(site);
        if (!dependsOnLoad && Chain?.Site == site)
        {
            return;
        }

        // Weighted to the peaks, since that is when it matters which units work.
        double weight = dependsOnLoad ? Arrivals.Sum(cars => cars * cars) : 0;
        double busyErlangs = weight > 0 ? Arrivals.Sum(cars => cars * cars * cars) / weight / StepMin * site.ChargeMin : 0;
        bool same = Chain is not null && (Chain.Site.Fixed, Chain.Site.Mobile) == (site.Fixed, site.Mobile);
        Chain = new QueueChain(site, busyErlangs);
        MobileUnits = site.Mobile > 0 ? new MobileAvailability(site, busyErlangs) : null;
        Array.Fill(Ready, site.Mobile);

        // The two kinds of chain lay out their states differently.
        Start = TwoClass is null == site.Classes is null ? Start : [];
        TwoClass = site.Classes is null ? null : TwoClass ?? new TwoClassQueue(this);
        TwoClass?.Equip(busyErlangs);
        if (QueueCases.Differ(site))
        {
            // Cases keep their queues from one iteration to the next, and with them their starts.
            SiteQueue[] old = same && Cases[0].Queue != this ? [.. Cases.Select(known => known.Queue)] : [];
            SiteQueue Queue(int i, double scale) => old.ElementAtOrDefault(i)
                ?? new SiteQueue(scale == 1 ? Arrivals : new double[Arrivals.Length], CaptiveShare, Sizes) { DayScale = scale };
            var days = QueueCases.Of(site).ToArray();
            Cases = [.. days.Select((day, i) => (day.Chance, Queue(i, day.DayScale)))];
            UpdateCases();
            foreach ((int i, var day) in days.Index())
            {
                Cases[i].Queue.Equip(day.Site);
            }
        }
        else
        {
            Cases = [(1, this)];
        }
    }

    public void UpdateSizesAhead() => Sizes.UpdateAhead(Arrivals, Chain.Site.ChargeMin / StepMin);

    /// <summary>Call before the cases are solved, to give them the arrivals now in place.</summary>
    public void UpdateCases()
    {
        double Scale(SiteQueue day) => Math.Max(day.DayScale / 10, 1 + (DayElasticity * (day.DayScale - 1)));
        double mean = DayElasticity == 1 ? 1 : Cases.Sum(day => day.Chance * Scale(day.Queue));
        foreach ((_, SiteQueue queue) in Cases)
        {
            queue.Evenness = Evenness;
            if (queue.Arrivals != Arrivals)
            {
                queue.TrafficScale = Scale(queue) / mean;
                TensorPrimitives.Multiply(Arrivals, queue.TrafficScale, queue.Arrivals);
            }
        }
    }

    /// <summary>The share of a step's arrivals who would drive on rather than wait.</summary>
    public double ImpatientShare(int step) => Chain.Site.DriveOnShare * (1 - CaptiveShare[step]);

    /// <summary>Call once the cases are solved.</summary>
    public void AverageCases()
    {
        if (Cases[0].Queue != this)
        {
            QueueCases.Average(this);
        }
    }
}
