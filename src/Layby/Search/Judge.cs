using Layby.Costs;
using Layby.Equilibrium;

namespace Layby.Search;

/// <summary>Evaluates plans with one level of care, solves no part twice, and keeps the best plans that it has seen.</summary>
internal sealed class Judge(SearchRun run, Care care)
{
    private const int Kept = 24;

    private readonly Dictionary<(int Part, Allocation Plan), Verdict> _known = [];
    private readonly List<Trial> _leaders = [];

    public Care Care => care;

    /// <summary>The best plans so far, best first.</summary>
    public IReadOnlyList<Trial> Leaders => _leaders;

    public Trial Evaluate(Allocation plan, Trial? like = null) => Evaluate([plan], like)[0];

    /// <param name="plans">The plans.</param>
    /// <param name="like">A like plan, whose equilibrium is a good start.</param>
    /// <param name="count">False where the caller counts plans itself.</param>
    public Trial[] Evaluate(IReadOnlyList<Allocation> plans, Trial? like, bool count = true)
    {
        Part[] parts = run.Model.Parts;
        (int Part, Allocation Plan)[][] keys = [.. plans.Select(plan => parts.Select((part, i) => (i, plan.Only(part.Sites))).ToArray())];
        ((int Part, Allocation Plan) Key, Allocation Whole)[] jobs =
        [
            .. keys.SelectMany((ofPlan, i) => ofPlan.Select(key => (Key: key, plans[i])))
                .Where(job => !_known.ContainsKey(job.Key)).DistinctBy(job => job.Key),
        ];
        (PartOutcome Outcome, Verdict Verdict)[] solved = run.Map(jobs, job =>
        {
            PartOutcome outcome = run.Evaluator.Solve(parts[job.Key.Part], job.Whole, care, like?.Parts[job.Key.Part], run.Cancellation);
            return (outcome, Sum(outcome));
        });
        Dictionary<(int, Allocation), PartOutcome?> fresh = [];
        foreach ((int i, Part part) in like is null ? [] : parts.Index())
        {
            fresh[(i, like!.Plan.Only(part.Sites))] = like.Parts[i];
        }

        for (int i = 0; i < jobs.Length; i++)
        {
            (fresh[jobs[i].Key], _known[jobs[i].Key]) = solved[i];
            run.Work += solved[i].Outcome.Work;
        }

        Trial[] trials = [.. plans.Select((plan, i) => Assemble(plan, keys[i], fresh))];
        run.Count(count ? plans : []);
        Array.ForEach(trials, Rank);
        if (_leaders.Count > 0)
        {
            run.Report(_leaders[0]);
        }

        return trials;
    }

    /// <summary>The same trial, with any outcome that memory has dropped filled in from a like one, as a start for others.</summary>
    public static Trial Warm(Trial trial, Trial like) =>
        trial with { Parts = [.. trial.Parts.Select((part, i) => part ?? like.Parts[i])] };

    private Verdict Sum(PartOutcome outcome)
    {
        Shortfall shortfall = default;
        foreach (SiteOutcome site in outcome.Sites)
        {
            shortfall = shortfall.Plus(run.Limits.Shortfall(site, run.Model.Day.NeedCharge));
        }

        // A result that has not converged is no ground for choosing a plan.
        Agreement agreement = outcome.Agreement;
        double doubt = agreement.Gap > care.Gap ? Math.Min(1, agreement.Gap) : 0;
        return new Verdict(run.Ledger.Running(outcome).Total * (1 + doubt), outcome.Trips.Failed, shortfall);
    }

    private Trial Assemble(Allocation plan, (int, Allocation)[] keys, Dictionary<(int, Allocation), PartOutcome?> fresh)
    {
        Verdict[] verdicts = [.. keys.Select(key => _known[key])];
        Shortfall shortfall = verdicts.Aggregate(
            run.Limits.Shortfall(verdicts.Sum(verdict => verdict.Failed), run.Model.Day.NeedCharge), (sum, v) => sum.Plus(v.Shortfall));
        double cost = run.Ledger.Cost(plan, run.Model.Day.Through, []).Total + verdicts.Sum(verdict => verdict.Cost);
        double investment = run.Ledger.Investment(plan);
        return new Trial(plan, cost, investment, run.Limits.Affords(investment), shortfall, [.. keys.Select(fresh.GetValueOrDefault)]);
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

    private readonly record struct Verdict(double Cost, double Failed, Shortfall Shortfall);
}
