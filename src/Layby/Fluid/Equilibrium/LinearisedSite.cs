using System.Runtime.CompilerServices;
using Layby.Fluid.Drivers;
using Layby.Fluid.Queues;
using Layby.Numerics;

namespace Layby.Fluid.Equilibrium;

/// <summary>
/// One site in the linear model of <see cref="NewtonStep"/>: a leaky store of extra cars, which makes the site worse,
/// which sends cars to the neighbours that it is tied to.
/// </summary>
internal sealed class LinearisedSite<T>(int steps)
    where T : struct, ILanes<T>
{
    // A change in dislike, against the neighbours, over which logit is still nearly linear.
    private const double LinearRange = 0.5;

    private readonly List<(LinearisedSite<T> Other, int Ahead, double[] Cars)> _ties = [];
    private readonly double[] _gap = new double[steps], _lost = new double[steps], _pull = new double[steps];

    // The unknowns: changes in arrivals, in cars present, and in dislike (twice over, to be read at any lag).
    private readonly double[] _cars = new double[steps], _extra = new double[steps], _dislike = new double[2 * steps];

    // Coefficients of each step.
    private readonly double[] _taken = new double[steps], _scared = new double[steps], _stays = new double[steps];
    private readonly double[] _carried = new double[steps], _perExtraCar = new double[steps], _perNewCar = new double[steps];
    private SiteVisits _site = null!;
    private int _tieCount;
    private double _overnight;

    /// <summary>Cars a day that a logit unit would move to or from the site.</summary>
    public double Moving { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(SiteVisits site)
    {
        (_site, _tieCount, _overnight, Moving) = (site, 0, 0, 0);
        Array.Clear(_lost);
        site.Arrivals.CopyTo(_gap, 0);
        Series<T>.Add(site.Queue.Arrivals, 0, -1, _gap, 0, steps);
        Series<T>.RepeatForTwoDays(site.PerceptionError, 0, _dislike, steps);
    }

    /// <summary>Notes cars that a logit unit would move off the site, and onto no other.</summary>
    public void Lose(double[] cars) => Series<T>.Add(cars, 0, 1, _lost, 0, steps);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Tie(LinearisedSite<T> other, int ahead, double[] carsTwice, int from, double share, double leak)
    {
        if (_tieCount == _ties.Count)
        {
            _ties.Add((other, ahead, new double[steps]));
        }

        _ties[_tieCount] = (other, ahead, _ties[_tieCount].Cars);
        Array.Clear(_ties[_tieCount].Cars);
        Series<T>.Add(carsTwice, from, share, _ties[_tieCount++].Cars, 0, steps);
        Series<T>.Add(carsTwice, from, share * (1 + leak), _lost, 0, steps);
    }

    /// <summary>Σ|implied − assumed|, were drivers to see every queue as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Mismatch()
    {
        Pull();
        T sum = T.Of(0);
        for (int step = 0; step < steps; step += T.Count)
        {
            sum += Abs(Wanted(step));
        }

        return sum.Sum();
    }

    /// <summary>Solves the drivers' answer to the queue within each step, since it is too stiff to lag by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(ChoiceParameters parameters)
    {
        SiteQueue queue = _site.Queue;
        T one = T.Of(1), stepMin = T.Of(queue.StepMin), perWaitMin = T.Of(parameters.PerWaitMin), perRefusal = T.Of(
            parameters.PerExpectedRefusal);
        for (int step = 0; step < steps; step += T.Count)
        {
            // A car counts for a little over half of the step that it arrives in; at exactly half, the march would ring.
            T decay = T.Load(queue.RelaxationPerMin, step) * stepMin, half = T.MulAdd(decay, T.Of(1.0 / 6), T.Of(0.6));
            T admitted = T.MulAdd(T.Load(queue.CaptiveShare, step), T.Load(queue.SpillAdmits, step), one - T.Load(queue.Full, step))
                * T.Load(queue.Sizes.Arriving, step);
            T kept = one / T.MulAdd(decay, half, one), own = kept * half * admitted, stays = admitted - (decay * own);
            T perCar = T.MulAdd(perWaitMin, T.Load(queue.DelayMinPerCar, step), perRefusal * T.Load(queue.FullPerCar, step));
            T lost = T.Load(_lost, step) * perCar, taken = one / T.MulAdd(lost, own, one), scared = lost * kept * taken;
            taken.Store(_taken, step);
            scared.Store(_scared, step);
            stays.Store(_stays, step);
            (one - (decay * kept) - (stays * scared)).Store(_carried, step);
            (perCar * kept).Store(_perExtraCar, step);
            (perCar * own).Store(_perNewCar, step);
        }
    }

    /// <summary>
    /// Goes once round the clock. Returns the cars that this sends to neighbours, and the size of the whole change.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Unplaced, double Cars) March()
    {
        Pull();
        double[] staying = _pull, cars = _cars, extra = _extra, dislike = _dislike, carried = _carried;
        int count = cars.Length, dawn = Day.Dawn(count);
        for (int step = 0; step < count; step += T.Count)
        {
            T wanted = Wanted(step) * T.Load(_taken, step);
            wanted.Store(cars, step);
            (wanted * T.Load(_stays, step)).Store(staying, step);
        }

        double held = _overnight;
        for (int done = 0, step = dawn; done < count; done++, step = step + 1 == count ? 0 : step + 1)
        {
            (extra[step], held) = (held, double.MultiplyAddEstimate(carried[step], held, staying[step]));
        }

        _overnight = held;
        T unplaced = T.Of(0), size = unplaced;
        for (int step = 0; step < count; step += T.Count)
        {
            T before = T.Load(extra, step), added = T.Load(cars, step) - (T.Load(_scared, step) * before);
            T worse = T.MulAdd(
                T.Load(_perExtraCar, step), before, T.MulAdd(T.Load(_perNewCar, step), added, T.Load(_site.PerceptionError, step)));
            (unplaced, size) = (unplaced + Abs((worse - T.Load(dislike, step)) * T.Load(_lost, step)), size + Abs(added));
            added.Store(cars, step);
            worse.Store(dislike, step);
            worse.Store(dislike, count + step);
        }

        return (unplaced.Sum(), size.Sum());
    }

    /// <summary>
    /// Writes the changes, cut back where the linear model cannot hold. Logit is exponential, so a large change in dislike
    /// needs only its logarithm; but a site that few are torn over can go further before that matters.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Temper(double[] typicalCars, Span<double> cars, Span<double> dislike)
    {
        Pull();
        double[] assumed = _site.Queue.Arrivals, implied = _site.Arrivals;
        for (int step = 0; step < steps; step++)
        {
            if (!double.IsFinite(_cars[step] + _dislike[step] + _pull[step]))
            {
                // The sweeps diverged, so this step falls back on plain iteration.
                (_cars[step], _dislike[step], _pull[step]) = (_gap[step] / 2, _site.PerceptionError[step], 0);
                _dislike[steps + step] = _dislike[step];
            }

            double around = _lost[step] > 1e-80 ? _pull[step] / _lost[step] : _dislike[step],
            against = Math.Abs(_dislike[step] - around);
            double safe = against > LinearRange
                ? Math.Max(LinearRange, Math.Log(2 * typicalCars[step] / _lost[step]))
                : LinearRange;
            if (against > safe)
            {
                double tempered = safe + (3 * Math.Log(1 + ((against - safe) / 3)));
                _dislike[step] = _dislike[steps + step] = around + Math.CopySign(tempered, _dislike[step] - around);
            }

            double least = 0.2 * double.MinNative(assumed[step], implied[step]);
            double most = double.MaxNative(assumed[step], implied[step]) + assumed[step] + typicalCars[step];
            cars[step] = double.MaxNative(least, double.MinNative(most, assumed[step] + _cars[step])) - assumed[step];
            dislike[step] = _dislike[step];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Abs(T x) => T.Max(x, T.Of(0) - x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Wanted(int step) => T.Load(_gap, step) + T.Load(_pull, step) - (T.Load(_lost, step) * T.Load(_site.PerceptionError, step));

    /// <summary>Sums the cars that the neighbours' changes in dislike send here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pull()
    {
        double[] pull = _pull;
        Array.Clear(pull);
        for (int tie = 0; tie < _tieCount; tie++)
        {
            (LinearisedSite<T> other, int ahead, double[] cars) = _ties[tie];
            double[] dislike = other._dislike;
            for (int step = 0; step < pull.Length; step += T.Count)
            {
                T.MulAdd(T.Load(cars, step), T.Load(dislike, ahead + step), T.Load(pull, step)).Store(pull, step);
            }
        }
    }
}
