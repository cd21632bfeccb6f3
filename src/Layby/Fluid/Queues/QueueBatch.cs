using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Fluid.Queues;

/// <summary>Copies a few sites into the lanes of a vector, advances them together, and copies their figures back.</summary>
internal sealed class QueueBatch<T>
    where T : struct, ISimdVector<T>
{
    private ChainStepper<T> _stepper = new(64);
    private QueueCoefficients<T> _terms;
    private QueueFigures<T> _figures;

    // A row of lanes for each step. Gathering them as the step begins would stall the first wide load.
    private double[] _arrivals = [], _captiveShares = [];

    // The same, for the cars present and the mobile units' stock on the day before.
    private double[] _lastCars = [], _lastCharges = [];

    // One site's chance of each state.
    private double[] _chances = [];
    private double _stepMin;
    private int _states;
    private bool _anyMobile, _keepOccupancy;

    /// <summary>Takes in the sites' chains, their arrivals, and the states from which they start.</summary>
    public void Start(ReadOnlySpan<SiteQueue> sites, bool keepOccupancy)
    {
        (_states, _anyMobile) = (0, false);
        bool anySpill = false, anyDriveOn = false;
        (_stepMin, _keepOccupancy) = (sites[0].StepMin, keepOccupancy);
        foreach (SiteQueue site in sites)
        {
            _states = Math.Max(_states, site.Chain.States.Length);
            anySpill |= site.Chain.Site.SpillMin > 0;
            anyDriveOn |= site.Chain.Site.DriveOnShare > 0;
            _anyMobile |= site.MobileUnits is not null;
            site.Occupancy = keepOccupancy ? new double[site.Arrivals.Length * site.Chain.States.Length] : [];
        }

        _stepper = _states > _stepper.Columns.MostStates ? new ChainStepper<T>(2 * _states) : _stepper;
        (_stepper.AnySpill, _stepper.AnyDriveOn) = (anySpill, anyDriveOn);
        _chances = _chances.Length < _states ? new double[2 * _states] : _chances;
        GatherArrivals(sites);
        Array.Clear(_stepper.Chances);
        for (int lane = 0; lane < T.Count; lane++)
        {
            // Spare lanes hold a copy of the last site, with no arrivals.
            SiteQueue site = sites[Math.Min(lane, sites.Length - 1)];
            _terms.Set(lane, site);
            SetChain(lane, site.Chain, site.Chain, 0);
            site.MobileUnits?.Start(site.MobileStart);
            site.TwoClass?.Start();
            ReadOnlySpan<double> start = lane < sites.Length && site is { Start.Length: > 0, TwoClass: null } ? site.Start : [1];
            for (int cars = 0; cars < start.Length; cars++)
            {
                _stepper.Chances[(Math.Min(cars, site.Chain.States.Length - 1) * T.Count) + lane] += start[cars];
            }
        }
    }

    /// <summary>Saves the present state as the one from which each site's next solution starts.</summary>
    public void KeepStart(ReadOnlySpan<SiteQueue> sites)
    {
        for (int lane = 0; lane < sites.Length; lane++)
        {
            SiteQueue site = sites[lane];
            site.MobileStart = site.MobileUnits?.Stock;
            if (site.TwoClass is { } twoClass)
            {
                twoClass.KeepStart();
                continue;
            }

            site.Start = site.Start.Length == site.Chain.States.Length ? site.Start : new double[site.Chain.States.Length];
            CopyLane(_stepper.Chances, lane, site.Start);
        }
    }

    /// <summary>Takes one step, and returns how far cars and stock are from their last values at this time of day.</summary>
    /// <param name="sites">Those given to <see cref="Start"/>.</param>
    /// <param name="step">The time of day.</param>
    /// <param name="driftCharges">A change in a unit's stock that counts as none.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Advance(ReadOnlySpan<SiteQueue> sites, int step, double driftCharges)
    {
        if (_anyMobile)
        {
            SetReadyUnits(sites, step);
        }

        int row = step * T.Count;
        T arrivalsPerMin = T.Load(_arrivals, row) * T.Of(1 / _stepMin), captiveShare = T.Load(_captiveShares, row);
        ChainMoments<T> moments;
        if (sites[0].TwoClass is { } twoClass)
        {
            moments = twoClass.Step<T>(step);
            _terms.LongestWaitMin = T.Of(twoClass.LongestWaitMin);
        }
        else
        {
            _stepper.Step(_states, _stepMin, in _terms, arrivalsPerMin, captiveShare);
            _stepper.Measure(_states, out moments);
        }

        _figures.Set(in moments, in _terms, arrivalsPerMin, captiveShare);
        double change = SimdMath.Abs(moments.Cars - T.Load(_lastCars, row)).Sum();
        moments.Cars.Store(_lastCars, row);
        for (int lane = 0; lane < sites.Length; lane++)
        {
            SiteQueue site = sites[lane];
            Record(site, lane, step);
            if (_anyMobile && site is { MobileUnits: not null, TwoClass: null }
                && (_keepOccupancy || site.Chain.Site.MobileVaries))
            {
                change += Math.Max(0, RecordMobileUnits(site, lane, step) - driftCharges);
            }
        }

        return change;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyLane(double[] rows, int lane, Span<double> target)
    {
        for (int row = 0; row < target.Length; row++)
        {
            target[row] = rows[(row * T.Count) + lane];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherArrivals(ReadOnlySpan<SiteQueue> sites)
    {
        int steps = sites[0].Arrivals.Length, size = steps * T.Count;
        if (_arrivals.Length < size)
        {
            (_arrivals, _captiveShares) = (new double[size], new double[size]);
            (_lastCars, _lastCharges) = (new double[size], new double[size]);
        }

        Array.Clear(_arrivals);
        Array.Clear(_captiveShares);
        for (int lane = 0; lane < sites.Length; lane++)
        {
            double[] arrivals = sites[lane].Arrivals, captive = sites[lane].CaptiveShare, sizes = sites[lane].Sizes.Arriving;
            for (int step = 0, at = lane; step < steps; step++, at += T.Count)
            {
                (_arrivals[at], _captiveShares[at]) = (arrivals[step] * sizes[step], captive[step]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetReadyUnits(ReadOnlySpan<SiteQueue> sites, int step)
    {
        for (int lane = 0; lane < sites.Length; lane++)
        {
            if (sites[lane] is { MobileUnits: { } units, Chain.Site.MobileVaries: true, TwoClass: null } site)
            {
                site.Ready[step] = units.Ready(step, site.Ready.Length);
                (QueueChain low, QueueChain high, double share) = site.ChainAt(step);
                SetChain(lane, low, high, share);
            }
        }
    }

    private void SetChain(int lane, QueueChain low, QueueChain high, double share)
    {
        _terms.LongestWaitMin.Lane(lane) = _stepper.Columns.Set(lane, low, high, share, _states);
        _terms.CapacityPerMin.Lane(lane) = double.Lerp(low.CapacityPerMin, high.CapacityPerMin, share);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Record(SiteQueue site, int lane, int step)
    {
        site.Full[step] = _figures.Full.Lane(lane);
        site.DrivesOn[step] = _figures.DrivesOn.Lane(lane);
        site.SpillAdmits[step] = _figures.SpillAdmits.Lane(lane);
        site.Busy[step] = _figures.Busy.Lane(lane);
        site.Finishes[step] = _figures.Finishes.Lane(lane);
        site.FullPerCar[step] = _figures.FullPerCar.Lane(lane);
        site.LostPerCar[step] = _figures.LostPerCar.Lane(lane);
        site.RelaxationPerMin[step] = _figures.RelaxationPerMin.Lane(lane);

        // The chain's times are for charges of the day's mean size.
        double sizeAhead = site.Sizes.Ahead[step];
        site.WaitMin[step] = sizeAhead * _figures.WaitMin.Lane(lane);
        site.SpillWaitMin[step] = sizeAhead * _figures.SpillWaitMin.Lane(lane);
        site.SlowMin[step] = sizeAhead * _figures.SlowMin.Lane(lane);
        site.DelayMinPerCar[step] = sizeAhead * _figures.DelayMinPerCar.Lane(lane);
        if (site.TwoClass is { } twoClass)
        {
            twoClass.Record(step, _keepOccupancy);
        }
        else if (_keepOccupancy)
        {
            int states = site.Chain.States.Length;
            CopyLane(_stepper.Mean, lane, site.Occupancy.AsSpan(step * states, states));
        }
    }

    /// <summary>Returns how far the stock is from its last value at this time of day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double RecordMobileUnits(SiteQueue site, int lane, int step)
    {
        Span<double> chances = _chances.AsSpan(0, site.Chain.States.Length);
        CopyLane(_stepper.Mean, lane, chances);
        site.MobileUnits!.Record(site, step, chances);
        int at = (step * T.Count) + lane;
        double before = _lastCharges[at];
        _lastCharges[at] = site.MobileUnits.Stock.Charges;
        return Math.Abs(_lastCharges[at] - before);
    }
}
