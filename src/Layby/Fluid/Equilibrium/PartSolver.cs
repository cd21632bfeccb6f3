using Layby.Domain.Plans;
using Layby.Domain.Scenarios;
using Layby.Fluid.Dispatch;
using Layby.Fluid.Drivers;
using Layby.Fluid.Queues;
using Layby.Network;
using Layby.Numerics;

namespace Layby.Fluid.Equilibrium;

/// <summary>Finds what happens in one part under a plan. It holds the working space, so each thread has its own.</summary>
/// <remarks>Calibration gives other attractions and another level of demand, to save preparing the day for each.</remarks>
internal sealed class PartSolver(PreparedDay model, int steps, SimdWidth width, double[]? attractionMin = null)
{
    private const int MostSpillRounds = 20;

    private readonly EquilibriumSolver _fixedPoint = new(model, steps, width);
    private readonly SiteChoiceState[] _sites = States(model, steps, attractionMin);

    /// <summary>Multiplies the EV trips that must stop, and leaves the road's traffic as it is.</summary>
    public double EvScale { get; init; } = 1;

    /// <summary>The most threads for one solution; null for every core.</summary>
    public int? Threads { get; set; } = 1;

    private TripBatches Drivers => field ??= new TripBatches(_sites, steps, width);

    private AdjointSolver Adjoint => field ??= new AdjointSolver(model, _fixedPoint, steps);

    private ResizeEstimator Resizes =>
        field ??= new ResizeEstimator(_fixedPoint, Adjoint, model.ChoiceParameters.PerMoney, steps);

    /// <param name="part">The part.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="accuracy">How closely to solve.</param>
    /// <param name="like">The outcome of a like plan to start from, if any.</param>
    /// <param name="cancellation">Stops the iteration.</param>
    public PartOutcome Solve(
        NetworkPart part, Allocation plan, SolverAccuracy accuracy, PartOutcome? like, CancellationToken cancellation)
    {
        DayTrips day = model.Trips;
        OpenNetwork open = Open(day, part, plan, accuracy.Thin);
        UnitSchedule[] schedules = Equip(open, part, plan);
        Guess(open, like);
        (TripTotals trips, EquilibriumGap agreement) =
            _fixedPoint.Solve(open, accuracy, isLoaded: like is null && day.IsSampled, cancellation);
        bool spills = model.ChoiceParameters.SpillMin > 0;
        for (int round = 0; ; round++)
        {
            SiteQueue[] detailed =
                [.. open.Open.Select(s => s.Queue).Where(q => KeepsWaits(accuracy) || spills || q.Chain.Site.Mobile > 0)];
            _fixedPoint.SolveQueues(detailed, accuracy.Gap * 1e-4, keepOccupancy: true);
            TravelTimes times = spills
                ? day.Traffic.TimesWith([.. open.Open.Select(site => SpilledCars.At(site.Site, site.Queue))])
                : day.Times;
            double moved = Math.Abs(times.DelayHours - day.Times.DelayHours);
            if (moved <= 1e-3 + (10 * accuracy.Gap * times.DelayHours) || round == MostSpillRounds)
            {
                trips.AnxietyMin += day.Through.AnxietyMin - model.Trips.Through.AnxietyMin;
                agreement = agreement with { Settled = agreement.Settled && round < MostSpillRounds };
                SiteOutcome[] sites = Numerics.Threads.Map(
                    [.. open.Open.OrderBy(site => site.Site)], Threads, site => Outcome(site, accuracy), cancellation: default);
                return new PartOutcome(sites, trips, agreement, plan)
                {
                    SpillDelayHours = Math.Max(0, times.DelayHours - model.Trips.Times.DelayHours),
                    SlowedTimes = day == model.Trips ? null : day.Times,
                    Schedules = schedules,
                    DisutilityBeyond = model.Beyond is null ? null : _sites[^1].CommonDisutilityTwoDays[..steps],
                    Work = (agreement.Iterations + 2) * Size(open),
                };
            }

            // A slower road delivers cars to the sites at other times, which changes the spill in turn.
            day = day.Slowed(times);
            open = Open(day, part, plan, accuracy.Thin);
            int before = agreement.Iterations;
            (trips, agreement) = _fixedPoint.Solve(open, accuracy, isLoaded: false, cancellation);
            agreement = agreement with { Iterations = before + agreement.Iterations };
        }
    }

