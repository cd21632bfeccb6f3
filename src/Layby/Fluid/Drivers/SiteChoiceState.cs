using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Layby.Fluid.Queues;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>An open site as drivers use it: the queue that they expect, and the visits that they then make.</summary>
internal sealed class SiteChoiceState(int site, int sites, int steps) : SiteVisits(sites, steps)
{
    private readonly int _steps = steps;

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

    /// <summary>What a car's minutes and kWh count for in its size; null where all cars are the same load.</summary>
    public (double PerMin, double PerKwh)? SizeWeights { get; set; }

    /// <summary>The mean of the cars' sizes over the day, against that of the cars which the queue assumed.</summary>
    public double MeanSize { get; set; }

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

    /// <summary>
    /// The whole numbers of steps between which every stay lies, if they are few enough that a pass over the day for each is
    /// quicker than going step by step.
    /// </summary>
    public (int First, int Last)? StaySteps(double stayMin, int lanes)
    {
        double first = Math.Floor(Math.Max(0, stayMin + Math.Min(0, DelayRangeMin.Least)) / Queue.StepMin);
        double last = Math.Ceiling(Math.Max(0, stayMin + Math.Max(0, DelayRangeMin.Most)) / Queue.StepMin);
        return last - first < 2 * (lanes - 1) && last < _steps ? ((int)first, (int)last) : null;
    }

    /// <summary>Clears the last plan's day.</summary>
    public void Empty()
    {
        Queue.Empty();
        (DelayRangeMin, Evenness) = (default, 0);
        Array.ForEach([PerceivedDisutility, PerceptionError, CommonDisutilityTwoDays], Array.Clear);
        Array.ForEach([WaitMinTwoDays, DelayMinTwoDays, FullTwoDays], Array.Clear);
    }

    /// <summary>Assumes that the cars which came will come again.</summary>
    public void AssumeVisits()
    {
        for (int step = 0; step < _steps; step++)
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
        for (int step = 0; step < _steps; step++)
        {
            double waitMin = WaitMinTwoDays[step] = WaitMinTwoDays[_steps + step] = Queue.WaitMin[step];
            double full = FullTwoDays[step] = FullTwoDays[_steps + step] = Queue.Full[step];
            DelayMinTwoDays[step] = DelayMinTwoDays[_steps + step] = waitMin + Queue.SlowMin[step];
            PerceptionError[step] = parameters.Disutility(waitMin, Queue.SlowMin[step], full) - PerceivedDisutility[step];
            double common = PerceivedDisutility[step] - (anxietyPerWaitMin * waitMin);
            CommonDisutilityTwoDays[step] = CommonDisutilityTwoDays[_steps + step] = common;
        }

        ReadOnlySpan<double> delayMin = DelayMinTwoDays.AsSpan(0, _steps);
        DelayRangeMin = (TensorPrimitives.Min(delayMin), TensorPrimitives.Max(delayMin));
    }

    /// <summary>Sets the perceived disutility to the queue's actual one.</summary>
    public void PerceiveActualQueue(ChoiceParameters parameters)
    {
        for (int step = 0; step < _steps; step++)
        {
            PerceivedDisutility[step] += PerceptionError[step];
        }

        ReadQueue(parameters);
    }
}
