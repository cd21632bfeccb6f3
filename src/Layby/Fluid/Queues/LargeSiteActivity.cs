namespace Layby.Fluid.Queues;

/// <summary>
/// <see cref="MobileActivity"/> at a site too large to solve its chain. There the cars present follow the load closely, so each
/// number of cars is taken by itself: the line is a birth-death chain, at the load at which units start and stop equally often.
/// </summary>
internal sealed class LargeSiteActivity(MobileChainRates rates)
{
    private const double LeastWeight = 1e-9;

    // Newton's method on the logarithm of the load.
    private const double LongestStep = 0.1, Tolerance = 1e-6;
    private const int MostSteps = 100;

    // By the units working; in use from _fewest to _most.
    private readonly double[] _chances = new double[rates.Mobile + 1];
    private int _fewest, _most;
    private double _erlangs;

    /// <summary>By the cars present.</summary>
    public MobileActivity.Level[] Levels()
    {
        var levels = new MobileActivity.Level[rates.MostCars + 1];
        for (int cars = 0; cars <= rates.MostCars; cars++)
        {
            levels[cars] = rates.Mean(cars, Needed(cars), [1]);
        }

        // Units both start and stop only between these numbers of cars.
        int first = rates.Fixed + rates.Trigger + 1, last = Math.Min(rates.MostCars - 1, rates.Units - 1);
        _erlangs = rates.GridChargers + rates.Speed;
        for (int cars = first; cars <= last; cars++)
        {
            Balance(cars);
            levels[cars] = Mean(cars);
            if (cars == first)
            {
                ExtendBeyond(levels, cars, -1, levels[cars].Working);
            }

            if (cars == last)
            {
                ExtendBeyond(levels, cars, 1, rates.Mobile - levels[cars].Working);
            }
        }

        return levels;
    }

    /// <summary>The units that the line has called.</summary>
    private int Needed(int cars) => Math.Clamp(cars - rates.Fixed - rates.Trigger, 0, rates.Mobile);

    private MobileActivity.Level Mean(int cars) => rates.Mean(cars, _fewest, _chances.AsSpan(_fewest..(_most + 1)));

    /// <summary>Past an end, the units that still work, or still stand by, fall off: at first by one for each car.</summary>
    private void ExtendBeyond(MobileActivity.Level[] levels, int end, int direction, double units)
    {
        double kept = units / (units + 1), share = kept;
        for (int cars = end + direction; cars >= 0 && cars <= rates.MostCars && share > 1e-6; cars += direction, share *= kept)
        {
            // With no delay, no fewer can work than the line has called.
            for (; rates.Delay == 0 && _fewest < Needed(cars); _fewest++)
            {
                _chances[_fewest + 1] = _chances[_fewest] + (_fewest < _most ? _chances[_fewest + 1] : 0);
                _most = Math.Max(_most, _fewest + 1);
            }

            levels[cars] = MobileActivity.Level.Between(levels[cars], Mean(cars), share);
        }
    }

    private void Balance(int cars)
    {
        for (int step = 0; step < MostSteps; step++)
        {
            SetChances(cars);
            double starts = 1e-300, stops = 1e-300, startsWorking = 0, stopsWorking = 0;
            for (int working = _fewest; working <= _most; working++)
            {
                double startRate = rates.Calls(cars, working) ? _erlangs : rates.DelayedStarts(cars, working);
                double starting = _chances[working] * startRate;
                double stopping = cars - working <= rates.Fixed ? _chances[working] * working * rates.Speed : 0;
                (starts, startsWorking) = (starts + starting, startsWorking + (starting * working));
                (stops, stopsWorking) = (stops + stopping, stopsWorking + (stopping * working));
            }

            double slope = Math.Max(1, (stopsWorking / stops) - (startsWorking / starts) + (rates.Delay == 0 ? 1 : 0));
            double error = Math.Log(stops / starts);
            if (Math.Abs(error) < Tolerance)
            {
                return;
            }

            _erlangs *= Math.Exp(Math.Clamp(error / slope, -LongestStep, LongestStep));
        }
    }

    /// <summary>Works outwards from the state in which every fixed charger is taken and nobody waits.</summary>
    private void SetChances(int cars)
    {
        int noLine = cars - rates.Fixed, least = rates.Delay == 0 ? Needed(cars) : 0;
        double sum = _chances[noLine] = 1;
        for (_fewest = noLine; _fewest > least && (_chances[_fewest] > LeastWeight * sum || _fewest >= Needed(cars)); _fewest--)
        {
            double downRate = rates.GridChargers + (noLine * rates.Speed) + rates.DelayedStarts(cars, _fewest - 1);
            sum += _chances[_fewest - 1] = Math.Min(1e200, _chances[_fewest] * _erlangs / downRate);
        }

        for (_most = noLine; _most < Math.Min(cars, rates.Mobile) && _chances[_most] > LeastWeight * sum; _most++)
        {
            sum += _chances[_most + 1] = Math.Min(1e200, _chances[_most] * rates.FixedRate(cars, _most) / _erlangs);
        }

        for (int working = _fewest; working <= _most; working++)
        {
            _chances[working] /= sum;
        }
    }
}
