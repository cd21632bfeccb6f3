using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>Sets trips out, sharing them among their routes by the logsum cost of each.</summary>
internal sealed class RouteChooser<T>(ChoiceParameters parameters, ChoiceTreeBuffers sheet)
    where T : struct, ILanes<T>
{
    private readonly double[] _least = new double[sheet.Steps];
    private readonly double[] _total = new double[sheet.Steps];
    private readonly double[] _cars = new double[2 * sheet.Steps];
    private double[] _weights = [];
    private double[] _taking = [];

    /// <summary>The route that most of the last group took.</summary>
    public int MainRoute { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LoadDepartures(TripGroup group, ReadOnlySpan<RouteOption> options, PassingTimes timetable, ref TripTotals totals)
    {
        double[] departures = timetable.Departures[group.Quickest];
        _taking = _taking.Length < options.Length ? new double[options.Length] : _taking;
        MainRoute = 0;
        if (options.Length > 1)
        {
            SetLogitWeights(group, options, timetable);
            PerWeight(departures, T.Of(group.Trips));
        }

        for (int i = 0; i < options.Length; i++)
        {
            int later = StepsLater(group, options[i], timetable);
            if (options.Length == 1 && later == 0)
            {
                sheet.AddCars<T>(options[i].Onward.To, departures, 0, _taking[i] = group.Trips);
            }
            else
            {
                _taking[i] = options.Length > 1 ? Share(i) : Share(departures, group.Trips);
                sheet.AddCars<T>(options[i].Onward.To, _cars, Day.Wrap(-later, sheet.Steps), 1);
            }

            totals.AnxietyMin += _taking[i] * options[i].Onward.AnxietyMin;
            totals.ExtraMin += _taking[i] * options[i].ExtraMin;
            MainRoute = _taking[i] > _taking[MainRoute] ? i : MainRoute;
        }
    }

    /// <summary>The last group's cars that are torn between a route and the favourite; null if hardly any are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[]? MarginalCars(int route)
    {
        if (route == MainRoute || _taking[route] < 0.02 * _taking[MainRoute])
        {
            return null;
        }

        for (int step = 0, steps = sheet.Steps; step < steps; step += T.Count)
        {
            T weight = T.Load(_weights, (route * steps) + step), total = T.Load(_total, step);
            (T.Load(_least, step) * weight * (total - weight) / total).Store(_cars, step);
        }

        return _cars;
    }

    /// <summary>How many steps later a car is due on this route than on the quickest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StepsLater(TripGroup group, in RouteOption option, PassingTimes timetable) =>
        option.Approach == group.Quickest
            ? 0
            : (int)Math.Round(timetable.RouteSteps[option.Approach] - timetable.RouteSteps[group.Quickest]);

    /// <summary>Turns the row of least costs, now used, into the cars for each unit of weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PerWeight(double[] departures, T trips)
    {
        for (int step = 0; step < departures.Length; step += T.Count)
        {
            (trips * T.Load(departures, step) / T.Load(_total, step)).Store(_least, step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Share(int route)
    {
        double[] weights = _weights, perWeight = _least, cars = _cars;
        T sum = T.Of(0);
        for (int step = 0, steps = perWeight.Length; step < steps; step += T.Count)
        {
            T leaving = T.Load(perWeight, step) * T.Load(weights, (route * steps) + step);
            leaving.Store(cars, step);
            leaving.Store(cars, steps + step);
            sum += leaving;
        }

        return sum.Sum();
    }

    private double Share(double[] departures, double trips)
    {
        Array.Clear(_least);
        Series<T>.Add(departures, 0, trips, _least, 0, sheet.Steps);
        Series<T>.RepeatForTwoDays(_least, 0, _cars, sheet.Steps);
        return trips;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetLogitWeights(TripGroup group, ReadOnlySpan<RouteOption> options, PassingTimes timetable)
    {
        int steps = sheet.Steps;
        _weights = _weights.Length < options.Length * steps ? new double[options.Length * steps] : _weights;
        double[] weights = _weights, least = _least, total = _total;
        for (int i = 0; i < options.Length; i++)
        {
            // Live costs are by time of day, and are read at the moment of setting out.
            int shift = Day.Wrap(
                parameters.Information == Information.Live
                    ? -(int)Math.Round(timetable.RouteSteps[group.Quickest])
                    : StepsLater(group, options[i], timetable),
                steps);
            int row = sheet.Row(options[i].Onward.To);
            Array.Copy(sheet.Logsum, row + shift, weights, i * steps, steps - shift);
            Array.Copy(sheet.Logsum, row, weights, ((i + 1) * steps) - shift, shift);
            T own = T.Of(options[i].Disutility + (parameters.PerAnxietyMin * options[i].Onward.AnxietyMin));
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
