using Layby.Domain.Plans;
using Layby.Search;
using Layby.Studies.Definition;
using Layby.Studies.Jobs;

namespace Layby.Studies.JointPlanning;

/// <summary>
/// Iterated local search over several scenarios at once: first on rough scores, then on full ones. It asks for scores in
/// large rounds, for a few descents together, since each round is a set of jobs that many machines can share.
/// </summary>
internal sealed class JointSearch(
    IJointProblem problem, JobScheduler scheduler, Study study, FluidCorrections?[]? corrections = null)
{
    private const int ParallelDescents = 8, Finalists = 12;

    // In the units of SearchRun.Work, for each case: some ten seconds of one core, and for a large network some minutes.
    private const double UsualWork = 4e9, MostWork = 7e10;

    private readonly Random _random = new(study.Seed);

    public ScheduleEvaluator Rough { get; } = new(problem, scheduler, EvaluationLevel.Rough, corrections);

    public ScheduleEvaluator Full { get; } = new(problem, scheduler, EvaluationLevel.Full, corrections);

    /// <param name="starts">Where to search from.</param>
    /// <param name="rivals">Those that the answer is set beside, and so must never lose to.</param>
    public Schedule Run(IReadOnlyList<Schedule> starts, IReadOnlyList<Schedule> rivals)
    {
        Rough.Examine(starts.Concat(rivals).Append(problem.Existing).Select(start => (start, start)));
        double allowance = study.Effort * Math.Clamp(40 * problem.Layout.Sites.Count * Rough.WorkPerPlan, UsualWork, MostWork);
        Explore(new ScheduleDescent(problem, Rough, allowance), mostIdleRounds: (int)Math.Ceiling(study.Effort * 2));

        // Where full scores are slow, few get one.
        Full.Examine(Rough.Ranked.Take(1).Concat(rivals).Select(next => (next, next)));
        int affordable = (int)Math.Clamp(allowance / 8 / Full.WorkPerPlan, 2, Finalists);
        Full.Examine(Rough.Ranked.Take(affordable).Select(next => (Rough.Ranked.First(), next)));
        if (Full[Full.Ranked.First()]!.Shortfall > 0)
        {
            Full.Examine(starts.Select(start => (start, start)));
        }

        Refine(allowance / 3);

        // Rough scores cannot tell near ties apart, so where full ones are cheap the runners-up are refined too.
        new ScheduleDescent(problem, Full, allowance / 6) { StaysWithinWork = true }
            .Descend([.. Full.Ranked.Take(ParallelDescents)]);
        Refine(allowance / 12);
        return BestOfTies();
    }

    /// <summary>For when the problem's own way of scoring has changed.</summary>
    public Schedule RefineAgain()
    {
        Full.Rescore();
        Refine(Full.Work / 2);
        return BestOfTies();
    }

    /// <summary>
    /// Simulates a schedule in every case. Where that does not confirm it, the search goes on from there with the fluid model
    /// corrected, as <see cref="ConfirmationLoop"/> does for one plan. The answer is the best that was simulated.
    /// </summary>
    public Schedule Confirmed(Schedule found)
    {
        if (study.SimulationSeed is not int seed || Full[found] is not { Excess: 0, Shortfall: 0 })
        {
            return found;
        }

        OrderedDictionary<Schedule, SimulationSummary[]> simulated = [];
        var learnt = new FluidCorrections?[problem.Cases.Count];
        for (Schedule next = found; !simulated.ContainsKey(next) && Simulate(next, seed) is var findings;)
        {
            simulated[next] = findings;
            if (findings.All(finding => finding.Corrections is null) || simulated.Count == ConfirmationLoop.MostSimulations)
            {
                break;
            }

            learnt = [.. learnt.Zip(findings, (known, seen) => seen.Corrections is { } more ? known?.Plus(more) ?? more : known)];
            next = new JointSearch(problem, scheduler, study, learnt).RefinedFrom(next, Math.Max(Full.Work, UsualWork));
        }

        // Each search knew more than the last, so of equals the latest is best.
        return simulated.Reverse()
            .MinBy(each => (each.Value.Sum(seen => seen.Excess), each.Value.Count(seen => !seen.Confirmed))).Key;
    }

    private SimulationSummary[] Simulate(Schedule schedule, int seed)
    {
        Job[] jobs =
        [
            .. problem.Cases.Select((each, index) =>
                new Job(each.Label, each.Input, new SimulationRequest(PlanRows.Write(problem.Layout, schedule.In(index)), seed))),
        ];
        scheduler.DoAll("Simulating", jobs);
        return Array.ConvertAll(jobs, scheduler.Answer<SimulationSummary>);
    }

    private Schedule RefinedFrom(Schedule start, double allowance)
    {
        Full.Examine([(start, start)]);
        Refine(allowance);
        return BestOfTies();
    }

    private void Refine(double allowance)
    {
        ScheduleDescent descent = new(problem, Full, Full.Work + allowance) { StaysWithinWork = true };
        for (Schedule? before = null; !Full.Ranked.First().Equals(before);)
        {
            before = Full.Ranked.First();
            descent.Descend([before]);
        }
    }

    /// <summary>
    /// A score that started from a like plan differs from a result's in its fifth digit, which can decide a tie.
    /// </summary>
    private Schedule BestOfTies()
    {
        Schedule best = Full.Ranked.First();
        double within = 1e-4 * Full[best]!.Size;
        Schedule[] tied =
        [
            .. Full.Ranked.Take(ParallelDescents)
                .TakeWhile(next => Full[next]!.Score < Full[best]!.Score + within && Full[next]!.Excess == 0),
        ];
        ScheduleEvaluator final = new(problem, scheduler, EvaluationLevel.Final, corrections);
        final.Examine(tied.Length > 1 ? tied.Select(next => (best, next)) : []);
        return final.Ranked.FirstOrDefault(best);
    }

    private void Explore(ScheduleDescent descent, int mostIdleRounds)
    {
        // Building nothing is there only so that some start is within every budget; the way down from it is long.
        Schedule[] starts = [.. Rough.Ranked.Where((start, i) => i == 0 || !start.Equals(problem.Existing))];
        descent.Descend(starts[..1]);
        Array.ForEach([.. starts.Skip(1).Chunk(ParallelDescents)], descent.Descend);
        HashSet<Schedule> tried = [];
        for (int idle = 0; idle < mostIdleRounds && !descent.IsOutOfWork; idle++)
        {
            // A reshaped schedule often wins only once its sites are sized again, so the near misses get that chance.
            Schedule best = Rough.Ranked.First();
            IEnumerable<Schedule> misses = problem.Steps(best, reshape: true)
                .Where(step => Rough.Knows(step) && Rough[step] is not null)
                .OrderBy(step => Rough[step]!.Score).Where(tried.Add).Take(ParallelDescents / 2);
            Schedule[] perturbed = [.. misses, .. Enumerable.Range(0, ParallelDescents / 2).Select(_ => Perturbed(best))];
            Rough.Examine(perturbed.Select(next => (best, next)));
            descent.Descend(perturbed);
            idle = Rough.Ranked.First().Equals(best) ? idle : -1;
        }
    }

    private Schedule Perturbed(Schedule at)
    {
        for (int moves = _random.Next(2, 5); moves > 0; moves--)
        {
            Schedule[] steps = [.. problem.Steps(at, reshape: moves != 3)];
            at = steps.Length > 0 ? steps[_random.Next(steps.Length)] : at;
        }

        return at;
    }
}
