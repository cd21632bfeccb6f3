using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Layby.Fluid.Drivers;
using Layby.Fluid.Queues;
using Layby.Numerics;

namespace Layby.Fluid.Equilibrium;

/// <summary>The drivers and sites of one part under one plan: all sites by index, and the open ones.</summary>
internal sealed record OpenNetwork(
    TripBatches Drivers, PassingTimes[] PassingTimes, SiteChoiceState[] Sites, SiteChoiceState[] Open);

/// <summary>
/// Finds the arrivals whose queues lead drivers to make those same arrivals. The disutility that drivers perceive at each site
/// is an unknown of its own, and matches the queue only at the end: otherwise every small error in arrivals would divert far too
/// many drivers. Not for use by two threads at once. See docs/model.md, "Choice".
/// </summary>
internal sealed class EquilibriumSolver(PreparedDay model, int steps, SimdWidth width)
{
    // Diversions are traced again once this share of the arrivals has moved, or a few iterations have passed.
    private const double RetraceAfter = 0.05;

    // The gap shrinks by about this factor in an iteration. Where loadings are slow, the one that is expected to close it is
    // made on the actual queues, which saves making another.
    private const double EndsEarlyWithin = 4;

    private readonly ChoiceParameters _parameters = model.ChoiceParameters;
    private readonly Charging _charging = model.Scenario.Charging;
    private readonly double _dayCv = model.ChoiceParameters.DayCv;
    private readonly NewtonStep _newton = NewtonStep.For(width, model.ChoiceParameters, steps, model.Scenario.Sites.Count);
    private readonly EquilibriumVector _unknowns = new(model.ChoiceParameters, steps);
    private readonly QueueSolver _queues = QueueSolver.For(width);
    private readonly List<SiteQueue> _cases = [];

    /// <summary>Whether drivers respond to queues, so that there are diversions to trace.</summary>
    public bool Traces => _parameters.Information != Information.None;

    /// <summary>Solves the queues for the arrivals now assumed. Returns whether each reached a day that repeats.</summary>
    public bool SolveQueues(SiteQueue[] queues, double tolerance, bool keepOccupancy = false)
    {
        _cases.Clear();
        foreach (SiteQueue queue in queues)
        {
            queue.UpdateCases();
            foreach ((_, SiteQueue day) in queue.Cases)
            {
                _cases.Add(day);
            }
        }

        bool settled = _queues.SolveRepeatingDay(CollectionsMarshal.AsSpan(_cases), tolerance, keepOccupancy);
        Array.ForEach(queues, queue => queue.AverageCases());
        return settled;
    }

    /// <summary>Assumes that charges will be like those of the cars last loaded.</summary>
    public void AssumeChargeMix(OpenNetwork day)
    {
        foreach (SiteChoiceState site in day.Open)
        {
            site.Queue.Equip(ChargeMix.Of(site, _charging).In(site.Queue.Chain.Site));
        }
    }

    /// <summary>Loads the drivers once, on the queues and perceived disutilities now in place.</summary>
    public TripTotals Load(OpenNetwork day, bool trace = false, CancellationToken cancellation = default)
    {
        foreach (SiteChoiceState site in day.Open)
        {
            site.SizeWeights = ChargeSizeProfile.Weights(site.Queue.Chain.Site, _charging);
        }

        SiteChoiceState? beyond = model.Beyond is null ? null : day.Sites[^1];
        model.Beyond?.Match(beyond!, day.Open, _parameters);
        SiteChoiceState[] used = beyond is null ? day.Open : [.. day.Open, beyond];
        TripTotals trips = day.Drivers.Load(_parameters, day.PassingTimes, used, trace, cancellation);
        if (beyond is not null)
        {
            trips.SessionsBeyond = beyond.Sessions;
            trips.ExtraMin += beyond.ChargedMin + (beyond.Sessions * beyond.DetourMin);
        }

        foreach (SiteChoiceState site in day.Open)
        {
            if (site.SizeWeights is not null)
            {
                ChargeSizeProfile.Average(site, _charging);
            }
        }

        return trips;
    }

