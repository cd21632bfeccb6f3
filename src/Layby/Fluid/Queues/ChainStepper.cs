using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Fluid.Queues;

/// <summary>
/// Advances the forward equations of a few chains by one time step, with Alexander's two-stage implicit Runge-Kutta
/// method. It is second order and damps stiff modes, so any number of chargers takes the same step.
/// </summary>
internal sealed class ChainStepper<T>(int mostStates)
    where T : struct, ILanes<T>
{
    private const double Gamma = 0.2928932188134524;

    // Keeps the chances of unvisited states from becoming subnormal numbers, which are slow.
    private const double Trace = 1e-100;

    private readonly double[] _lower = new double[T.Count * mostStates];
    private readonly double[] _pivot = new double[T.Count * mostStates];
    private readonly double[] _down = new double[T.Count * mostStates];
    private readonly double[] _cut = new double[T.Count * mostStates];

    public ChainColumns Columns { get; } = new(T.Count, mostStates);

    /// <summary>The chance of each state, now.</summary>
    public double[] Chances { get; } = new double[T.Count * mostStates];

    /// <summary>The same, averaged over the last step.</summary>
    public double[] Mean { get; } = new double[T.Count * mostStates];

    /// <param name="states">The length of the longest chain.</param>
    /// <param name="stepMin">The time step.</param>
    /// <param name="rate">Arrivals a minute.</param>
    /// <param name="head">The cut at the head of the queue, as a share of arrivals.</param>
    /// <param name="deep">The cut deep in the queue, likewise.</param>
    /// <param name="even">The cut for even arrivals, likewise.</param>
    /// <param name="captive">The share of arrivals that would spill.</param>
    /// <param name="spill">Whether any lane has spill.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(int states, double stepMin, T rate, T head, T deep, T even, T captive, bool spill)
    {
        ChainColumns c = Columns;
        double[] p = Chances, y = Mean, lower = _lower, pivot = _pivot, down = _down, cuts = _cut;
        int end = states * T.Count;
        T zero = T.Of(0), one = T.Of(1), h = T.Of(Gamma * stepMin);

        // Both stages solve the same tridiagonal system. Factor it, and sweep the first stage up on the way.
        T upBefore = zero, inverse = zero, speedBefore = zero, swept = zero;
        for (int n = 0; n < end; n += T.Count)
        {
            T joins = T.Load(c.Admits, n);
            T cut = T.MulAdd(head, T.Load(c.HeadWeight, n), deep * T.Load(c.DeepWeight, n));
            if (spill)
            {
                joins = T.MulAdd(captive, T.Load(c.Spills, n), joins);
                cut = T.MulAdd(captive, T.MulAdd(head, T.Load(c.SpillHeadWeight, n), deep * T.Load(c.SpillDeepWeight, n)), cut);
            }

            // Only where cars queue does a cut shorten their wait.
            T evened = even * T.Load(c.EvenWeight, n);
            T.MulAdd(evened, T.Min(one, T.Load(c.Departures, n)), cut).Store(cuts, n);
            cut += evened;
            T speed = h * T.Load(c.SpeedUp, n);
            T up = rate * (joins - cut) * speed;
            T falls = (T.Load(c.Finishes, n) - (rate * cut)) * speedBefore;
            T ratio = upBefore * inverse;
            inverse = one / T.MulAdd(zero - (upBefore * falls), inverse, one + up + falls);
            swept = T.MulAdd(ratio, swept, T.Load(p, n) + T.Of(Trace));
            ratio.Store(lower, n);
            inverse.Store(pivot, n);
            falls.Store(down, n);
            swept.Store(y, n);
            (upBefore, speedBefore) = (up, speed);
        }

        SweepDown(y, end);
        swept = zero;
        for (int n = 0; n < end; n += T.Count)
        {
            T before = T.Load(p, n);
            swept = T.MulAdd(T.Load(lower, n), swept, T.MulAdd(T.Of((1 - Gamma) / Gamma), T.Load(y, n) - before, before));
            swept.Store(p, n);
        }

        SweepDown(p, end);
    }

    /// <summary>Averages the last step, and sums what arrivals in it met.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(int states, bool spill, out Moments sums)
    {
        ChainColumns c = Columns;
        double[] p = Chances, mean = Mean, cuts = _cut;
        int end = states * T.Count;
        T zero = T.Of(0), one = T.Of(1);
        T full = zero, wait = zero, busy = zero, work = zero, work2 = zero, fullWork = zero, waitWork = zero, busyWork = zero;
        T finishes = zero, finishesWork = zero;
        for (int n = 0; n < end; n += T.Count)
        {
            T chance = T.MulAdd(T.Of(1 - Gamma), T.Load(mean, n), T.Of(Gamma) * T.Load(p, n));
            chance.Store(mean, n);
            T w = T.Load(c.Work, n), admits = T.Load(c.Admits, n);
            T refused = chance * (one - admits), charging = chance * T.Load(c.Busy, n), weighted = chance * w;
            T waits = chance * admits * (T.Load(c.Departures, n) - T.Load(cuts, n)) * T.Load(c.GapMin, n);
            (full, wait, busy, work) = (full + refused, wait + waits, busy + charging, work + weighted);
            (fullWork, waitWork) = (T.MulAdd(refused, w, fullWork), T.MulAdd(waits, w, waitWork));
            T finishing = chance * T.Load(c.Finishes, n);
            (finishes, finishesWork) = (finishes + finishing, T.MulAdd(finishing, w, finishesWork));
            (busyWork, work2) = (T.MulAdd(charging, w, busyWork), T.MulAdd(weighted, w, work2));
        }

        T late = zero, lateWait = zero, lateWork = zero;
        for (int n = 0; spill && n < end; n += T.Count)
        {
            T chance = T.Load(mean, n) * T.Load(c.Spills, n);
            (late, lateWork) = (late + chance, T.MulAdd(chance, T.Load(c.Work, n), lateWork));
            lateWait = T.MulAdd(chance, (T.Load(c.Departures, n) - T.Load(cuts, n)) * T.Load(c.GapMin, n), lateWait);
        }

        sums = new Moments(
            full, wait, busy, work, work2, fullWork, waitWork, busyWork, finishes, finishesWork, late, lateWait, lateWork);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SweepDown(double[] x, int end)
    {
        double[] pivot = _pivot, down = _down;
        T above = T.Of(0), falls = T.Of(0);
        for (int n = end - T.Count; n >= 0; n -= T.Count)
        {
            T inverse = T.Load(pivot, n);
            above = T.MulAdd(falls * inverse, above, T.Load(x, n) * inverse);
            above.Store(x, n);
            falls = T.Load(down, n);
        }
    }

    /// <summary>Means over the states; those that end in Work are of the product with <see cref="ChainColumns.Work"/>.</summary>
    public readonly record struct Moments(
        T Full, T Wait, T Busy, T Work, T WorkWork, T FullWork, T WaitWork, T BusyWork, T Finishes, T FinishesWork,
        T Late, T LateWait, T LateWork);
}
