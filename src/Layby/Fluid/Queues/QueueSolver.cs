using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Fluid.Queues;

/// <summary>Works out the queues at sites from their arrivals. Not for use by two threads at once.</summary>
internal abstract class QueueSolver
{
    public static QueueSolver For(LaneWidth width) => width switch
    {
        LaneWidth.Bits512 => new QueueSolver<Lanes512>(),
        LaneWidth.Bits256 => new QueueSolver<Lanes256>(),
        LaneWidth.Bits128 => new QueueSolver<Lanes128>(),
        _ => new QueueSolver<OneLane>(),
    };

    /// <summary>Solves the day that repeats, to a tolerance in cars. Returns false if it does not settle.</summary>
    /// <remarks>Neighbours in the list are solved together, so sorting by length of chain saves time.</remarks>
    public abstract bool SolveRepeatingDay(ReadOnlySpan<SiteQueue> sites, double tolerance, bool keepOccupancy = false);

    /// <summary>Solves one day that starts empty at midnight.</summary>
    public abstract void SolveFromEmpty(SiteQueue site);
}

internal sealed class QueueSolver<T> : QueueSolver
    where T : struct, ILanes<T>
{
    private const int MostDays = 400;

    // The stock of a unit that is seldom here may creep for years. After some days, so few charges a day count as none.
    private const int PatientDays = 8;
    private const double CreepCharges = 2e-3;

    // Where hardly anyone gets in, their mean wait is 0 / 0; this share is counted in at the last bay to steady it.
    private const double Lucky = 1e-5;

    // Rows of the scratch table, each with one value a lane.
    private const int Strength = 0, Capacity = 1, HeadBase = 2, HeadSlope = 3, ChargeMin = 4, Uneven = 5, LastWait = 6;
    private const int Full = 7, Wait = 8, Busy = 9, Late = 10, LateWait = 11, Relax = 12, WaitPerCar = 13, FullPerCar = 14;
    private const int Finishes = 15, Slow = 16, Even = 17, Tail = 18;

    private readonly double[] _scratch = new double[19 * T.Count];
    private ChainStepper<T> _stepper = new(64);
    private double[] _work = [];
    private double[] _charges = [];

    // A row for each step. Gathering them as the step begins would stall the first wide load.
    private double[] _arrivals = [], _captive = [];
    private double _stepMin;
    private int _states;
    private bool _spill, _shifts;

    // A site with two classes fills the lanes with its own states, so it is solved alone.
    private QueueSolver<OneLane>? _alone;
    private SiteQueue[] _oneClass = [];

    public override bool SolveRepeatingDay(ReadOnlySpan<SiteQueue> sites, double tolerance, bool keepOccupancy = false)
    {
        bool settled = true;
        int count = 0;
        _oneClass = _oneClass.Length < sites.Length ? new SiteQueue[sites.Length] : _oneClass;
        foreach (SiteQueue site in sites)
        {
            if (site.TwoClass is null)
            {
                _oneClass[count++] = site;
                continue;
            }

            settled &= (_alone ??= new()).Settle([site], tolerance, keepOccupancy);
            site.TwoClass.ScaleWaits();
        }

        for (int first = 0; first < count; first += T.Count)
        {
            settled &= Settle(_oneClass.AsSpan(first, Math.Min(count - first, T.Count)), tolerance, keepOccupancy);
        }

        return settled;
    }

    public override void SolveFromEmpty(SiteQueue site)
    {
        site.Start = [];
        Prepare([site], keepOccupancy: true);
        for (int step = 0; step < site.Arrivals.Length; step++)
        {
            Advance([site], step, keepOccupancy: true, creepCharges: 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Row(double[] table, int row) => T.Load(table, row * T.Count);

    /// <summary>Goes round the clock until it meets its own track of the day before.</summary>
    private bool Settle(ReadOnlySpan<SiteQueue> sites, double tolerance, bool keepOccupancy)
    {
        Prepare(sites, keepOccupancy);
        int steps = sites[0].Arrivals.Length;
        int dawn = Day.Dawn(steps);
        for (int count = 0, matched = 0; count < MostDays * steps; count++)
        {
            if (count % steps == 0 && count > 0)
            {
                KeepStart(sites);
            }

            double change = Advance(sites, (dawn + count) % steps, keepOccupancy, count < PatientDays * steps ? 0 : CreepCharges);
            matched = count >= steps && change <= tolerance ? matched + 1 : 0;
            if (matched == 2)
            {
                return true;
            }
        }

        return false;
    }

    private void Prepare(ReadOnlySpan<SiteQueue> sites, bool keepOccupancy)
    {
        (_states, _spill, _shifts, _stepMin) = (0, false, false, sites[0].StepMin);
        foreach (SiteQueue site in sites)
        {
            _states = Math.Max(_states, site.Chain.States.Length);
            _spill |= site.Chain.Site.SpillMin > 0;
            _shifts |= site.MobileUnits is not null;
            site.Occupancy = keepOccupancy ? new double[site.Arrivals.Length * site.Chain.States.Length] : [];
        }

        _stepper = _states > _stepper.Columns.MostStates ? new ChainStepper<T>(2 * _states) : _stepper;
        Gather(sites);
        Array.Clear(_scratch);
        Array.Clear(_stepper.Chances);
        for (int lane = 0; lane < T.Count; lane++)
        {
            // Spare lanes hold a copy of the last site, with no arrivals.
            SiteQueue site = sites[Math.Min(lane, sites.Length - 1)];
            QueueChain chain = site.Chain;
            Arrange(lane, chain, chain, 0);
            Cell(Strength, lane) = GammaCorrection.Strength(chain.Site.Cv);
            Cell(Tail, lane) = GammaCorrection.TailShare(chain.Site.Cv);
            Cell(Even, lane) = site.Evenness / 2;
            Cell(ChargeMin, lane) = chain.Site.ChargeMin;
            Cell(Uneven, lane) = chain.Site.Uneven ? 1 : 0;
            site.MobileUnits?.Now = site.MobileStart ?? site.MobileUnits.Full;
            (Cell(HeadBase, lane), Cell(HeadSlope, lane)) = GammaCorrection.HeadDivisor(chain.Site.Units);
            site.TwoClass?.Start();
            ReadOnlySpan<double> start = lane < sites.Length && site is { Start.Length: > 0, TwoClass: null } ? site.Start : [1];
            for (int n = 0; n < start.Length; n++)
            {
                _stepper.Chances[(Math.Min(n, chain.States.Length - 1) * T.Count) + lane] += start[n];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(ReadOnlySpan<SiteQueue> sites)
    {
        int steps = sites[0].Arrivals.Length, size = steps * T.Count;
        if (_work.Length < size)
        {
            (_work, _charges, _arrivals, _captive) = (new double[size], new double[size], new double[size], new double[size]);
        }

        Array.Clear(_arrivals);
        Array.Clear(_captive);
        for (int lane = 0; lane < sites.Length; lane++)
        {
            double[] arrivals = sites[lane].Arrivals, captive = sites[lane].CaptiveShare, sizes = sites[lane].Sizes.Arriving;
            for (int step = 0, at = lane; step < steps; step++, at += T.Count)
            {
                (_arrivals[at], _captive[at]) = (arrivals[step] * sizes[step], captive[step]);
            }
        }
    }

    private void Arrange(int lane, QueueChain low, QueueChain high, double share)
    {
        Cell(LastWait, lane) = _stepper.Columns.Set(lane, low, high, share, _states);
        Cell(Capacity, lane) = double.Lerp(low.CapacityPerMin, high.CapacityPerMin, share);
    }

    private void KeepStart(ReadOnlySpan<SiteQueue> sites)
    {
        for (int lane = 0; lane < sites.Length; lane++)
        {
            SiteQueue site = sites[lane];
            site.MobileStart = site.MobileUnits?.Now;
            if (site.TwoClass is { } mixed)
            {
                mixed.KeepStart();
                continue;
            }

            site.Start = site.Start.Length == site.Chain.States.Length ? site.Start : new double[site.Chain.States.Length];
            for (int n = 0; n < site.Start.Length; n++)
            {
                site.Start[n] = _stepper.Chances[(n * T.Count) + lane];
            }
        }
    }

    /// <summary>Takes one step, and returns how far the queues moved from their last values at this time of day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Advance(ReadOnlySpan<SiteQueue> sites, int step, bool keepOccupancy, double creepCharges)
    {
        double[] s = _scratch;
        for (int lane = 0; _shifts && lane < sites.Length; lane++)
        {
            if (sites[lane] is { MobileUnits: { } shift, Chain.Site.MobileVaries: true, TwoClass: null } site)
            {
                site.Ready[step] = shift.Ready(step, site.Ready.Length);
                (QueueChain low, QueueChain high, double share) = site.ChainAt(step);
                Arrange(lane, low, high, share);
            }
        }

        T zero = T.Of(0), one = T.Of(1), rate = Row(_arrivals, step) * T.Of(1 / _stepMin), captive = Row(_captive, step);
        ChainStepper<T>.Moments m;
        if (sites[0].TwoClass is { } mixed)
        {
            m = mixed.Step<T>(step);
            Cell(LastWait, 0) = mixed.LongestWaitMin;
        }
        else
        {
            T load = rate / Row(s, Capacity), capped = T.Min(load, T.Of(GammaCorrection.MostLoad));
            T strength = Row(s, Strength) * T.Of(GammaCorrection.MostLoad) / T.Max(load, T.Of(GammaCorrection.MostLoad));
            T head = strength / T.MulAdd(Row(s, HeadSlope), capped, Row(s, HeadBase));
            T deep = strength * T.MulAdd(Row(s, Tail), (T.Of(3) / (T.Of(2) + capped)) - one, one);
            T even = Row(s, Even) / T.Max(load, one);
            _stepper.Step(_states, _stepMin, rate, head, deep, even, captive, _spill);
            _stepper.Measure(_states, _spill, out m);
        }

        // An extra car is taken to tilt the distribution, so each response is a regression on the cars present.
        T admitted = T.Max(one - m.Full, zero) + T.Of(Lucky);
        T wait = T.MulAdd(T.Of(Lucky) * m.Full, Row(s, LastWait), T.Max(zero, m.Wait)) / admitted;

        // When a site fills within one step, the method overshoots into chances slightly below zero; so all is kept in bounds.
        wait = T.Min(wait, Row(s, LastWait));
        T perVariance = one / T.Max(m.WorkWork - (m.Work * m.Work), T.Of(0.02) * T.Min(one, T.Max(m.Work, T.Of(1e-9))));
        T fullPerCar = T.Min(T.Of(2), T.Max(zero, (m.FullWork - (m.Full * m.Work)) * perVariance));
        T waitPerCar = T.MulAdd(wait, fullPerCar, (m.WaitWork - (m.Wait * m.Work)) * perVariance) / admitted;
        T lostPerCar = T.Max(zero, fullPerCar - (captive * (m.LateWork - (m.Late * m.Work)) * perVariance));
        T finishesPerCar = (m.FinishesWork - (m.Finishes * m.Work)) * perVariance, relax = T.MulAdd(
            rate, lostPerCar, finishesPerCar);

        // By Little's law, a charge takes the units at work over the rate at which they finish.
        T finishes = T.Max(zero, m.Finishes), perFinish = one / (finishes + T.Of(1e-9));
        T slow = (m.Busy - (m.Finishes * Row(s, ChargeMin))) * perFinish;
        waitPerCar += (((m.BusyWork - (m.Busy * m.Work)) * perVariance) - ((Row(s, ChargeMin) + slow) * finishesPerCar))
            * perFinish;
        finishes.Store(s, Finishes * T.Count);
        T.IfLess(zero, Row(s, Uneven), slow, zero).Store(s, Slow * T.Count);
        T.Min(one, T.Max(zero, m.Full)).Store(s, Full * T.Count);
        T.Max(zero, wait).Store(s, Wait * T.Count);
        T.Max(zero, m.Busy).Store(s, Busy * T.Count);
        T.Max(zero, T.Min(m.Late, m.Full)).Store(s, Late * T.Count);
        T.Max(zero, m.LateWait).Store(s, LateWait * T.Count);
        T.Max(zero, relax).Store(s, Relax * T.Count);
        T.Min(Row(s, LastWait) + Row(s, ChargeMin), T.Max(zero, waitPerCar)).Store(s, WaitPerCar * T.Count);
        fullPerCar.Store(s, FullPerCar * T.Count);
        T moved = m.Work - Row(_work, step);
        m.Work.Store(_work, step * T.Count);
        double change = T.Max(moved, zero - moved).Sum();
        for (int lane = 0; lane < sites.Length; lane++)
        {
            Record(sites[lane], lane, step, keepOccupancy);
            if (_shifts && sites[lane] is { MobileUnits: { } shift, TwoClass: null } site
                && (keepOccupancy || site.Chain.Site.MobileVaries))
            {
                shift.Work(site, step, _stepper.Mean.AsSpan(lane, (site.Chain.States.Length * T.Count) - lane), T.Count);
                change += Math.Max(0, Math.Abs(shift.Now.Charges - _charges[(step * T.Count) + lane]) - creepCharges);
                _charges[(step * T.Count) + lane] = shift.Now.Charges;
            }
        }

        return change;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Record(SiteQueue site, int lane, int step, bool keepOccupancy)
    {
        double ahead = site.Sizes.Ahead[step];
        (site.Full[step], site.WaitMin[step], site.Busy[step]) = (Cell(Full, lane), ahead * Cell(Wait, lane), Cell(Busy, lane));
        (site.SpillAdmits[step], site.SpillWaitMin[step]) = (Cell(Late, lane), ahead * Cell(LateWait, lane));
        (site.RelaxationPerMin[step], site.DelayMinPerCar[step]) = (Cell(Relax, lane), ahead * Cell(WaitPerCar, lane));
        (site.FullPerCar[step], site.Finishes[step]) = (Cell(FullPerCar, lane), Cell(Finishes, lane));
        site.SlowMin[step] = ahead * Cell(Slow, lane);
        site.TwoClass?.Record(step, keepOccupancy);
        for (int n = 0, states = keepOccupancy && site.TwoClass is null ? site.Chain.States.Length : 0; n < states; n++)
        {
            site.Occupancy[(step * states) + n] = _stepper.Mean[(n * T.Count) + lane];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double Cell(int row, int lane) => ref _scratch[(row * T.Count) + lane];
}
