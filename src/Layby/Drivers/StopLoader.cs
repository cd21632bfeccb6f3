using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Layby.Numerics;
using Layby.Sites;

namespace Layby.Drivers;

/// <summary>Works forwards along the road: cars stop or pass, and those turned away rejoin the ones that passed.</summary>
internal sealed class StopLoader<T>(Tastes tastes, TreeSheet sheet)
    where T : struct, ILanes<T>
{
    private readonly double[] _waitMin = new double[sheet.Steps];
    private readonly double[] _full = new double[sheet.Steps];
    private readonly double[] _late = new double[sheet.Steps];
    private readonly double[] _lateWaitMin = new double[sheet.Steps];
    private readonly double[] _stopping = new double[sheet.Steps];
    private readonly double[] _captive = new double[sheet.Steps];
    private readonly double[] _sensitivity = new double[sheet.Steps];
    private readonly double[] _scratch = new double[sheet.Steps];
    private readonly double[] _leaving = new double[sheet.Steps];

    public void Load(OpenStation station, ReadOnlySpan<Choice> choices, SiteVisits site, Clock clock, ref TripTotals totals)
    {
        clock.Read(site.Queue.WaitMin, _waitMin);
        clock.Read(site.Queue.Full, _full);
        if (tastes.SpillMin > 0)
        {
            clock.Read(site.Queue.Late, _late);
            clock.Read(site.Queue.LateWaitMin, _lateWaitMin);
            Array.Clear(_captive);
        }

        Array.Clear(_stopping);
        Array.Clear(_sensitivity);
        double sessionsBefore = site.Sessions;
        for (int choice = station.FirstChoice; choice < station.EndChoice; choice++)
        {
            if (tastes.Information == Information.Live)
            {
                Array.Copy(sheet.Stops, sheet.Row(choice), _scratch, 0, sheet.Steps);
                clock.Read(_scratch, _leaving);
                _leaving.CopyTo(sheet.Stops, sheet.Row(choice));
            }

            Split(in choices[choice], sheet.Row(choice), site, ref totals);
        }

        clock.Add(_stopping, site.Arrivals);
        clock.Add(_sensitivity, site.Sensitivity);
        if (tastes.SpillMin > 0)
        {
            clock.Add(_captive, site.Captive);
        }

        totals.AnxietyMin += (site.Sessions - sessionsBefore) * station.Charged.AnxietyMin;
        if (station.Charged.To == Onward.Exit)
        {
            totals.Completed += site.Sessions - sessionsBefore;
        }
        else
        {
            SendOn(station, site, clock);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(in Choice choice, int row, SiteVisits site, ref TripTotals totals)
    {
        double[] cars = sheet.Cars, likely = sheet.Likely, stops = sheet.Stops;
        double[] full = _full, waitMin = _waitMin, stopping = _stopping, sensitivity = _sensitivity;
        int onward = sheet.Row(choice.Onward.To);
        T admittedSum = T.Of(0), refusedSum = admittedSum, passingSum = admittedSum, waitedSum = admittedSum;
        for (int step = 0; step < full.Length; step += T.Count)
        {
            T chance = T.Load(stops, row + step), here = T.Load(cars, row + step), weight = T.Load(likely, row + step);
            T stop = here * chance, refused = stop * T.Load(full, step), admitted = stop - refused;
            T passing = here - admitted, rest = T.Of(1) - chance;
            (T.Load(cars, onward + step) + passing).Store(cars, onward + step);
            T.MulAdd(weight * rest, rest, T.Load(likely, onward + step) + refused).Store(likely, onward + step);
            (T.Load(stopping, step) + stop).Store(stopping, step);
            (T.Load(sensitivity, step) + stop - (weight * chance * chance)).Store(sensitivity, step);
            (admittedSum, refusedSum, passingSum) = (admittedSum + admitted, refusedSum + refused, passingSum + passing);
            waitedSum = T.MulAdd(admitted, T.Load(waitMin, step), waitedSum);
        }

        (double sessions, double refusals, double waitedMin) = (admittedSum.Sum(), refusedSum.Sum(), waitedSum.Sum());
        if (choice.Onward.To != Onward.Nowhere)
        {
            totals.Recovered += refusals;
            totals.AnxietyMin += passingSum.Sum() * choice.Onward.AnxietyMin;
            totals.Completed += choice.Onward.To == Onward.Exit ? passingSum.Sum() : 0;
        }
        else if (tastes.SpillMin > 0)
        {
            ReadOnlySpan<double> captive = cars.AsSpan(row, full.Length);
            TensorPrimitives.Add(_captive, captive, _captive);
            double late = TensorPrimitives.Dot(captive, _late);
            waitedMin += TensorPrimitives.Dot(captive, _lateWaitMin) + ((refusals - late) * tastes.SpillMin);
            (sessions, totals.Recovered, totals.Failed) = (sessions + late, totals.Recovered + late, totals.Failed + refusals - late);
        }
        else
        {
            totals.Failed += refusals;
        }

        totals.AnxietyMin += waitedMin * choice.Anxiety;
        site.Sessions += sessions;
        site.EnergyKwh += sessions * choice.EnergyKwh;
        site.ChargedMin += sessions * choice.ChargeMin;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SendOn(OpenStation station, SiteVisits site, Clock clock)
    {
        SiteEquipment equipment = site.Queue.Chain.Site;
        double stepMin = site.Queue.StepMin, stayMin = site.DetourMin + equipment.ChargeMin;
        Array.Clear(_leaving);
        for (int step = 0; step < _leaving.Length; step++)
        {
            double lateness = clock.Lateness(step, (stayMin + _waitMin[step]) / stepMin);
            Day.Deposit(_leaving, step + lateness, _stopping[step] * (1 - _full[step]));
            if (tastes.SpillMin > 0 && _late[step] > 0)
            {
                double waitMin = Math.Min(Day.Minutes, _lateWaitMin[step] / _late[step]);
                Day.Deposit(_leaving, step + clock.Lateness(step, (stayMin + waitMin) / stepMin), _captive[step] * _late[step]);
            }
        }

        // Charges vary in length, which spreads the cars out. Three points give that variance, less what the time step adds.
        double variance = Math.Pow(equipment.Cv * equipment.ChargeMin / stepMin, 2) - 0.25;
        int apart = (int)Math.Ceiling(Math.Sqrt(3 * Math.Max(variance, 0.01)));
        double side = Math.Max(0, variance) / (2 * apart * apart);
        Array.Clear(_scratch);
        Clock.AddRotated(_leaving, 0, 1 - (2 * side), _scratch);
        Clock.AddRotated(_leaving, apart, side, _scratch);
        Clock.AddRotated(_leaving, -apart, side, _scratch);
        Clock.AddRotated(_scratch, 0, 1, sheet.Cars.AsSpan(sheet.Row(station.Charged.To), sheet.Steps));
        Clock.AddRotated(_scratch, 0, 1, sheet.Likely.AsSpan(sheet.Row(station.Charged.To), sheet.Steps));
    }
}
