using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>Shares trips among their routes by logit on the logsum of each. See docs/model.md, "Routes".</summary>
internal sealed class RouteChooser<T>(ChoiceParameters parameters, ChoiceTreeBuffers buffers)
    where T : struct, ISimdVector<T>
{
    // In each step, the least disutility of any route; and once that is used, the cars for each unit of weight.
    private readonly double[] _least = new double[buffers.Steps];
    private readonly double[] _weightSum = new double[buffers.Steps];
    private readonly double[] _cars = new double[2 * buffers.Steps];
    private double[] _weights = [];
    private double[] _tripsByRoute = [];

    /// <summary>The route that most of the last group took.</summary>
    public int MainRoute { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LoadDepartures(TripsBySoc group, ReadOnlySpan<RouteOption> options, PassingTimes times, ref TripTotals totals)
    {
        double[] departures = times.Departures[group.Quickest];
        _tripsByRoute = _tripsByRoute.Length < options.Length ? new double[options.Length] : _tripsByRoute;
        MainRoute = 0;
        if (options.Length > 1)
        {
            SetLogitWeights(group, options, times);
            SetCarsPerWeight(departures, T.Of(group.Trips));
        }

        for (int i = 0; i < options.Length; i++)
        {
            int later = StepsLater(group, options[i], times);
            if (options.Length == 1 && later == 0)
            {
                buffers.AddCars<T>(options[i].Onward.To, departures, 0, _tripsByRoute[i] = group.Trips);
            }
            else
            {
                _tripsByRoute[i] = options.Length > 1 ? SetCars(i) : SetCars(departures, group.Trips);
                buffers.AddCars<T>(options[i].Onward.To, _cars, Day.Wrap(-later, buffers.Steps), 1);
            }

            totals.AnxietyMin += _tripsByRoute[i] * options[i].Onward.AnxietyMin;
            totals.ExtraMin += _tripsByRoute[i] * options[i].ExtraMin;
            MainRoute = _tripsByRoute[i] > _tripsByRoute[MainRoute] ? i : MainRoute;
        }
    }

    /// <summary>The last group's cars that a unit of disutility would move off a route; null if hardly any take it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[]? MarginalCars(int route, double leastCars)
    {
        if (route == MainRoute || _tripsByRoute[route] < Math.Max(leastCars, 0.02 * _tripsByRoute[MainRoute]))
        {
            return null;
        }

        for (int step = 0, steps = buffers.Steps; step < steps; step += T.Count)
        {
            T weight = T.Load(_weights, (route * steps) + step), total = T.Load(_weightSum, step);
            (T.Load(_least, step) * weight * (total - weight) / total).Store(_cars, step);
        }

        return _cars;
    }

    /// <summary>How many steps later a car is due on this route than on the quickest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StepsLater(TripsBySoc group, in RouteOption option, PassingTimes times) =>
        option.Approach == group.Quickest
            ? 0
            : (int)Math.Round(times.RouteSteps[option.Approach] - times.RouteSteps[group.Quickest]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetCarsPerWeight(double[] departures, T trips)
    {
        for (int step = 0; step < departures.Length; step += T.Count)
        {
            (trips * T.Load(departures, step) / T.Load(_weightSum, step)).Store(_least, step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SetCars(int route)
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

    private double SetCars(double[] departures, double trips)
    {
        Array.Clear(_least);
        Series<T>.Add(departures, 0, trips, _least, 0, buffers.Steps);
        Series<T>.RepeatForTwoDays(_least, 0, _cars, buffers.Steps);
        return trips;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetLogitWeights(TripsBySoc group, ReadOnlySpan<RouteOption> options, PassingTimes times)
    {
        int steps = buffers.Steps;
        _weights = _weights.Length < options.Length * steps ? new double[options.Length * steps] : _weights;
        double[] weights = _weights, least = _least, total = _weightSum;
        for (int i = 0; i < options.Length; i++)
        {
            // Live logsums are by time of day, and are read at the moment of setting out.
            int shift = Day.Wrap(
                parameters.Information == Information.Live
                    ? -(int)Math.Round(times.RouteSteps[group.Quickest])
                    : StepsLater(group, options[i], times),
                steps);
            int row = buffers.Row(options[i].Onward.To);
            double[] logsum = buffers.Logsum;
            if (shift > 0)
            {
                Series<T>.RepeatForTwoDays(logsum, row, _cars, steps);
                (logsum, row) = (_cars, shift);
            }

            T own = T.Of(options[i].Disutility + (parameters.PerAnxietyMin * options[i].Onward.AnxietyMin)
                + (parameters.TollPerExtraMin * options[i].ExtraMin));
            for (int step = 0; step < steps; step += T.Count)
            {
                T disutility = T.Load(logsum, row + step) + own;
                disutility.Store(weights, (i * steps) + step);
                (i == 0 ? disutility : T.Min(disutility, T.Load(least, step))).Store(least, step);
            }
        }

        for (int i = 0; i < options.Length; i++)
        {
            for (int step = 0; step < steps; step += T.Count)
            {
                T weight = SimdMath.Exp(T.Load(least, step) - T.Load(weights, (i * steps) + step));
                weight.Store(weights, (i * steps) + step);
                (i == 0 ? weight : weight + T.Load(total, step)).Store(total, step);
            }
        }
    }
}
