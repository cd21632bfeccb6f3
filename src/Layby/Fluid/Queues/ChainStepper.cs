using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Fluid.Queues;

/// <summary>
/// Advances the forward equations of a few chains by one time step, with Alexander's two-stage implicit Runge-Kutta
/// method. It is second order and damps stiff modes, so any number of chargers takes the same step.
/// See docs/model.md, "Numerical method".
/// </summary>
internal sealed class ChainStepper<T>(int mostStates)
    where T : struct, ISimdVector<T>
{
    // 1 − 1 / √2: the length of each stage, as a share of the step.
    private const double Gamma = 0.2928932188134524;

    // Keeps the chances of unvisited states from becoming subnormal numbers, which are slow.
    private const double LeastChance = 1e-100;

    // The factors of the tridiagonal system that both stages solve.
    private readonly double[] _lower = new double[T.Count * mostStates];
    private readonly double[] _inversePivot = new double[T.Count * mostStates];
    private readonly double[] _upper = new double[T.Count * mostStates];

    // The part of each state's reduction that shortens the wait.
    private readonly double[] _waitReduction = new double[T.Count * mostStates];

    public ChainColumns Columns { get; } = new(T.Count, mostStates);

    /// <summary>Whether cars spill in any lane.</summary>
    public bool AnySpill { get; set; }

    /// <summary>Whether drivers in any lane drive on rather than wait.</summary>
    public bool AnyDriveOn { get; set; }

    /// <summary>The chance of each state, now.</summary>
    public double[] Chances { get; } = new double[T.Count * mostStates];

    /// <summary>The same after the first stage; and once it is measured, averaged over the step.</summary>
    public double[] Mean { get; } = new double[T.Count * mostStates];

    /// <param name="states">The length of the longest chain.</param>
    /// <param name="stepMin">The time step.</param>
    /// <param name="site">The sites.</param>
    /// <param name="arrivalsPerMin">Their arrivals.</param>
    /// <param name="captiveShare">The share of arrivals that have nowhere else to go.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(int states, double stepMin, in QueueCoefficients<T> site, T arrivalsPerMin, T captiveShare)
    {
        ChainColumns c = Columns;
        double[] chances = Chances, stage = Mean, lower = _lower, inversePivots = _inversePivot, upper = _upper;
        double[] waitReduction = _waitReduction;
        int end = states * T.Count;
        (bool anySpill, bool anyDriveOn) = (AnySpill, AnyDriveOn);
        T zero = T.Of(0), one = T.Of(1), stageMin = T.Of(Gamma * stepMin), impatient = site.DriveOnShare * (one - captiveShare);
        T load = arrivalsPerMin * (one - impatient) / site.CapacityPerMin;
        (T head, T deep) = GammaCorrection.Reductions(site.Strength, site.HeadBase, site.HeadSlope, site.TailShare, load);
        T even = QueueFormulas<T>.EvenReduction(site.Evenness, load);

        // One pass works out the rates, factors the system, and does the first stage's forward substitution.
        T upBefore = zero, minutesBefore = zero, inversePivot = zero, substituted = zero;
        for (int n = 0; n < end; n += T.Count)
        {
            T joins = T.Load(c.Admits, n);
            T reduction = T.MulAdd(head, T.Load(c.HeadWeight, n), deep * T.Load(c.DeepWeight, n));
            if (anySpill)
            {
                T spillReduction = T.MulAdd(head, T.Load(c.SpillHeadWeight, n), deep * T.Load(c.SpillDeepWeight, n));
                joins = T.MulAdd(captiveShare, T.Load(c.Spills, n), joins);
                reduction = T.MulAdd(captiveShare, spillReduction, reduction);
            }

            // Even arrivals change the rates in every state, but shorten a wait only where there is one.
            T evenReduction = even * T.Load(c.EvenWeight, n);
            T.MulAdd(evenReduction, T.Min(one, T.Load(c.Departures, n)), reduction).Store(waitReduction, n);
            reduction += evenReduction;

            if (anyDriveOn)
            {
                T leaves = impatient * T.Load(c.Queues, n);
                (joins, reduction) = (joins - leaves, reduction * (one - leaves));
            }

            T minutes = stageMin * T.Load(c.SpeedUp, n);
            T up = QueueFormulas<T>.UpPerMin(arrivalsPerMin, joins, reduction) * minutes;
            T down = QueueFormulas<T>.DownPerMin(T.Load(c.Finishes, n), arrivalsPerMin, reduction) * minutesBefore;

            T ratio = upBefore * inversePivot;
            inversePivot = one / T.MulAdd(zero - (upBefore * down), inversePivot, one + up + down);
            substituted = T.MulAdd(ratio, substituted, T.Load(chances, n) + T.Of(LeastChance));
            ratio.Store(lower, n);
            inversePivot.Store(inversePivots, n);
            down.Store(upper, n);
            substituted.Store(stage, n);
            (upBefore, minutesBefore) = (up, minutes);
        }

        SubstituteBack(stage, end);
        substituted = zero;
        for (int n = 0; n < end; n += T.Count)
        {
            T before = T.Load(chances, n);
            T extrapolated = T.MulAdd(T.Of((1 - Gamma) / Gamma), T.Load(stage, n) - before, before);
            substituted = T.MulAdd(T.Load(lower, n), substituted, extrapolated);
            substituted.Store(chances, n);
        }

        SubstituteBack(chances, end);
    }

    /// <summary>Averages the chances over the last step, and sums over the states what arrivals in it met.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(int states, out ChainMoments<T> moments)
    {
        ChainColumns c = Columns;
        double[] chances = Chances, mean = Mean, waitReduction = _waitReduction;
        int end = states * T.Count;
        T zero = T.Of(0), one = T.Of(1);
        T cars = zero, full = zero, waitMin = zero, busy = zero, finishes = zero;
        T carsSquared = zero, fullCars = zero, waitMinCars = zero, busyCars = zero, finishesCars = zero;
        for (int n = 0; n < end; n += T.Count)
        {
            T chance = T.MulAdd(T.Of(1 - Gamma), T.Load(mean, n), T.Of(Gamma) * T.Load(chances, n));
            chance.Store(mean, n);
            T present = T.Load(c.WeightedCars, n), admits = T.Load(c.Admits, n);
            T stateWaitMin = QueueFormulas<T>.WaitMin(T.Load(c.Departures, n), T.Load(waitReduction, n), T.Load(c.GapMin, n));
            Add(chance * present, present, ref cars, ref carsSquared);
            Add(chance * (one - admits), present, ref full, ref fullCars);
            Add(chance * admits * stateWaitMin, present, ref waitMin, ref waitMinCars);
            Add(chance * T.Load(c.Busy, n), present, ref busy, ref busyCars);
            Add(chance * T.Load(c.Finishes, n), present, ref finishes, ref finishesCars);
        }

        T spillAdmits = zero, spillAdmitsCars = zero, spillWaitMin = zero;
        for (int n = 0; AnySpill && n < end; n += T.Count)
        {
            T chance = T.Load(mean, n) * T.Load(c.Spills, n);
            T stateWaitMin = QueueFormulas<T>.WaitMin(T.Load(c.Departures, n), T.Load(waitReduction, n), T.Load(c.GapMin, n));
            Add(chance, T.Load(c.WeightedCars, n), ref spillAdmits, ref spillAdmitsCars);
            spillWaitMin = T.MulAdd(chance, stateWaitMin, spillWaitMin);
        }

        T queues = zero, queuesCars = zero;
        for (int n = 0; AnyDriveOn && n < end; n += T.Count)
        {
            Add(T.Load(mean, n) * T.Load(c.Queues, n), T.Load(c.WeightedCars, n), ref queues, ref queuesCars);
        }

        moments = new ChainMoments<T>(
            cars, carsSquared, full, fullCars, waitMin, waitMinCars, busy, busyCars, finishes, finishesCars,
            spillAdmits, spillAdmitsCars, spillWaitMin, queues, queuesCars);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(T term, T cars, ref T sum, ref T sumTimesCars) =>
        (sum, sumTimesCars) = (sum + term, T.MulAdd(term, cars, sumTimesCars));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SubstituteBack(double[] x, int end)
    {
        double[] inversePivots = _inversePivot, upper = _upper;
        T above = T.Of(0), down = T.Of(0);
        for (int n = end - T.Count; n >= 0; n -= T.Count)
        {
            T inversePivot = T.Load(inversePivots, n);
            above = T.MulAdd(down * inversePivot, above, T.Load(x, n) * inversePivot);
            above.Store(x, n);
            down = T.Load(upper, n);
        }
    }
}
