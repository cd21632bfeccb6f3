using Layby.Costs;
using Layby.Equilibrium;
using Layby.Results;

namespace Layby.Search;

/// <summary>Evaluates plans with one level of care, solves no part twice, and keeps the best plans that it has seen.</summary>
internal sealed class Judge(SearchRun run, Care care)
{
    private const int Kept = 24;

    private readonly Dictionary<(int Part, Allocation Plan), Verdict> _known = [];
    private readonly List<Trial> _leaders = [];

    /// <summary>The best plans so far, best first.</summary>
    public IReadOnlyList<Trial> Leaders => _leaders;

    /// <summary>Whether some evaluation was far from converging, so that nothing is proven by having tried them all.</summary>
    public bool Doubted { get; private set; }

    /// <summary>
    /// The same trial, with any outcome that memory has dropped filled in from a like one, as a start for others.
    /// </summary>
    public static Trial Warm(Trial trial, Trial like) =>
        trial with { Parts = [.. trial.Parts.Select((part, i) => part ?? like.Parts[i])] };

    public Trial Evaluate(Allocation plan, Trial? like = null) => Evaluate([plan], like)[0];

    /// <param name="plans">The plans.</param>
    /// <param name="like">A like plan, whose equilibrium is a good start.</param>
    /// <param name="count">False where the caller counts plans itself.</param>
    public Trial[] Evaluate(IReadOnlyList<Allocation> plans, Trial? like, bool count = true)
    {
        Trial[] trials = Measure(plans, like);
        run.Count(count ? plans : []);
        Array.ForEach(trials, Rank);
        if (_leaders.Count > 0)
        {
            run.Report(_leaders[0]);
        }

        return trials;
    }

    /// <summary>Takes in a plan that has been solved elsewhere.</summary>
    public Trial Adopt(YearResult solved)
    {
        (int, Allocation)[] keys = Keys(solved.Plan);
        Dictionary<(int, Allocation), PartOutcome?> parts = [];
        foreach ((int i, PartOutcome outcome) in solved.Cases.SelectMany(day => day.Parts).Index())
        {
            (parts[keys[i]], _known[keys[i]]) = (outcome, Sum(i, outcome));
        }

        Trial trial = Assemble(solved.Plan, keys, parts);
        Rank(trial);
        return trial;
    }

    /// <summary>Evaluates plans that are not candidates, and so may break any limit.</summary>
    public Trial[] Measure(IReadOnlyList<Allocation> plans, Trial? like)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        (int Part, Allocation Plan)[][] keys = [.. plans.Select(Keys)];
        ((int Part, Allocation Plan) Key, Allocation Whole)[] jobs =
        [
            .. keys.SelectMany((ofPlan, i) => ofPlan.Select(key => (Key: key, plans[i])))
                .Where(job => !_known.ContainsKey(job.Key)).DistinctBy(job => job.Key)

                // The dearest first, so that the threads end together.
                .OrderByDescending(job => like?.Parts[job.Key.Part]?.Work),
        ];
        (PartOutcome Outcome, Verdict Verdict)[] solved = run.Map(jobs, job => Solve(job.Key.Part, job.Whole, like));
        Dictionary<(int, Allocation), PartOutcome?> fresh = like is null ? [] : Keys(like.Plan).Zip(like.Parts).ToDictionary();
        for (int i = 0; i < jobs.Length; i++)
        {
            (fresh[jobs[i].Key], _known[jobs[i].Key]) = solved[i];
            run.Work += solved[i].Outcome.Work;
        }

        return [.. plans.Select((plan, i) => Assemble(plan, keys[i], fresh))];
    }

    private (int, Allocation)[] Keys(Allocation plan) =>
        [.. run.Year.Parts.Select((part, i) => (i, plan.Only(part.Part.Sites, part.Day)))];

    private (PartOutcome, Verdict) Solve(int index, Allocation plan, Trial? like)
    {
        (int day, Part part) = run.Year.Parts[index];
        PartOutcome outcome = run.Year.Days[day].Evaluator.Solve(part, plan.On(day), care, like?.Parts[index], run.Cancellation);
        return (outcome, Sum(index, outcome));
    }

    private Verdict Sum(int index, PartOutcome outcome)
    {
        Model model = run.Year.Days[run.Year.Parts[index].Day].Model;
        Service service = new(outcome.Sites.Sum(site => site.Tally.Sessions),
            outcome.Sites.Sum(site => site.Tally.WaitedMin), outcome.Trips.Failed);
        bool coarse = care.Steps < Care.Full(run.Scenario).Steps;
        Shortfall shortfall = outcome.Sites.Aggregate(
            default(Shortfall), (sum, site) => sum.Plus(model.Limits.Shortfall(site, coarse)));

        // A result that has not converged is no ground for choosing a plan.
        double doubt = outcome.Agreement.Gap > care.Gap ? Math.Min(1, outcome.Agreement.Gap) : 0;
        if (doubt > 10 * care.Gap)
        {
            Doubted = true;
        }

        return new Verdict(model.Ledger.Running(outcome).Total * (1 + doubt), service, shortfall);
    }

    private Trial Assemble(Allocation plan, (int, Allocation)[] keys, Dictionary<(int, Allocation), PartOutcome?> fresh)
    {
        YearDay[] days = run.Year.Days;
        double cost = run.Purchases.MeanPerDay(plan), investment = run.Purchases.Investment(plan);
        double[] failed = new double[days.Length];
        Service service = default;
        Shortfall shortfall = run.Limits.Shortfall(plan);
        for (int part = 0; part < keys.Length; part++)
        {
            (Verdict verdict, int day) = (_known[keys[part]], run.Year.Parts[part].Day);
            (cost, shortfall) = (cost + (days[day].Weight * verdict.Cost), shortfall.Plus(verdict.Shortfall));
            (failed[day], service) = (failed[day] + verdict.Service.Failed, service.Plus(verdict.Service, days[day].Weight));
        }

        foreach ((int day, YearDay type) in days.Index())
        {
            cost += type.Weight * type.Model.Ledger.OfTrips(type.Model.Day.Through).Total;
            shortfall = shortfall.Plus(type.Model.Limits.Shortfall(failed[day]));
        }

        return new Trial(
            plan, cost, investment, run.Limits.Affords(investment), shortfall, [.. keys.Select(fresh.GetValueOrDefault)])
        {
            Service = service,
        };
    }

    private void Rank(Trial trial)
    {
        int place = _leaders.FindIndex(leader => trial.Rank.CompareTo(leader.Rank) < 0);
        if ((place >= 0 || _leaders.Count < Kept) && !_leaders.Exists(leader => leader.Plan.Equals(trial.Plan)))
        {
            _leaders.Insert(place < 0 ? _leaders.Count : place, trial);
            _leaders.RemoveRange(Math.Min(Kept, _leaders.Count), Math.Max(0, _leaders.Count - Kept));
        }
    }

    private readonly record struct Verdict(double Cost, Service Service, Shortfall Shortfall);
}
