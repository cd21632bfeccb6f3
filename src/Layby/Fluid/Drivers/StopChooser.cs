using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>
/// Works backwards from the destination. Logit over whole itineraries is the same as choosing, at each site, between
/// stopping and the logsum of all that lies beyond. Disutilities stay in logarithms, so they never underflow.
/// See docs/model.md, "Choice".
/// </summary>
internal sealed class StopChooser<T>(ChoiceParameters parameters, ChoiceTreeBuffers buffers)
    where T : struct, ISimdVector<T>
{
    private readonly double[] _waitMin = new double[buffers.Steps];
    private readonly double[] _full = new double[buffers.Steps];
    private readonly double[] _delayMin = new double[buffers.Steps];
    private readonly double[] _price = new double[buffers.Steps];
    private readonly double[] _advantage = new double[buffers.Steps];
    private readonly double[] _odds = new double[buffers.Steps];
    private readonly double[] _after = new double[2 * buffers.Steps];
    private readonly double[] _common = new double[buffers.Steps];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(OpenWaypoint waypoint, ReadOnlySpan<StopChoice> choices, SiteChoiceState site, DueTimeClock clock)
    {
        // Live drivers read every site at one moment, so their columns are times of day and not due times.
        clock = parameters.Information == Information.Live ? default : clock;
        clock.Read<T>(site.CommonDisutilityTwoDays, _common);
        if (parameters.Information != Information.None)
        {
            clock.Read<T>(site.WaitMinTwoDays, _waitMin);
            clock.Read<T>(site.FullTwoDays, _full);
        }

        if (site.PriceTwoDays is not null)
        {
            clock.Read<T>(site.PriceTwoDays, _price);
        }

        AddCommonDisutility(waypoint, site, clock);
        for (int choice = waypoint.FirstChoice; choice < waypoint.EndChoice; choice++)
        {
            ChooseByLogit(in choices[choice], buffers.Row(choice));
        }
    }

    /// <summary>The part of a stop's disutility that is the same for every cohort, with the rest of the trip after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCommonDisutility(OpenWaypoint waypoint, SiteChoiceState site, DueTimeClock clock)
    {
        double[] common = _common;
        double detourMin = site.DetourMin + waypoint.SideTripMin;
        double anxiety = parameters.PerAnxietyMin * waypoint.Charged.AnxietyMin;
        T each = T.Of((parameters.PerMin * (detourMin - site.AttractionMin)) + parameters.PerStop + anxiety);
        for (int step = 0; step < common.Length; step += T.Count)
        {
            (T.Load(common, step) + each).Store(common, step);
        }

        ReadOnlySpan<double> after = buffers.Logsum.AsSpan(buffers.Row(waypoint.Charged.To), common.Length);
        if (parameters.Information == Information.Live)
        {
            Series<T>.Add(buffers.Logsum, buffers.Row(waypoint.Charged.To), 1, common, 0, common.Length);
            return;
        }

        if (waypoint.Charged.To == OnwardDrive.Exit && clock.Edges is null)
        {
            return;
        }

        if (parameters.Information == Information.Expected)
        {
            clock.Read<T>(site.DelayMinTwoDays, _delayMin);
        }

        double stepMin = site.Queue.StepMin, stayMin = detourMin + site.Queue.Chain.Site.ChargeMin;
        if (clock.Edges is null && site.StaySteps(stayMin, T.Count) is var (first, last))
        {
            Series<T>.RepeatForTwoDays(buffers.Logsum, buffers.Row(waypoint.Charged.To), _after, common.Length);
            for (int step = 0; step < common.Length; step += T.Count)
            {
                T stay = T.Max(T.Of(0), T.Of(stayMin) + T.Load(_delayMin, step)) * T.Of(1 / stepMin);
                T sum = T.Load(common, step);
                for (int whole = first; whole <= last; whole++)
                {
                    sum = T.MulAdd(Series<T>.InterpolationWeight(stay, whole), T.Load(_after, step + whole), sum);
                }

                sum.Store(common, step);
            }

            return;
        }

        for (int step = 0; step < common.Length; step++)
        {
            // Lateness beyond the stay itself is congestion met by leaving later.
            double stay = Math.Max(0, stayMin + _delayMin[step]) / stepMin, lateness = clock.Lateness(step, stay);
            common[step] += Day.Interpolate(after, step + lateness) + (parameters.PerMin * stepMin * (lateness - stay));
        }
    }

    /// <summary>
    /// The chance of stopping is 1 / (1 + exp(stop − pass)), and the logsum is −ln(exp(−stop) + exp(−pass)). They are worked out
    /// in short passes, since the processor overlaps the steps of a short loop far better than those of a long one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseByLogit(in StopChoice choice, int row)
    {
        double[] common = _common, waitMin = _waitMin, full = _full, price = _price;
        double[] logsum = buffers.Logsum, stopChance = buffers.StopChance, odds = _odds, advantage = _advantage;
        int onward = buffers.Row(choice.Onward.To), steps = common.Length;
        T charging = T.Of((parameters.PerMin * choice.Minutes.New) + (parameters.TollPerKwh * choice.EnergyKwh));
        T perWaitMin = T.Of(parameters.PerAnxietyMin * choice.Anxiety), perPrice = T.Of(parameters.PerMoney * choice.EnergyKwh);
        T driveOn = T.Of(parameters.PerAnxietyMin * choice.Onward.AnxietyMin);
        for (int step = 0; step < steps; step += T.Count)
        {
            T stop = T.Load(common, step) + T.MulAdd(perPrice, T.Load(price, step), charging);
            stop = T.MulAdd(perWaitMin, T.Load(waitMin, step), T.MulAdd(driveOn, T.Load(full, step), stop));
            T pass = T.Load(logsum, onward + step) + driveOn;
            T.Min(stop, pass).Store(logsum, row + step);
            (pass - stop).Store(advantage, step);
        }

        if (choice.Onward.To == OnwardDrive.Nowhere)
        {
            stopChance.AsSpan(row, steps).Fill(1);
            return;
        }

        for (int step = 0; step < steps; step += T.Count)
        {
            T difference = T.Load(advantage, step);
            SimdMath.Exp(T.Min(difference, T.Of(0) - difference)).Store(odds, step);
        }

        for (int step = 0; step < steps; step += T.Count)
        {
            // One division serves both 1 / (1 + odds) and odds / (2 + odds).
            T ratio = T.Load(odds, step), onePlus = T.Of(1) + ratio, twoPlus = T.Of(2) + ratio;
            T inverse = T.Of(1) / (onePlus * twoPlus), better = twoPlus * inverse;
            T.IfLess(T.Of(0), T.Load(advantage, step), better, ratio * better).Store(stopChance, row + step);
            (ratio * onePlus * inverse).Store(odds, step);
        }

        for (int step = 0; step < steps; step += T.Count)
        {
            (T.Load(logsum, row + step) - SimdMath.TwiceAtanh(T.Load(odds, step))).Store(logsum, row + step);
        }
    }
}
