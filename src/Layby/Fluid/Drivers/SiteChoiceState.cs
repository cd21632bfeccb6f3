using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Layby.Fluid.Queues;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>An open site as drivers use it: the queue that they expect, and the visits that they then make.</summary>
internal sealed class SiteChoiceState(int site, int sites, int steps)
{
    private ChargeSums _charges, _light, _heavy;

    public int Site => site;

    public SiteQueue Queue { get; } = new(steps);

    public double DetourMin { get; init; }

    public double AttractionMin { get; init; }

    /// <summary>What drivers pay for a kWh in each step; null where there are no prices.</summary>
    /// <remarks>A series named TwoDays is repeated, so that <see cref="DueTimeClock"/> can read it at any lag.</remarks>
    public double[]? PriceTwoDays { get; init; }

    /// <summary>The disutility that drivers assume for the site's wait and risk in each step, in logit units.</summary>
    public double[] PerceivedDisutility { get; } = new double[steps];

    /// <summary>The queue's actual disutility less that. At equilibrium it is 0.</summary>
    public double[] PerceptionError { get; } = new double[steps];

    public double[] WaitMinTwoDays { get; } = new double[2 * steps];

    /// <summary>The wait, and the time that slow charging adds.</summary>
    public double[] DelayMinTwoDays { get; } = new double[2 * steps];

    /// <summary>The least and the most of that.</summary>
    public (double Least, double Most) DelayRangeMin { get; private set; }

    public double[] FullTwoDays { get; } = new double[2 * steps];

    /// <summary>The perceived disutility, less the part that depends on the driver's anxiety.</summary>
    public double[] CommonDisutilityTwoDays { get; } = new double[2 * steps];

    /// <summary>Cars that come in each step.</summary>
    public double[] Arrivals { get; } = new double[steps];

    /// <summary>Those with nothing else in reach; counted only where they spill, or others drive on.</summary>
    public double[] Captive { get; } = new double[steps];

    /// <summary>What a car's minutes and kWh count for in its size; null where all cars are the same load.</summary>
    public (double PerMin, double PerKwh)? SizeWeights { get; set; }

    /// <summary>Where there are weights, the cars' sizes in each step: summed while loading, and then averaged.</summary>
    public double[] Sizes { get; } = new double[steps];

    /// <summary>Their mean over the day, against that of the cars which the queue assumed.</summary>
    public double MeanSize { get; set; }

    public double Sessions => _charges.Cars;

    /// <summary>Sessions, by the site at which the car last charged.</summary>
    public SiteInflows SessionsByLastSite { get; } = new(sites);

    /// <summary>Arrivals, by the site that has just turned the car away, or whose queue it would not join.</summary>
    public SiteInflows Overflow { get; } = new(sites);

    /// <summary>Arrivals that were turned away, or drove on.</summary>
    public double Lost { get; set; }

    /// <summary>
    /// By hour, the standard deviation of their rate a minute; then the same times the rate at which a burst decays.
    /// See <c>OverflowBursts</c>.
    /// </summary>
    public double[] Bursts { get; } = new double[2 * Day.Hours];

    /// <summary>How evenly the cars came; see <c>ArrivalEvenness</c>.</summary>
    public double Evenness { get; set; }

    /// <summary>How they vary between days; see <c>OverflowByDay</c>.</summary>
    public double DayElasticity { get; set; } = 1;

    public double DepartureEvenness { get; set; }

    public double EnergyKwh => _charges.Kwh;

    /// <summary>The time that sessions would take on new fixed chargers at full power.</summary>
    public double ChargedMin => _charges.Minutes.New;

    /// <summary>Of the cars admitted.</summary>
    public ref ChargeSums Charges => ref _charges;

    /// <summary>Of those in each class; summed only where the site has a <see cref="Split"/>.</summary>
    public ref ChargeSums Light => ref _light;

    public ref ChargeSums Heavy => ref _heavy;

    /// <summary>The heavy cars that take more than a mobile unit holds.</summary>
    public double TooLarge { get; set; }

