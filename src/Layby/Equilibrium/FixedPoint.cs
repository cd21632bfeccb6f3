using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Layby.Drivers;
using Layby.Numerics;
using Layby.Sites;

namespace Layby.Equilibrium;

/// <summary>The drivers and sites of one part under one plan: all sites by index, and the open ones.</summary>
internal sealed record OpenDay(OpenChoices Choices, Timetable[] Timetables, SiteVisits[] Sites, SiteVisits[] Open);

/// <summary>
/// Finds the arrivals that cause the queues that cause those same arrivals. What drivers believe of each site is an
/// unknown of its own, and is made to match its queue only at the end: tied to it from the start, every small error
/// in arrivals would stampede them. Not for use by two threads at once.
/// </summary>
internal sealed class FixedPoint(Tastes tastes, Scenario scenario, int steps, LaneWidth width)
{
    // Diversions are traced again once this share of the arrivals has moved, or a few iterations have passed.
    private const double RetraceAfter = 0.05;

    // Evenness moves a queue about a tenth as much as the same change in load.
    private const double LoadPerEvenness = 0.1;

    private readonly Loader _loader = Loader.For(width, tastes, scenario.Sites.Count, steps);
    private readonly NewtonStep _newton = NewtonStep.For(width, tastes, steps);
    private readonly GuardedIteration _iteration = new();
    private readonly QueueSolver _queues = QueueSolver.For(width);
    private readonly List<SiteQueue> _cases = [];
    private double[] _unknowns = [];
    private double[] _change = [];

    /// <summary>Solves the queues for the arrivals now assumed. Returns whether each reached a day that repeats.</summary>
    public bool SolveQueues(SiteQueue[] queues, double tolerance, bool keepOccupancy = false)
    {
        _cases.Clear();
        foreach (SiteQueue queue in queues)
        {
            foreach ((_, SiteQueue kind) in queue.Cases)
            {
                kind.Evenness = queue.Evenness;
                _cases.Add(kind);
            }
        }

        bool settled = _queues.Repeating(CollectionsMarshal.AsSpan(_cases), tolerance, keepOccupancy);
        Array.ForEach(queues, queue => queue.Blend());
        return settled;
    }

    /// <summary>Assumes that charges will be like those of the cars last loaded.</summary>
    public void TakeUpMix(OpenDay day)
    {
        foreach (SiteVisits site in day.Open)
        {
            site.Queue.Equip(ChargeMix.Of(site, scenario.Charging).In(site.Queue.Chain.Site));
            site.Queue.Evenness = site.Evenness;
        }
    }

    /// <summary>Loads the drivers once, on the queues and beliefs now in place.</summary>
    public TripTotals Load(OpenDay day, bool trace = false)
    {
        Array.ForEach(day.Open, static site => site.Clear());
        return _loader.Load(day.Choices, day.Timetables, day.Sites, trace);
    }