    /// <summary>Iterates from the arrivals now assumed at each site, and the disutilities now perceived.</summary>
    /// <param name="day">The sites.</param>
    /// <param name="accuracy">When to stop.</param>
    /// <param name="isLoaded">Whether the last loading was on those, and traced, and so can stand for the first.</param>
    /// <param name="cancellation">Stops the iteration.</param>
    public (TripTotals Trips, EquilibriumGap Agreement) Solve(
        OpenNetwork day, SolverAccuracy accuracy, bool isLoaded, CancellationToken cancellation)
    {
        SiteQueue[] queues = [.. day.Open.Select(site => site.Queue)];
        SiteChoiceState[] sized =
            Array.FindAll(day.Open, site => ChargeSizeProfile.Varies(site.Queue.Chain.Site, _charging));
        (double gap, double moved, bool mayEndEarly) = (1, 1, accuracy.Strict && model.Trips.IsSampled);
        for (int iteration = 1; ; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.ForEach(sized, static site => site.Queue.UpdateSizesAhead());
            bool settled = SolveQueues(queues, Math.Min(gap, 1) * 1e-4);
            foreach (SiteChoiceState site in day.Open)
            {
                site.ReadQueue(_parameters);
            }

            bool endsEarly = mayEndEarly && gap <= EndsEarlyWithin * accuracy.Gap;
            if (endsEarly)
            {
                mayEndEarly = false;
                Array.ForEach(day.Open, site => site.PerceiveActualQueue(_parameters));
            }

            bool trace = Traces && moved > RetraceAfter && !endsEarly, reuses = isLoaded && iteration == 1;
            TripTotals trips = reuses ? default : Load(day, trace, cancellation);
            EquilibriumGap agreement = Measure(day, iteration, settled);
            if (endsEarly && agreement.Gap <= accuracy.Gap)
            {
                return (trips, agreement);
            }

            double estimate =
                _newton.Linearise(day.Open, day.Drivers.Diversions) / Math.Max(agreement.Arrivals, SiteTotals.NoCars);
            gap = reuses ? 1 : Math.Max(estimate, agreement.Gap);
            moved = (moved > RetraceAfter ? 0 : moved) + agreement.Gap + (RetraceAfter / 6);
            bool last = iteration >= accuracy.MostIterations || double.IsNaN(gap);
            if (!accuracy.Strict && !reuses && (last || (agreement.Gap <= accuracy.Gap && estimate <= 10 * accuracy.Gap)))
            {
                return (trips, agreement);
            }

            if (iteration == 1)
            {
                double typicalCars = (agreement.Arrivals + SiteTotals.NoCars) / Math.Max(1, day.Open.Length) / steps;
                _unknowns.Begin(day.Open, sized, typicalCars);
            }

            _unknowns.Read(_newton);
            if (gap <= accuracy.Gap || last)
            {
                Array.ForEach(day.Open, site => site.PerceiveActualQueue(_parameters));
                trips = Load(day, trace: false, cancellation);
                agreement = Measure(day, iteration, settled);
                if (agreement.Gap <= accuracy.Gap || last)
                {
                    return (trips, agreement);
                }
            }

            _unknowns.Advance();
            AssumeChargeMix(day);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private EquilibriumGap Measure(OpenNetwork day, int iteration, bool settled)
    {
        double mismatch = 0, arrivals = 0, captive = 0, mix = 0;
        ArrivalEvenness.Update(day);
        foreach (SiteChoiceState site in day.Open)
        {
            for (int step = 0; step < steps; step++)
            {
                mismatch += Math.Abs(site.Arrivals[step] - site.Queue.Arrivals[step]);
                captive += Math.Abs(site.Captive[step] - (site.Queue.CaptiveShare[step] * site.Queue.Arrivals[step]));
                arrivals += site.Arrivals[step];
            }

            mix += site.Sessions * ChargeMix.Of(site.Queue.Chain.Site).Distance(ChargeMix.Of(site, _charging));
            mix += ChargeSizeProfile.Distance(site);
            mix += site.Sessions * ArrivalEvenness.LoadPerEvenness * Math.Abs(site.Evenness - site.Queue.Evenness);
            if (_dayCv > 0)
            {
                site.DayElasticity = OverflowByDay.Elasticity(site, day.Sites);
                mix += site.Sessions * _dayCv * _dayCv * Math.Abs(site.DayElasticity - site.Queue.DayElasticity);
            }
        }

        return new EquilibriumGap(Math.Max(mismatch, Math.Max(captive, mix)), arrivals, iteration, settled);
    }
}
