using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>
/// Works backwards from the destination. Logit over whole itineraries is the same as choosing, at each site, between
/// stopping and the logsum of all that lies beyond. Costs stay in logarithms, so they never underflow.
/// </summary>
internal sealed class StopChooser<T>(ChoiceParameters parameters, ChoiceTreeBuffers sheet)
    where T : struct, ILanes<T>
{
    private readonly double[] _waitMin = new double[sheet.Steps];
    private readonly double[] _full = new double[sheet.Steps];
    private readonly double[] _delayMin = new double[sheet.Steps];
    private readonly double[] _price = new double[sheet.Steps];
    private readonly double[] _lead = new double[sheet.Steps];
    private readonly double[] _odds = new double[sheet.Steps];
    private readonly double[] _after = new double[2 * sheet.Steps];
    private readonly double[] _common = new double[sheet.Steps];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(OpenWaypoint station, ReadOnlySpan<StopChoice> choices, SiteVisits site, DueTimeClock clock)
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

        AddCommonDisutility(station, site, clock);
        for (int choice = station.FirstChoice; choice < station.EndChoice; choice++)
        {
            ChooseByLogit(in choices[choice], sheet.Row(choice));
        }
    }

    /// <summary>The part of a stop's cost that is the same for every cohort, with the rest of the trip after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCommonDisutility(OpenWaypoint station, SiteVisits site, DueTimeClock clock)
    {
        double[] common = _common;
        double detourMin = site.DetourMin + station.SideTripMin;
        T each = T.Of(
            (parameters.PerMin * detourMin) + parameters.PerStop + (parameters.PerAnxietyMin * station.Charged.AnxietyMin));
        for (int step = 0; step < common.Length; step += T.Count)
        {
            (T.Load(common, step) + each).Store(common, step);
        }

        ReadOnlySpan<double> after = sheet.Logsum.AsSpan(sheet.Row(station.Charged.To), common.Length);
        if (parameters.Information == Information.Live)
        {
            Series<T>.Add(sheet.Logsum, sheet.Row(station.Charged.To), 1, common, 0, common.Length);
            return;
        }

        if (station.Charged.To == OnwardDrive.Exit && clock.Edges is null)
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
            Series<T>.RepeatForTwoDays(sheet.Logsum, sheet.Row(station.Charged.To), _after, common.Length);
            for (int step = 0; step < common.Length; step += T.Count)
            {
                T stay = T.Max(T.Of(0), T.Of(stayMin) + T.Load(_delayMin, step)) * T.Of(1 / stepMin), sum = T.Load(common, step);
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
    /// In short passes, since the processor overlaps the steps of a short loop far better than those of a long one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseByLogit(in StopChoice choice, int row)
    {
        double[] common = _common, waitMin = _waitMin, full = _full, price = _price, cost = sheet.Logsum, stops = sheet.StopChance;
        double[] odds = _odds, lead = _lead;
        int onward = sheet.Row(choice.Onward.To), steps = common.Length;
        T charging = T.Of(parameters.PerMin * choice.Minutes.New), perWaitMin = T.Of(parameters.PerAnxietyMin * choice.Anxiety);
        T perPrice = T.Of(parameters.PerMoney * choice.EnergyKwh);
        T driveOn = T.Of(parameters.PerAnxietyMin * choice.Onward.AnxietyMin);
        for (int step = 0; step < steps; step += T.Count)
        {
            T stop = T.Load(common, step) + T.MulAdd(perPrice, T.Load(price, step), charging);
            stop = T.MulAdd(perWaitMin, T.Load(waitMin, step), T.MulAdd(driveOn, T.Load(full, step), stop));
            T pass = T.Load(cost, onward + step) + driveOn;
            T.Min(stop, pass).Store(cost, row + step);
            (pass - stop).Store(lead, step);
        }

        if (choice.Onward.To == OnwardDrive.Nowhere)
        {
            stops.AsSpan(row, steps).Fill(1);
            return;
        }

        for (int step = 0; step < steps; step += T.Count)
        {
            T ahead = T.Load(lead, step);
            LaneMath.Exp(T.Min(ahead, T.Of(0) - ahead)).Store(odds, step);
        }

        for (int step = 0; step < steps; step += T.Count)
        {
            // One division serves both 1 / (1 + odds) and odds / (2 + odds).
            T ratio = T.Load(odds, step), onePlus = T.Of(1) + ratio, twoPlus = T.Of(2) + ratio;
            T inverse = T.Of(1) / (onePlus * twoPlus), better = twoPlus * inverse;
            T.IfLess(T.Of(0), T.Load(lead, step), better, ratio * better).Store(stops, row + step);
            (ratio * onePlus * inverse).Store(odds, step);
        }

        for (int step = 0; step < steps; step += T.Count)
        {
            (T.Load(cost, row + step) - LaneMath.TwiceAtanh(T.Load(odds, step))).Store(cost, row + step);
        }
    }
}
