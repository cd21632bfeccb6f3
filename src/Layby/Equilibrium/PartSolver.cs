using Layby.Drivers;
using Layby.Numerics;
using Layby.Roads;
using Layby.Sites;

namespace Layby.Equilibrium;

/// <summary>Finds what happens in one part under a plan. It holds the working space, so each thread has its own.</summary>
internal sealed class PartSolver(Model model, int steps, LaneWidth width)
{
    private const int MostSpillRounds = 20;

    private readonly FixedPoint _fixedPoint = new(model.Tastes, model.Scenario.Sites.Count, steps, width);
    private readonly OpenChoices _choices = new();
    private readonly SiteVisits[] _sites =
        [.. model.Scenario.Sites.Select((site, index) => new SiteVisits(index, steps) { DetourMin = site.DetourMin })];

    /// <param name="part">The part.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="care">How closely to solve.</param>
    /// <param name="like">The outcome of a like plan to start from, if any.</param>
    /// <param name="cancellation">Stops the iteration.</param>
    public PartOutcome Solve(Part part, Allocation plan, Care care, PartOutcome? like, CancellationToken cancellation)
    {
        DayModel day = model.Day;
        OpenDay open = Open(day, part, plan);
        Guess(open, like);
        (TripTotals trips, Agreement agreement) = _fixedPoint.Solve(open, care, cancellation);
        bool spills = model.Tastes.SpillMin > 0;
        for (int round = 0; ; round++)
        {
            SiteQueue[] detailed = [.. open.Open.Select(s => s.Queue).Where(q => KeepsWaits(care) || spills || q.Chain.Site.Mobile > 0)];
            _fixedPoint.Queues.Repeating(detailed, care.Gap * 1e-4, keepOccupancy: true);
            TravelTimes times = spills
                ? day.Traffic.TimesWith([.. open.Open.Select(site => SpilledCars.At(site.Site, site.Queue))])
                : day.Times;
            double moved = Math.Abs(times.DelayHours - day.Times.DelayHours);
            if (moved <= 1e-3 + (10 * care.Gap * times.DelayHours) || round == MostSpillRounds)
            {
                trips.AnxietyMin += day.Through.AnxietyMin - model.Day.Through.AnxietyMin;
                agreement = agreement with { Settled = agreement.Settled && round < MostSpillRounds };
                return new PartOutcome([.. open.Open.Select(site => Outcome(site, care)).OrderBy(site => site.Site)], trips, agreement)
                {
                    SpillDelayHours = Math.Max(0, times.DelayHours - model.Day.Times.DelayHours),
                    SlowedTimes = day == model.Day ? null : day.Times,
                    Work = (agreement.Iterations + 2) * Size(open),
                };
            }

            // A slower road delivers cars to the sites at other times, which changes the spill in turn.
            day = day.Slowed(times);
            open = Open(day, part, plan);
            int before = agreement.Iterations;
            (trips, agreement) = _fixedPoint.Solve(open, care, cancellation);
            agreement = agreement with { Iterations = before + agreement.Iterations };
        }
    }

    /// <summary>Where drivers would stop if there were never a queue.</summary>
    public PartOutcome Unqueued(Part part, Allocation plan)
    {
        OpenDay open = Open(model.Day, part, plan);
        Array.ForEach(open.Open, site => site.Empty());
        TripTotals trips = _fixedPoint.Load(open);
        Array.ForEach(open.Open, site => site.AssumeVisits());
        SiteOutcome[] sites =
        [
            .. open.Open.OrderBy(site => site.Site).Select(site => new SiteOutcome(
                site.Site, SiteTally.Unqueued(site.Arrivals), Expectation.Of(site), site.EnergyKwh, site.ChargedMin, null)),
        ];
        return new PartOutcome(sites, trips, new Agreement(0, 0, 1, true)) { Work = 3 * Size(open) };
    }

    private double Size(OpenDay open) =>
        (steps + 16.0) * (_choices.Choices.Count + _choices.Options.Count + (4 * _choices.Stations.Count)
            + open.Open.Sum(site => 10 + site.Queue.Chain.States.Length));

    private bool KeepsWaits(Care care) => care.Waits || model.Scenario.Limits.Wait is not null;

    private SiteOutcome Outcome(SiteVisits site, Care care) => new(
        site.Site, new SiteTally(site.Queue, site.Arrivals, site.Captive), Expectation.Of(site), site.EnergyKwh, site.ChargedMin,
        KeepsWaits(care) ? WaitDistribution.ByHour(site.Queue, site.Arrivals) : null);

    private OpenDay Open(DayModel day, Part part, Allocation plan)
    {
        bool[] isOpen = new bool[plan.Sites];
        List<SiteVisits> open = [];
        foreach (int site in part.Sites.Where(site => plan.Units(site) > 0))
        {
            isOpen[site] = true;
            _sites[site].Queue.Equip(model.Equipment(site, plan[site]));
            open.Add(_sites[site]);
        }

        _choices.Reset(part.Trees.Select(tree => day.Trees[tree]), isOpen);
        return new OpenDay(_choices, day.Timetables(steps), _sites, [.. open.OrderBy(site => site.Queue.Chain.Site.Room)]);
    }

    private void Guess(OpenDay open, PartOutcome? like)
    {
        Array.ForEach(open.Open, site => site.Empty());
        if (like is null)
        {
            _fixedPoint.Load(open);
            Array.ForEach(open.Open, site => site.AssumeVisits());
            return;
        }

        Array.ForEach(like.Sites, site => site.Expected.Start(_sites[site.Site]));
    }
}
