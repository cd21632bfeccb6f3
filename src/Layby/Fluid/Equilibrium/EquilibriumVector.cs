using System.Numerics.Tensors;
using Layby.Fluid.Drivers;
using Layby.Numerics;

namespace Layby.Fluid.Equilibrium;

/// <summary>
/// The equilibrium's unknowns as one vector, in blocks: arrivals, perceived disutility, captive arrivals if they count,
/// the evenness of arrivals, their elasticity where days differ, and the sizes of charges where they vary.
/// All are scaled to cars, so that the acceleration can compare them.
/// </summary>
internal sealed class EquilibriumVector(ChoiceParameters parameters, int steps)
{
    // The acceleration may overshoot where hardly anyone comes, so sizes are kept within this factor of the day's mean.
    private const double MostSize = 1e4;

    private readonly GuardedIteration _iteration = new();
    private double[] _values = [], _change = [], _carsPerSize = [];

    // The day's mean charge at each sized site, against the first. The vector holds sizes against that first one,
    // so that it alone sets a site's load, though the site takes up each new mix of charges at once.
    private double[] _meanSizes = [];
    private SiteChoiceState[] _open = [], _sized = [];
    private double _carsPerDisutility, _carsPerEvenness, _carsPerElasticity;

    private int Block => _open.Length * steps;

    private int FirstEvenness => Block * (parameters.CountsCaptives ? 3 : 2);

    private int FirstElasticity => FirstEvenness + _open.Length;

    private int FirstSize => FirstElasticity + (parameters.DayCv > 0 ? _open.Length : 0);

    private int Count => FirstSize + (_sized.Length * steps);

    /// <summary>Fixes the scales, from the first loading.</summary>
    public void Begin(SiteChoiceState[] open, SiteChoiceState[] sized, double typicalCars)
    {
        _iteration.Reset();
        (_open, _sized, _meanSizes) = (open, sized, [.. sized.Select(_ => 1.0)]);
        _carsPerDisutility = 8 * typicalCars / Math.Max(120, parameters.PerRefusal);
        _carsPerEvenness = ArrivalEvenness.LoadPerEvenness * typicalCars * Math.Sqrt(steps);
        _carsPerElasticity = parameters.DayCv * parameters.DayCv * typicalCars * Math.Sqrt(steps);
        if (_values.Length < Count)
        {
            (_values, _change, _carsPerSize) = (new double[Count], new double[Count], new double[Count]);
        }

        for (int i = 0, at = FirstSize; i < _sized.Length; i++)
        {
            for (int step = 0; step < steps; step++)
            {
                _carsPerSize[at++] = ((_sized[i].Arrivals[step] + _sized[i].Queue.Arrivals[step]) / 2) + (1e-3 * typicalCars);
            }
        }
    }

    /// <summary>Notes what is now assumed, and how the last loading would change it.</summary>
    public void Read(NewtonStep newton)
    {
        int block = Block;
        newton.Solve(_open, _change.AsSpan(0, block), _change.AsSpan(block, block));
        TensorPrimitives.Multiply(_change.AsSpan(block, block), _carsPerDisutility, _change.AsSpan(block, block));
        for (int i = 0; i < _open.Length; i++)
        {
            SiteChoiceState site = _open[i];
            site.Queue.Arrivals.CopyTo(_values, i * steps);
            _values[FirstEvenness + i] = _carsPerEvenness * site.Queue.Evenness;
            _change[FirstEvenness + i] = _carsPerEvenness * (site.Evenness - site.Queue.Evenness);
            if (parameters.DayCv > 0)
            {
                _values[FirstElasticity + i] = _carsPerElasticity * site.Queue.DayElasticity;
                _change[FirstElasticity + i] = _carsPerElasticity * (site.DayElasticity - site.Queue.DayElasticity);
            }

            TensorPrimitives.Multiply(site.PerceivedDisutility, _carsPerDisutility, _values.AsSpan(block + (i * steps), steps));
            for (int step = 0, at = (2 * block) + (i * steps); step < steps && parameters.CountsCaptives; step++, at++)
            {
                _values[at] = site.Queue.CaptiveShare[step] * site.Queue.Arrivals[step];
                _change[at] = site.Captive[step] - _values[at];
            }
        }

        for (int i = 0, at = FirstSize; i < _sized.Length; i++)
        {
            for (int step = 0; step < steps; step++, at++)
            {
                _values[at] = _carsPerSize[at] * _meanSizes[i] * _sized[i].Queue.Sizes.Arriving[step];
                _change[at] = (_carsPerSize[at] * _meanSizes[i] * _sized[i].MeanSize * _sized[i].Sizes[step]) - _values[at];
            }
        }
    }

    /// <summary>Takes the step, and has the sites assume its result.</summary>
    public void Advance()
    {
        int block = Block;
        _iteration.Advance(_values.AsSpan(0, Count), _change.AsSpan(0, Count));
        for (int i = 0; i < _open.Length; i++)
        {
            SiteChoiceState site = _open[i];
            TensorPrimitives.Max(_values.AsSpan(i * steps, steps), 0, site.Queue.Arrivals);
            site.Queue.Evenness = ArrivalEvenness.Bounded(_values[FirstEvenness + i] / _carsPerEvenness);
            if (parameters.DayCv > 0)
            {
                site.Queue.DayElasticity =
                    OverflowByDay.Bounded(_values[FirstElasticity + i] / _carsPerElasticity, parameters.DayCv);
            }

            TensorPrimitives.Divide(_values.AsSpan(block + (i * steps), steps), _carsPerDisutility, site.PerceivedDisutility);
            for (int step = 0; step < steps && parameters.CountsCaptives; step++)
            {
                double captives = _values[(2 * block) + (i * steps) + step];
                site.Queue.CaptiveShare[step] = Math.Clamp(captives / (site.Queue.Arrivals[step] + 1e-100), 0, 1);
            }
        }

        for (int i = 0, at = FirstSize; i < _sized.Length; i++)
        {
            _meanSizes[i] *= _sized[i].MeanSize;
            for (int step = 0; step < steps; step++, at++)
            {
                double size = _values[at] / _carsPerSize[at] / _meanSizes[i];
                _sized[i].Queue.Sizes.Arriving[step] = Math.Clamp(size, 1 / MostSize, MostSize);
            }
        }
    }
}