    /// <summary>Estimates what each of some plans would change, and gives the arithmetic that it took.</summary>
    /// <param name="part">A part with no spill and no cluster.</param>
    /// <param name="plan">The plan that they differ from.</param>
    /// <param name="solved">Its outcome.</param>
    /// <param name="changes">Each a plan, and the one site where it differs: open in both, with no mobile unit.</param>
    /// <param name="accuracy">That of the outcome.</param>
    /// <param name="cancellation">Stops the loadings.</param>
    public (ResizeEffect[] Effects, double Work) Estimate(
        NetworkPart part, Allocation plan, PartOutcome solved, (int Site, Allocation Plan)[] changes, SolverAccuracy accuracy,
        CancellationToken cancellation)
    {
        OpenNetwork open = Open(model.Trips, part, plan, accuracy.Thin);
        Equip(open, part, plan);
        Guess(open, solved);
        Adjoint.Solve(open, cancellation);
        bool limited = model.Scenario.Limits is { Wait: not null } or { TurnedAway: not null };
        SiteOutcome Resized(SiteChoiceState site, SiteQueue queue) => Outcome(
            site, queue, queue.Arrivals, [.. queue.Arrivals.Zip(queue.CaptiveShare, (cars, share) => cars * share)], accuracy);
        ResizeEffect[] effects =
        [
            .. Resizes.Of(
                Array.ConvertAll(changes, change => (_sites[change.Site], model.Equipment.At(change.Site, change.Plan))),
                limited ? Resized : null, KeepsWaits(accuracy)),
        ];
        return (effects, (3 * Size(open)) + (3 * (steps + 16.0) * changes.Sum(change => Size(_sites[change.Site].Queue))));
    }

    /// <summary>Where drivers would stop if there were never a queue.</summary>
    public PartOutcome Unqueued(NetworkPart part, Allocation plan, bool thin)
    {
        OpenNetwork open = Open(model.Trips, part, plan, thin);
        Array.ForEach(open.Open, site => site.Queue.Equip(model.Equipment.At(site.Site, plan)));
        TripTotals trips = LoadUnqueued(open);
        SiteOutcome[] sites =
        [
            .. open.Open.OrderBy(site => site.Site).Select(site => new SiteOutcome(
                site.Site, SiteTotals.Unqueued(site.Arrivals), SiteEquilibrium.Of(site), site.EnergyKwh, site.ChargedMin, null)),
        ];
        return new PartOutcome(sites, trips, new EquilibriumGap(0, 0, 1, true), plan) { Work = 3 * Size(open) };
    }

    private static SiteChoiceState[] States(PreparedDay model, int steps, double[]? otherAttractionMin)
    {
        SiteChoiceState State(int index, double detourMin, double attractionMin, double[]? priceByMinute) =>
            new(index, model.SiteCount, steps)
            {
                DetourMin = detourMin,
                AttractionMin = attractionMin,
                PriceTwoDays = DriverPrices.ForTwoDays(priceByMinute, steps),
            };

        List<SiteChoiceState> states =
        [
            .. model.Scenario.Sites.Select((site, index) => State(
                index, site.DetourMin, otherAttractionMin?[index] ?? site.AttractionMin,
                DriverPrices.ByMinute(model.Scenario, site))),
        ];
        if (model.Beyond is { } beyond)
        {
            states.Add(State(states.Count, beyond.DetourMin, 0, beyond.PriceByMinute));
            states[^1].Queue.Equip(model.Equipment.Beyond);
        }

        return [.. states];
    }

    private static double Size(SiteQueue queue) => queue.Cases.Length
        * (((10 + queue.Chain.States.Length) * (queue.Chain.Site.MobileVaries ? 6 : 1)) + (queue.TwoClass?.Size ?? 0));

    private double Size(OpenNetwork open) => (steps + 16.0) * (Drivers.Size + open.Open.Sum(s => Size(s.Queue)));

    private double StrongestKw(int site) => ChargerPool.StrongestKw(model.Scenario, model.Scenario.Sites[site]);

    private bool KeepsWaits(SolverAccuracy accuracy) => accuracy.Waits || model.Scenario.Limits.Wait is not null;

    private SiteOutcome Outcome(SiteChoiceState site, SolverAccuracy accuracy) =>
        Outcome(site, site.Queue, site.Arrivals, site.Captive, accuracy);

