using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>
/// Works forwards along the road: at each site, cars pass, are admitted or are turned away.
/// See docs/model.md, "Flows at a site" and "A full site".
/// </summary>
internal sealed class StopLoader<T>(ChoiceParameters parameters, ChoiceTreeBuffers buffers)
    where T : struct, ISimdVector<T>
{
    private readonly StopSeries<T> _stop = new(parameters, buffers.Steps);
    private readonly SiteDepartures<T> _departures = new(parameters.SpillMin > 0, buffers.Steps);
    private readonly double[] _captives = new double[buffers.Steps];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(
        OpenWaypoint waypoint, ReadOnlySpan<StopChoice> choices, SiteChoiceState site, SiteVisits visits, DueTimeClock clock,
        ref TripTotals totals)
    {
        _stop.Start(site, clock);
        double sessionsBefore = visits.Sessions, kwhBefore = visits.EnergyKwh;
        for (int choice = waypoint.FirstChoice; choice < waypoint.EndChoice; choice++)
        {
            int row = buffers.Row(choice);
            if (parameters.Information == Information.Live)
            {
                _stop.ShiftToDueTime(buffers.StopChance, row, clock);
            }

            DailyFlows flows = Split(in choices[choice], row, site);
            bool mayDriveOn = site.Queue.Chain.Site.DriveOnShare > 0 && choices[choice].Refused.To != OnwardDrive.Nowhere;
            flows = mayDriveOn ? flows with { DroveOn = DriveOnAtQueue(in choices[choice], row) } : flows;
            Count(in choices[choice], row, flows, visits, ref totals);
            buffers.Outcomes[choice] = (flows.Cars, flows.StopShare, flows.TurnedAway + flows.DroveOn);
        }

        _stop.AddTo(visits, site.SizeWeights is not null, clock);
        totals.ExtraMin += waypoint.SideTripMin > 0 ? waypoint.SideTripMin * _stop.DailyArrivals() : 0;
        if (parameters.DriveOnShare > 0)
        {
            _stop.RemoveCarsThatDroveOn();
        }

        double sessions = visits.Sessions - sessionsBefore;
        visits.Revenue += site.PriceTwoDays is { } prices ? (visits.EnergyKwh - kwhBefore) * _stop.MeanPrice(prices, clock) : 0;
        DriveOn(waypoint.Charged, sessions, ref totals);
        if (waypoint.Charged.To != OnwardDrive.Exit)
        {
            buffers.AddCars<T>(waypoint.Charged.To, _departures.After(_stop, site, waypoint.SideTripMin, clock), 0, 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void DriveOn(OnwardDrive onward, double cars, ref TripTotals totals)
    {
        totals.AnxietyMin += cars * onward.AnxietyMin;
        totals.Completed += onward.To == OnwardDrive.Exit ? cars : 0;
    }

    /// <summary>Divides one cohort's cars in each step, and sends those that do not charge on to their next choice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DailyFlows Split(in StopChoice choice, int row, SiteChoiceState site)
    {
        double[] cars = buffers.Cars, stopChance = buffers.StopChance, chanceWeighted = buffers.ChanceWeightedCars;
        double[] full = _stop.Full, waitMin = _stop.WaitMin, arrivals = _stop.Arrivals, sizes = _stop.Sizes;
        bool traced = buffers.Traced, sized = site.SizeWeights is not null;
        (double perMin, double perKwh) = site.SizeWeights.GetValueOrDefault();
        T size = T.Of((perMin * choice.Minutes.New) + (perKwh * choice.EnergyKwh));
        int afterPassing = buffers.Row(choice.Onward.To), afterRefusal = buffers.Row(choice.Refused.To);
        T passingSum = T.Of(0), admittedSum = T.Of(0), turnedAwaySum = T.Of(0), waitedMin = T.Of(0);
        for (int step = 0; step < full.Length; step += T.Count)
        {
            T reaching = T.Load(cars, row + step);
            T stopping = reaching * T.Load(stopChance, row + step);
            T passing = reaching - stopping;
            T turnedAway = stopping * T.Load(full, step);
            T admitted = stopping - turnedAway;
            waitedMin = T.MulAdd(admitted, T.Load(waitMin, step), waitedMin);
            (passingSum, admittedSum, turnedAwaySum) = (passingSum + passing, admittedSum + admitted, turnedAwaySum + turnedAway);

            passing.AddTo(cars, afterPassing + step);
            turnedAway.AddTo(cars, afterRefusal + step);
            stopping.AddTo(arrivals, step);
            if (traced)
            {
                turnedAway.AddTo(chanceWeighted, afterRefusal + step);
            }

            if (sized)
            {
                T.MulAdd(stopping, size, T.Load(sizes, step)).Store(sizes, step);
            }
        }

        return new DailyFlows(passingSum.Sum(), admittedSum.Sum(), turnedAwaySum.Sum(), waitedMin.Sum());
    }

    /// <summary>Adds a cohort's day to the totals. Cars that are turned away drive on, spill or fail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(in StopChoice choice, int row, in DailyFlows flows, SiteVisits site, ref TripTotals totals)
    {
        (double sessions, double waitedMin) = (flows.Admitted, flows.WaitedMin);
        DriveOn(choice.Onward, flows.Passing, ref totals);
        if (choice.Refused.To != OnwardDrive.Nowhere)
        {
            totals.Recovered += flows.TurnedAway;
            (sessions, waitedMin) = (sessions - flows.DroveOn, waitedMin * (1 - parameters.DriveOnShare));
            DriveOn(choice.Refused, flows.TurnedAway + flows.DroveOn, ref totals);
        }
        else if (parameters.CountsCaptives)
        {
            (double admitted, double admittedWaitedMin) = Spill(row);
            double gaveUp = flows.TurnedAway - admitted;
            sessions += admitted;
            waitedMin += admittedWaitedMin + (gaveUp * parameters.SpillMin);
            totals.Recovered += admitted;
            totals.Failed += gaveUp;
            site.Failed += gaveUp;
        }
        else
        {
            totals.Failed += flows.TurnedAway;
            site.Failed += flows.TurnedAway;
        }

        totals.AnxietyMin += waitedMin * choice.Anxiety;
        site.WaitAnxietyMin += waitedMin * choice.Anxiety;
        site.Lost += flows.TurnedAway + flows.DroveOn;
        site.AddSessions(in choice, sessions);
    }

    /// <summary>Sends on the cars of a cohort that find a bay but will not wait, and returns how many they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DriveOnAtQueue(in StopChoice choice, int row)
    {
        int onward = buffers.Row(choice.Refused.To);
        T sum = T.Of(0);
        for (int step = 0; step < buffers.Steps; step += T.Count)
        {
            T leaving = T.Load(buffers.Cars, row + step) * T.Load(buffers.StopChance, row + step) * T.Load(_stop.DrivesOn, step);
            leaving.AddTo(buffers.Cars, onward + step);
            if (buffers.Traced)
            {
                leaving.AddTo(buffers.ChanceWeightedCars, onward + step);
            }

            sum += leaving;
        }

        return sum.Sum();
    }

    /// <summary>Of a cohort with nothing else in reach, the cars that get a bay by waiting, and their total wait.</summary>
    private (double Admitted, double WaitedMin) Spill(int row)
    {
        int steps = _captives.Length;
        TensorPrimitives.Multiply(buffers.Cars.AsSpan(row, steps), buffers.StopChance.AsSpan(row, steps), _captives);
        TensorPrimitives.Add(_stop.Captives, _captives, _stop.Captives);
        return (TensorPrimitives.Dot(_captives, _stop.SpillAdmits), TensorPrimitives.Dot(_captives, _stop.SpillWaitMin));
    }

    /// <summary>One cohort's cars at one site, summed over the day.</summary>
    private readonly record struct DailyFlows(double Passing, double Admitted, double TurnedAway, double WaitedMin)
    {
        /// <summary>Those of the admitted who would not wait.</summary>
        public double DroveOn { get; init; }

        public double Cars => Admitted + TurnedAway + Passing;

        public double StopShare => (Admitted + TurnedAway) / (Cars + 1e-200);
    }
}
