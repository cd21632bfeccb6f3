using System.Runtime.CompilerServices;
using Layby.Fluid.Drivers;
using Layby.Fluid.Queues;
using Layby.Numerics;

namespace Layby.Fluid.Equilibrium;

/// <summary>
/// One site in the linear model of <see cref="NewtonStep"/>. More arrivals leave more cars present, which raises the site's
/// disutility, which diverts arrivals to other sites. See docs/model.md, "The Newton step", whose symbols the comments use.
/// </summary>
/// <remarks>
/// <code>
/// Δa = g + Σⱼ Dⱼ Δuⱼ − D Δu      arrivals
/// Δu = e + c x̄                   disutility
/// x′ = x + q Δa − r x̄            extra cars at the next step
/// x̄  = x + h (x′ − x)            extra cars over this step
/// </code>
/// </remarks>
internal sealed class LinearisedSite<T>(int steps)
    where T : struct, ISimdVector<T>
{
    // g: the arrivals that drivers' choices imply, less those assumed.
    private readonly double[] _arrivalGap = new double[steps];

    // Δa and x. The third unknown, Δu, is in the coupling, where other sites read it.
    private readonly double[] _arrivalChange = new double[steps], _extraCars = new double[steps];

    // The equations solved within each step, with b = g + Σⱼ Dⱼ Δuⱼ − D e and the fields below in order:
    //   Δa = retained × b − diverted × x
    //   x′ = remaining × retained × b + carryOver × x
    //   Δu = e + perExtraCar × x + perArrival × Δa
    private readonly double[] _retainedShare = new double[steps], _divertedPerExtraCar = new double[steps];
    private readonly double[] _remainingPerArrival = new double[steps], _carryOver = new double[steps];
    private readonly double[] _disutilityPerExtraCar = new double[steps], _disutilityPerArrival = new double[steps];
    private SiteChoiceState _site = null!;
    private double _extraCarsAtDawn;

    public SiteCoupling<T> Coupling { get; } = new(steps);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(SiteChoiceState site)
    {
        (_site, _extraCarsAtDawn) = (site, 0);
        Coupling.Reset(site.PerceptionError);
        site.Arrivals.CopyTo(_arrivalGap, 0);
        Series<T>.Add(site.Queue.Arrivals, 0, -1, _arrivalGap, 0, steps);
    }

    /// <summary>Σ|implied − assumed| arrivals, if drivers perceived every queue as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Mismatch()
    {
        Coupling.SumInflow();
        T sum = T.Of(0);
        for (int step = 0; step < steps; step += T.Count)
        {
            sum += SimdMath.Abs(ChangeAtFixedQueue(step));
        }

        return sum.Sum();
    }

    /// <summary>Solves the equations within each step, since drivers' response is too stiff to lag by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetCoefficients(ChoiceParameters parameters)
    {
        SiteQueue queue = _site.Queue;
        T one = T.Of(1), stepMin = T.Of(queue.StepMin);
        T perWaitMin = T.Of(parameters.PerWaitMin), perRefusal = T.Of(parameters.PerExpectedRefusal);
        for (int step = 0; step < steps; step += T.Count)
        {
            // r, h, q and c. At h = ½ exactly, the solution would oscillate from step to step.
            T decay = T.Load(queue.RelaxationPerMin, step) * stepMin;
            T endWeight = T.MulAdd(decay, T.Of(1.0 / 6), T.Of(0.6));
            T captive = T.Load(queue.CaptiveShare, step);
            T staying = one - T.Load(queue.Full, step) - ((one - captive) * T.Load(queue.DrivesOn, step));
            T admitted = T.MulAdd(captive, T.Load(queue.SpillAdmits, step), staying) * T.Load(queue.Sizes.Arriving, step);
            T disutilityPerCar = T.MulAdd(
                perWaitMin, T.Load(queue.DelayMinPerCar, step), perRefusal * T.Load(queue.FullPerCar, step));

            // x̄ = meanPerExtraCar × x + meanPerArrival × Δa
            T meanPerExtraCar = one / T.MulAdd(decay, endWeight, one), meanPerArrival = meanPerExtraCar * endWeight * admitted;
            T divertedPerCar = T.Load(Coupling.Outflow, step) * disutilityPerCar;
            T retained = one / T.MulAdd(divertedPerCar, meanPerArrival, one);
            T diverted = divertedPerCar * meanPerExtraCar * retained;
            T remaining = admitted - (decay * meanPerArrival);
            retained.Store(_retainedShare, step);
            diverted.Store(_divertedPerExtraCar, step);
            remaining.Store(_remainingPerArrival, step);
            (one - (decay * meanPerExtraCar) - (remaining * diverted)).Store(_carryOver, step);
            (disutilityPerCar * meanPerExtraCar).Store(_disutilityPerExtraCar, step);
            (disutilityPerCar * meanPerArrival).Store(_disutilityPerArrival, step);
        }
    }

    /// <summary>
    /// Solves one day, with the other sites' changes as they stand. Returns the cars that this newly diverts, which those sites
    /// have yet to take up, and Σ|Δa|.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double NewlyDiverted, double ArrivalChange) SolveDay()
    {
        Coupling.SumInflow();
        for (int step = 0; step < steps; step += T.Count)
        {
            T retained = ChangeAtFixedQueue(step) * T.Load(_retainedShare, step);
            retained.Store(_arrivalChange, step);
            (retained * T.Load(_remainingPerArrival, step)).Store(_extraCars, step);
        }

        AccumulateExtraCars();
        double[] disutilityChange = Coupling.DisutilityChangeTwoDays, outflow = Coupling.Outflow, error = _site.PerceptionError;
        T newlyDiverted = T.Of(0), arrivalChange = T.Of(0);
        for (int step = 0; step < steps; step += T.Count)
        {
            T extraCars = T.Load(_extraCars, step);
            T arrivals = T.Load(_arrivalChange, step) - (T.Load(_divertedPerExtraCar, step) * extraCars);
            T disutility = T.MulAdd(T.Load(_disutilityPerArrival, step), arrivals, T.Load(error, step));
            disutility = T.MulAdd(T.Load(_disutilityPerExtraCar, step), extraCars, disutility);

            newlyDiverted += SimdMath.Abs((disutility - T.Load(disutilityChange, step)) * T.Load(outflow, step));
            arrivalChange += SimdMath.Abs(arrivals);
            arrivals.Store(_arrivalChange, step);
            disutility.Store(disutilityChange, step);
            disutility.Store(disutilityChange, steps + step);
        }

        return (newlyDiverted.Sum(), arrivalChange.Sum());
    }

    /// <summary>Writes Δa and Δu, within <see cref="NewtonStepLimits"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteChanges(double[] typicalArrivals, Span<double> arrivalChange, Span<double> disutilityChange)
    {
        Coupling.SumInflow();
        double[] assumed = _site.Queue.Arrivals, implied = _site.Arrivals, twoDays = Coupling.DisutilityChangeTwoDays;
        for (int step = 0; step < steps; step++)
        {
            (double arrivals, double disutility, double inflow) = (_arrivalChange[step], twoDays[step], Coupling.Inflow[step]);
            if (!double.IsFinite(arrivals + disutility + inflow))
            {
                // The sweeps diverged, so this step falls back on plain iteration.
                (arrivals, disutility, inflow) = (_arrivalGap[step] / 2, _site.PerceptionError[step], 0);
            }

            disutility = NewtonStepLimits.DisutilityChange(disutility, inflow, Coupling.Outflow[step], typicalArrivals[step]);
            disutilityChange[step] = twoDays[step] = twoDays[steps + step] = disutility;
            arrivalChange[step] = NewtonStepLimits.ArrivalChange(arrivals, assumed[step], implied[step], typicalArrivals[step]);
        }
    }

    /// <summary>b: the change in arrivals if this site's own queue did not respond.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T ChangeAtFixedQueue(int step) =>
        T.Load(_arrivalGap, step) + T.Load(Coupling.Inflow, step)
            - (T.Load(Coupling.Outflow, step) * T.Load(_site.PerceptionError, step));

    /// <summary>Turns the cars that each step adds into x, those present at its start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AccumulateExtraCars()
    {
        double[] cars = _extraCars, carryOver = _carryOver;
        double present = _extraCarsAtDawn;
        int count = cars.Length;
        for (int done = 0, step = Day.Dawn(count); done < count; done++, step = step + 1 == count ? 0 : step + 1)
        {
            (cars[step], present) = (present, double.MultiplyAddEstimate(carryOver[step], present, cars[step]));
        }

        _extraCarsAtDawn = present;
    }
}