    private SiteOutcome Outcome(
        SiteChoiceState site, SiteQueue queue, double[] arrivals, double[] captive, SolverAccuracy accuracy) => new(
        site.Site, new SiteTotals(queue, arrivals, captive, site.EnergyKwh, StrongestKw(site.Site)), SiteEquilibrium.Of(site),
        site.EnergyKwh, site.ChargedMin, KeepsWaits(accuracy) ? WaitDistribution.ByHour(queue, arrivals) : null)
        {
            Equipment = queue.Chain.Site,
            Revenue = site.Revenue,
        };

    private OpenNetwork Open(DayTrips day, NetworkPart part, Allocation plan, bool thin)
    {
        bool[] isOpen = new bool[plan.Sites];
        List<SiteChoiceState> open = [];
        foreach (int site in part.Sites.Where(site => plan.Units(site) > 0))
        {
            isOpen[site] = true;
            open.Add(_sites[site]);
        }

        Drivers.Threads = Threads;
        Drivers.Reset(thin ? day.Thinned : day.Trees, part.Trees, isOpen, EvScale, thin ? 1 : part.Batches);
        return new OpenNetwork(Drivers, day.Timetables(steps, Threads), _sites,
            [.. open.OrderBy(site => plan.Units(site.Site) + model.Scenario.Sites[site.Site].WaitingBays)]);
    }

    /// <summary>
    /// Puts the plan's equipment in place, with each cluster's units timetabled on the traffic that no queue has moved.
    /// </summary>
    private UnitSchedule[] Equip(OpenNetwork open, NetworkPart part, Allocation plan)
    {
        Array.ForEach(open.Open, site => site.Queue.Equip(model.Equipment.At(site.Site, plan)));
        List<UnitSchedule> schedules = [];
        bool loaded = false;
        foreach (int[] cluster in model.Clusters.Where(
            sites => part.Sites.Contains(sites[0]) && sites.Any(site => plan[site].Mobile > 0)))
        {
            _ = loaded ? default : LoadUnqueued(open);
            loaded = true;
            ClusterDispatcher dispatcher = new(
                model.Scenario, model.Distances,
                [.. cluster.Where(site => plan.Units(site) > 0).Select(site => InCluster(_sites[site]))]);
            schedules.AddRange(dispatcher.Plan());
            foreach ((int site, double[] present) in dispatcher.Present)
            {
                double[] hourly = [.. present.Select(units => Math.Max(0, Math.Round(units, 9)))];
                _sites[site].Queue.Equip(
                    model.Equipment.At(site, plan, hourly.All(units => units == plan[site].Mobile) ? null : hourly));
            }
        }

        return [.. schedules];
    }

    private ClusterSite InCluster(SiteChoiceState visits)
    {
        SiteEquipment site = ChargeMix.Of(visits, model.Scenario.Charging).In(visits.Queue.Chain.Site);
        return new ClusterSite(
            visits.Site, (int)Math.Round(Math.Min(site.Fixed, site.GridChargers)), site.Mobile,
            Math.Max(site.Mobile, model.Scenario.MostMobile(site.Fixed)), site.WaitingBays,
            Day.Resample(visits.Arrivals, Day.Hours), site.ChargeMin);
    }

    private TripTotals LoadUnqueued(OpenNetwork open, bool trace = false)
    {
        Array.ForEach(open.Open, site => site.Empty());
        TripTotals trips = _fixedPoint.Load(open, trace);
        Array.ForEach(open.Open, site => site.AssumeVisits());
        return trips;
    }

    private void Guess(OpenNetwork open, PartOutcome? like)
    {
        if (like is null)
        {
            LoadUnqueued(open, trace: model.Trips.IsSampled && _fixedPoint.Traces);
            _fixedPoint.AssumeChargeMix(open);
            Array.ForEach(open.Open, ChargeSizeProfile.Assume);
            return;
        }

        Array.ForEach(open.Open, site => site.Empty());
        foreach (SiteOutcome known in like.Sites.Where(known => open.Open.Contains(_sites[known.Site])))
        {
            SiteChoiceState site = _sites[known.Site];
            known.Expected.Start(site);
            site.Queue.Equip(ChargeMix.Of(known.Equipment).In(site.Queue.Chain.Site));
        }
    }
}
