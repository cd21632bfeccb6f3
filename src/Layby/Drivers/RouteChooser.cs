using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Drivers;

/// <summary>Sets trips out, sharing them among their routes by the logsum cost of each.</summary>
internal sealed class RouteChooser<T>(Tastes tastes, TreeSheet sheet)
    where T : struct, ILanes<T>
{
    private readonly double[] _least = new double[sheet.Steps];
    private readonly double[] _total = new double[sheet.Steps];
    private readonly double[] _cars = new double[sheet.Steps];
    private readonly double[] _likely = new double[sheet.Steps];
    private double[] _weights = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetOut(TripGroup group, ReadOnlySpan<RouteOption> options, Timetable timetable, ref TripTotals totals)
    {
        double[] departures = timetable.Departures[group.Quickest];
        if (options.Length > 1)
        {
            Weigh(group, options, timetable);
        }

        for (int i = 0; i < options.Length; i++)
        {
            int row = sheet.Row(options[i].Onward.To), later = Later(group, options[i], timetable);
            double taking = group.Trips;
            if (options.Length == 1 && later == 0)
            {
                AddAll(departures, T.Of(group.Trips), row);
            }
            else
            {
                taking = Share(departures, T.Of(group.Trips), options.Length > 1 ? i * sheet.Steps : -1);
                Clock.AddRotated(_cars, later, 1, sheet.Cars.AsSpan(row, sheet.Steps));
                Clock.AddRotated(_likely, later, 1, sheet.Likely.AsSpan(row, sheet.Steps));
            }

            totals.AnxietyMin += taking * options[i].Onward.AnxietyMin;
            totals.ExtraMin += taking * options[i].ExtraMin;
        }
    }

    /// <summary>How many steps later a car is due on this route than on the quickest.</summary>
    private static int Later(TripGroup group, in RouteOption option, Timetable timetable) =>
        (int)Math.Round(timetable.RouteSteps[option.Approach] - timetable.RouteSteps[group.Quickest]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddAll(double[] departures, T trips, int row)
    {
        double[] cars = sheet.Cars, likely = sheet.Likely;
        for (int step = 0; step < departures.Length; step += T.Count)
        {
            T leaving = trips * T.Load(departures, step);
            (T.Load(cars, row + step) + leaving).Store(cars, row + step);
            (T.Load(likely, row + step) + leaving).Store(likely, row + step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Share(double[] departures, T trips, int weightRow)
    {
        T sum = T.Of(0);
        for (int step = 0; step < departures.Length; step += T.Count)
        {
            T share = weightRow < 0 ? T.Of(1) : T.Load(_weights, weightRow + step) / T.Load(_total, step);
            T leaving = trips * share * T.Load(departures, step);
            leaving.Store(_cars, step);
            (leaving * share).Store(_likely, step);
            sum += leaving;
        }

        return sum.Sum();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(TripGroup group, ReadOnlySpan<RouteOption> options, Timetable timetable)
    {
        int steps = sheet.Steps;
        _weights = _weights.Length < options.Length * steps ? new double[options.Length * steps] : _weights;
        double[] weights = _weights, least = _least, total = _total;
        for (int i = 0; i < options.Length; i++)
        {
            // Live costs are by time of day, and are read at the moment of setting out.
            int shift = Day.Wrap(
                tastes.Information == Information.Live
                    ? -(int)Math.Round(timetable.RouteSteps[group.Quickest])
                    : Later(group, options[i], timetable),
                steps);
            int row = sheet.Row(options[i].Onward.To);
            Array.Copy(sheet.Cost, row + shift, weights, i * steps, steps - shift);
            Array.Copy(sheet.Cost, row, weights, ((i + 1) * steps) - shift, shift);
            T own = T.Of(options[i].Disutility + (tastes.PerAnxietyMin * options[i].Onward.AnxietyMin));
            for (int step = 0; step < steps; step += T.Count)
            {
                T cost = T.Load(weights, (i * steps) + step) + own;
                cost.Store(weights, (i * steps) + step);
                (i == 0 ? cost : T.Min(cost, T.Load(least, step))).Store(least, step);
            }
        }

        for (int i = 0; i < options.Length; i++)
        {
            for (int step = 0; step < steps; step += T.Count)
            {
                T weight = LaneMath.Exp(T.Load(least, step) - T.Load(weights, (i * steps) + step));
                weight.Store(weights, (i * steps) + step);
                (i == 0 ? weight : weight + T.Load(total, step)).Store(total, step);
            }
        }
    }
}