    public ChargeSplit? Split { get; private set; }

    public double Revenue { get; set; }

    /// <summary>
    /// The whole numbers of steps between which every stay lies, if they are few enough that a pass over the day for each is
    /// quicker than going step by step.
    /// </summary>
    public (int First, int Last)? StaySteps(double stayMin, int lanes)
    {
        double first = Math.Floor(Math.Max(0, stayMin + Math.Min(0, DelayRangeMin.Least)) / Queue.StepMin);
        double last = Math.Ceiling(Math.Max(0, stayMin + Math.Max(0, DelayRangeMin.Most)) / Queue.StepMin);
        return last - first < 2 * (lanes - 1) && last < steps ? ((int)first, (int)last) : null;
    }

    /// <summary>Clears the last plan's day.</summary>
    public void Empty()
    {
        Queue.Empty();
        (DelayRangeMin, Evenness) = (default, 0);
        Array.ForEach([PerceivedDisutility, PerceptionError, CommonDisutilityTwoDays], Array.Clear);
        Array.ForEach([WaitMinTwoDays, DelayMinTwoDays, FullTwoDays], Array.Clear);
    }

    public void Clear()
    {
        Array.Clear(Arrivals);
        Array.Clear(Captive);
        Array.Clear(Sizes);
        SessionsByLastSite.Clear();
        Overflow.Clear();
        (_charges, _light, _heavy, TooLarge, Revenue, Lost) = (default, default, default, 0, 0, 0);
        Split = Queue.Chain.Site.Supply?.Split;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSessions(in StopChoice choice, double sessions)
    {
        SessionsByLastSite.Add(choice.ChargedAt, sessions);
        _charges.Add(in choice, sessions);
        if (Split is { } split)
        {
            (choice.EnergyKwh > split.HeavyKwh ? ref _heavy : ref _light).Add(in choice, sessions);
            TooLarge += choice.EnergyKwh > Queue.Chain.Site.Supply!.BatteryKwh ? sessions : 0;
        }
    }

    /// <summary>Assumes that the cars which came will come again.</summary>
    public void AssumeVisits()
    {
        for (int step = 0; step < steps; step++)
        {
            Queue.Arrivals[step] = Arrivals[step];
            Queue.CaptiveShare[step] = Arrivals[step] > 0 ? Captive[step] / Arrivals[step] : 0;
        }
    }

    /// <summary>Takes in a newly solved queue, and leaves the perceived disutility as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadQueue(ChoiceParameters parameters)
    {
        double perSlowMin = parameters.Information == Information.None ? 0 : parameters.PerMin;
        double anxietyPerWaitMin = parameters.PerWaitMin - perSlowMin;
        for (int step = 0; step < steps; step++)
        {
            double waitMin = WaitMinTwoDays[step] = WaitMinTwoDays[steps + step] = Queue.WaitMin[step];
            double full = FullTwoDays[step] = FullTwoDays[steps + step] = Queue.Full[step];
            DelayMinTwoDays[step] = DelayMinTwoDays[steps + step] = waitMin + Queue.SlowMin[step];
            double disutility =
                (parameters.PerWaitMin * waitMin) + (perSlowMin * Queue.SlowMin[step]) + (parameters.PerExpectedRefusal * full);
            PerceptionError[step] = disutility - PerceivedDisutility[step];
            double common = PerceivedDisutility[step] - (anxietyPerWaitMin * waitMin);
            CommonDisutilityTwoDays[step] = CommonDisutilityTwoDays[steps + step] = common;
        }

        ReadOnlySpan<double> delayMin = DelayMinTwoDays.AsSpan(0, steps);
        DelayRangeMin = (TensorPrimitives.Min(delayMin), TensorPrimitives.Max(delayMin));
    }

    /// <summary>Sets the perceived disutility to the queue's actual one.</summary>
    public void PerceiveActualQueue(ChoiceParameters parameters)
    {
        for (int step = 0; step < steps; step++)
        {
            PerceivedDisutility[step] += PerceptionError[step];
        }

        ReadQueue(parameters);
    }
}
