using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Layby.Fluid.Queues;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>Works forwards along the road: cars stop or pass, and those turned away rejoin the ones that passed.</summary>
internal sealed class StopLoader<T>(ChoiceParameters parameters, ChoiceTreeBuffers sheet)
    where T : struct, ILanes<T>
{
    private readonly double[] _waitMin = new double[sheet.Steps];
    private readonly double[] _full = new double[sheet.Steps];
    private readonly double[] _late = new double[sheet.Steps];
    private readonly double[] _lateWaitMin = new double[sheet.Steps];
    private readonly double[] _stopping = new double[sheet.Steps];
    private readonly double[] _sizes = new double[sheet.Steps];
    private readonly double[] _captive = new double[sheet.Steps];
    private readonly double[] _scratch = new double[2 * sheet.Steps];
    private readonly double[] _leaving = new double[sheet.Steps];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(OpenWaypoint station, ReadOnlySpan<StopChoice> choices, SiteVisits site, DueTimeClock clock, ref TripTotals totals)
    {
        clock.Read<T>(site.WaitMinTwoDays, _waitMin);
        clock.Read<T>(site.FullTwoDays, _full);
        if (parameters.SpillMin > 0)
        {
            Read(clock, site.Queue.SpillAdmits, 0, _late);
            Read(clock, site.Queue.SpillWaitMin, 0, _lateWaitMin);
            Array.Clear(_captive);
        }

        Array.Clear(_stopping);
        if (site.SizeWeights is not null)
        {
            Array.Clear(_sizes);
        }

        double sessionsBefore = site.Sessions, kwhBefore = site.EnergyKwh;
        for (int choice = station.FirstChoice; choice < station.EndChoice; choice++)
        {
            if (parameters.Information == Information.Live)
            {
                Read(clock, sheet.StopChance, sheet.Row(choice), _leaving);
                _leaving.CopyTo(sheet.StopChance, sheet.Row(choice));
            }

            sheet.Outcomes[choice] = Split(in choices[choice], sheet.Row(choice), site, ref totals);
        }

        clock.Add<T>(_stopping, 0, site.Arrivals, _scratch);
        totals.ExtraMin += station.SideTripMin > 0 ? station.SideTripMin * Series<T>.Sum(_stopping, 0, sheet.Steps) : 0;
        if (site.SizeWeights is not null)
        {
            clock.Add<T>(_sizes, 0, site.Sizes, _scratch);
        }

        if (parameters.SpillMin > 0)
        {
            clock.Add<T>(_captive, 0, site.Captive, _scratch);
        }

        if (site.PriceTwoDays is not null)
        {
            site.Revenue += (site.EnergyKwh - kwhBefore) * MeanPrice(site.PriceTwoDays, clock);
        }

        totals.AnxietyMin += (site.Sessions - sessionsBefore) * station.Charged.AnxietyMin;
        if (station.Charged.To == OnwardDrive.Exit)
        {
            totals.Completed += site.Sessions - sessionsBefore;
        }
        else
        {
            SendOn(station, site, clock);
        }
    }

    private static void DriveOn(OnwardDrive onward, double cars, ref TripTotals totals)
    {
        totals.AnxietyMin += cars * onward.AnxietyMin;
        totals.Completed += onward.To == OnwardDrive.Exit ? cars : 0;
    }

    private double MeanPrice(double[] priceTwice, DueTimeClock clock)
    {
        clock.Read<T>(priceTwice, _leaving);
        double paid = 0, sessions = 1e-200;
        for (int step = 0; step < _leaving.Length; step++)
        {
            double admitted = (_stopping[step] * (1 - _full[step])) + (_captive[step] * _late[step]);
            (paid, sessions) = (paid + (admitted * _leaving[step]), sessions + admitted);
        }

        return paid / sessions;
    }

    private void Read(DueTimeClock clock, double[] byDay, int row, double[] byDue)
    {
        Series<T>.RepeatForTwoDays(byDay, row, _scratch, sheet.Steps);
        clock.Read<T>(_scratch, byDue);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double StopShare, double TurnedAway) Split(in StopChoice choice, int row, SiteVisits site, ref TripTotals totals)
    {
        double[] cars = sheet.Cars, stops = sheet.StopChance, likely = sheet.ChanceWeightedCars;
        bool traced = sheet.Traced, sized = site.SizeWeights is not null;
        double[] full = _full, waitMin = _waitMin, stopping = _stopping, sizes = _sizes;
        (double perMin, double perKwh) = site.SizeWeights.GetValueOrDefault();
        T size = T.Of((perMin * choice.Minutes.New) + (perKwh * choice.EnergyKwh));
        (int onward, int elsewhere) = (sheet.Row(choice.Onward.To), sheet.Row(choice.Refused.To));
        T admittedSum = T.Of(0), refusedSum = admittedSum, passingSum = admittedSum, waitedSum = admittedSum;
        for (int step = 0; step < full.Length; step += T.Count)
        {
            T chance = T.Load(stops, row + step), here = T.Load(cars, row + step);
            T stop = here * chance, refused = stop * T.Load(full, step), admitted = stop - refused;
            T passing = here - stop;
            (T.Load(cars, onward + step) + passing).Store(cars, onward + step);
            (T.Load(cars, elsewhere + step) + refused).Store(cars, elsewhere + step);
            if (traced)
            {
                (T.Load(likely, elsewhere + step) + refused).Store(likely, elsewhere + step);
            }

            if (sized)
            {
                T.MulAdd(stop, size, T.Load(sizes, step)).Store(sizes, step);
            }

            (T.Load(stopping, step) + stop).Store(stopping, step);
            (admittedSum, refusedSum, passingSum) = (admittedSum + admitted, refusedSum + refused, passingSum + passing);
            waitedSum = T.MulAdd(admitted, T.Load(waitMin, step), waitedSum);
        }

        (double sessions, double refusals, double waitedMin) = (admittedSum.Sum(), refusedSum.Sum(), waitedSum.Sum());
        double passed = passingSum.Sum(), stopShare = (sessions + refusals) / (sessions + refusals + passed + 1e-200);
        site.TurnedAway += refusals;
        DriveOn(choice.Onward, passed, ref totals);
        if (choice.Refused.To != OnwardDrive.Nowhere)
        {
            totals.Recovered += refusals;
            DriveOn(choice.Refused, refusals, ref totals);
        }
        else if (parameters.SpillMin > 0)
        {
            Span<double> captive = _scratch.AsSpan(0, full.Length);
            TensorPrimitives.Multiply(cars.AsSpan(row, full.Length), stops.AsSpan(row, full.Length), captive);
            TensorPrimitives.Add(_captive, captive, _captive);
            double late = TensorPrimitives.Dot(captive, _late);
            waitedMin += TensorPrimitives.Dot(captive, _lateWaitMin) + ((refusals - late) * parameters.SpillMin);
            (sessions, totals.Recovered, totals.Failed) =
                (sessions + late, totals.Recovered + late, totals.Failed + refusals - late);
        }
        else
        {
            totals.Failed += refusals;
        }

        totals.AnxietyMin += waitedMin * choice.Anxiety;
        site.SessionsByLastSite.Add(choice.ChargedAt, sessions);
        site.Charges.Add(in choice, sessions);
        if (site.Split is { } split)
        {
            (choice.EnergyKwh > split.HeavyKwh ? ref site.Heavy : ref site.Light).Add(in choice, sessions);
            site.TooLarge += choice.EnergyKwh > site.Queue.Chain.Site.Supply!.BatteryKwh ? sessions : 0;
        }

        return (stopShare, refusals);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SendOn(OpenWaypoint station, SiteVisits site, DueTimeClock clock)
    {
        SiteEquipment equipment = site.Queue.Chain.Site;
        double stepMin = site.Queue.StepMin, stayMin = site.DetourMin + station.SideTripMin + equipment.ChargeMin;
        clock.Read<T>(site.DelayMinTwoDays, _waitMin);
        if (clock.Edges is null && parameters.SpillMin == 0 && site.StaySteps(stayMin, T.Count) is var (first, last))
        {
            LeaveInPasses(stayMin, stepMin, first, last);
        }
        else
        {
            LeaveStepByStep(stayMin, stepMin, clock);
        }

        // Charges vary in length, which spreads the cars out. Three points give that variance, less what the time step adds.
        double variance = Math.Pow(equipment.Cv * equipment.ChargeMin / stepMin, 2) - 0.25;
        int apart = (int)Math.Ceiling(Math.Sqrt(3 * Math.Max(variance, 0.01)));
        double side = Math.Max(0, variance) / (2 * apart * apart);
        Series<T>.RepeatForTwoDays(_leaving, 0, _scratch, sheet.Steps);
        Array.Clear(_leaving);
        Series<T>.Add(_scratch, 0, 1 - (2 * side), _leaving, 0, sheet.Steps);
        Series<T>.Add(_scratch, Day.Wrap(apart, sheet.Steps), side, _leaving, 0, sheet.Steps);
        Series<T>.Add(_scratch, Day.Wrap(-apart, sheet.Steps), side, _leaving, 0, sheet.Steps);
        sheet.AddCars<T>(station.Charged.To, _leaving, 0, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LeaveInPasses(double stayMin, double stepMin, int first, int last)
    {
        double[] stays = _waitMin, admitted = _leaving, twoDays = _scratch;
        int steps = stays.Length;
        Series<T>.Clear(twoDays, 0, 2 * steps);
        for (int step = 0; step < steps; step += T.Count)
        {
            (T.Max(T.Of(0), T.Of(stayMin) + T.Load(stays, step)) * T.Of(1 / stepMin)).Store(stays, step);
            (T.Load(_stopping, step) * (T.Of(1) - T.Load(_full, step))).Store(admitted, step);
        }

        for (int whole = first; whole <= last; whole++)
        {
            for (int step = 0; step < steps; step += T.Count)
            {
                T share = Series<T>.InterpolationWeight(T.Load(stays, step), whole);
                T.MulAdd(share, T.Load(admitted, step), T.Load(twoDays, step + whole)).Store(twoDays, step + whole);
            }
        }

        for (int step = 0; step < steps; step += T.Count)
        {
            (T.Load(twoDays, step) + T.Load(twoDays, steps + step)).Store(_leaving, step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LeaveStepByStep(double stayMin, double stepMin, DueTimeClock clock)
    {
        Array.Clear(_leaving);
        for (int step = 0; step < _leaving.Length; step++)
        {
            double lateness = clock.Lateness(step, Math.Max(0, stayMin + _waitMin[step]) / stepMin);
            Day.Deposit(_leaving, step + lateness, _stopping[step] * (1 - _full[step]));
            if (parameters.SpillMin > 0 && _late[step] > 0)
            {
                double waitMin = Math.Min(Day.Minutes, _lateWaitMin[step] / _late[step]);
                Day.Deposit(_leaving, step + clock.Lateness(step, (stayMin + waitMin) / stepMin), _captive[step] * _late[step]);
            }
        }
    }
}