    /// <summary>Iterates from the arrivals now assumed at each site, and the beliefs now held.</summary>
    public (TripTotals Trips, Agreement Agreement) Solve(OpenDay day, Care care, CancellationToken cancellation)
    {
        SiteQueue[] queues = [.. day.Open.Select(site => site.Queue)];
        _iteration.Reset();
        double gap = 1, moved = 1, carsPerDislike = 0;
        for (int iteration = 1; ; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool settled = SolveQueues(queues, Math.Min(gap, 1) * 1e-4);
            foreach (SiteVisits site in day.Open)
            {
                site.CompareBelief(tastes);
            }

            TripTotals trips = Load(day, trace: tastes.Information != Information.None && moved > RetraceAfter);
            Agreement agreement = Measure(day, iteration, settled);
            double estimate = _newton.Linearise(day.Open, _loader.Diversions) / Math.Max(agreement.Arrivals, SiteTally.NoCars);
            gap = Math.Max(estimate, agreement.Gap);
            moved = (moved > RetraceAfter ? 0 : moved) + agreement.Gap + (RetraceAfter / 6);
            bool last = iteration >= care.MostIterations || double.IsNaN(gap);
            if (!care.Strict && (last || (agreement.Gap <= care.Gap && estimate <= 10 * care.Gap)))
            {
                return (trips, agreement);
            }

            // Beliefs are scaled to cars, so that the acceleration can weigh one against the other.
            double typicalCars = (agreement.Arrivals + SiteTally.NoCars) / Math.Max(1, day.Open.Length) / steps;
            carsPerDislike = iteration == 1 ? 8 * typicalCars / Math.Max(120, tastes.PerRefusal) : carsPerDislike;
            int size = Step(day.Open, carsPerDislike);
            if (gap <= care.Gap || last)
            {
                Array.ForEach(day.Open, site => site.Believe(tastes));
                trips = Load(day);
                agreement = Measure(day, iteration, settled);
                if (agreement.Gap <= care.Gap || last)
                {
                    return (trips, agreement);
                }
            }

            _iteration.Advance(_unknowns.AsSpan(0, size), _change.AsSpan(0, size));
            Adopt(day.Open, carsPerDislike);
            TakeUpMix(day);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Agreement Measure(OpenDay day, int iteration, bool settled)
    {
        double mismatch = 0, arrivals = 0, captive = 0, mix = 0;
        Streams.Follow(day);
        foreach (SiteVisits site in day.Open)
        {
            for (int step = 0; step < steps; step++)
            {
                mismatch += Math.Abs(site.Arrivals[step] - site.Queue.Arrivals[step]);
                captive += Math.Abs(site.Captive[step] - (site.Queue.CaptiveShare[step] * site.Queue.Arrivals[step]));
                arrivals += site.Arrivals[step];
            }

            mix += site.Sessions * ChargeMix.Of(site.Queue.Chain.Site).Distance(ChargeMix.Of(site, scenario.Charging));
            mix += site.Sessions * LoadPerEvenness * Math.Abs(site.Evenness - site.Queue.Evenness);
        }

        return new Agreement(Math.Max(mismatch, Math.Max(captive, mix)), arrivals, iteration, settled);
    }

    /// <summary>Lays the unknowns and their changes out in blocks: arrivals, beliefs and, with spill, captive arrivals.</summary>
    private int Step(SiteVisits[] open, double carsPerDislike)
    {
        int block = open.Length * steps, size = block * (tastes.SpillMin > 0 ? 3 : 2);
        (_unknowns, _change) = _unknowns.Length < size ? (new double[size], new double[size]) : (_unknowns, _change);
        _newton.Solve(open, _change.AsSpan(0, block), _change.AsSpan(block, block));
        TensorPrimitives.Multiply(_change.AsSpan(block, block), carsPerDislike, _change.AsSpan(block, block));
        for (int i = 0; i < open.Length; i++)
        {
            SiteVisits site = open[i];
            site.Queue.Arrivals.CopyTo(_unknowns, i * steps);
            TensorPrimitives.Multiply(site.Belief, carsPerDislike, _unknowns.AsSpan(block + (i * steps), steps));
            for (int step = 0, at = (2 * block) + (i * steps); step < steps && tastes.SpillMin > 0; step++, at++)
            {
                _unknowns[at] = site.Queue.CaptiveShare[step] * site.Queue.Arrivals[step];
                _change[at] = site.Captive[step] - _unknowns[at];
            }
        }

        return size;
    }

    private void Adopt(SiteVisits[] open, double carsPerDislike)
    {
        int block = open.Length * steps;
        for (int i = 0; i < open.Length; i++)
        {
            SiteVisits site = open[i];
            TensorPrimitives.Max(_unknowns.AsSpan(i * steps, steps), 0, site.Queue.Arrivals);
            TensorPrimitives.Divide(_unknowns.AsSpan(block + (i * steps), steps), carsPerDislike, site.Belief);
            for (int step = 0; step < steps && tastes.SpillMin > 0; step++)
            {
                site.Queue.CaptiveShare[step] = Math.Clamp(
                    _unknowns[(2 * block) + (i * steps) + step] / (site.Queue.Arrivals[step] + 1e-100), 0, 1);
            }
        }
    }
}
