using Layby.Files;
using Layby.Studies.Jobs;
using Layby.Studies.Results;

namespace Layby.Studies.Procedures;

/// <summary>Lets jobs take up better plans than their own searches found.</summary>
internal sealed class PlanSharing(JobScheduler scheduler, int? simulationSeed)
{
    private readonly Dictionary<string, int> _numbers = [];
    private readonly List<IReadOnlyList<SitePlan>> _plans = [];
    private readonly Dictionary<string, Holder> _holders = [];

    /// <summary>The job's best plan so far.</summary>
    public IReadOnlyList<SitePlan> Best(PlanningJob job) => _plans[HolderOf(job).Best];

    /// <summary>Evaluates each plan in its job's scenario, unless that has been done. Returns whether any was taken up.</summary>
    public bool Offer(IEnumerable<(PlanningJob To, IEnumerable<IReadOnlyList<SitePlan>> Plans)> offers)
    {
        List<(Holder Holder, int[] Plans, Job Job)> asked = [];
        foreach ((PlanningJob to, IEnumerable<IReadOnlyList<SitePlan>> offered) in offers)
        {
            Holder holder = HolderOf(to);
            if (offered.Select(Number).Where(holder.Tried.Add).ToArray() is [_, ..] fresh)
            {
                int[] plans = holder.Score is null ? [holder.Best, .. fresh] : fresh;
                ScoreRequest request = new(EvaluationLevel.Final, [new PlanVariants([], [.. plans.Select(plan => _plans[plan])])]);
                asked.Add((holder, plans, new Job(to.Label, to.Job!.Input, request)));
            }
        }

        IReadOnlyDictionary<string, JobFailure> failures = scheduler.Do("Sharing plans", asked.Select(ask => ask.Job));
        bool taken = false;
        foreach ((Holder holder, int[] plans, Job job) in asked.Where(ask => !failures.ContainsKey(ask.Job.Name)))
        {
            foreach ((int plan, PlanScore? score) in plans.Zip(scheduler.Answer<PlanScores>(job).Scores))
            {
                if (score is not null && (holder.Score is null || score.Rank().CompareTo(holder.Score.Rank()) < 0))
                {
                    (taken, holder.Best, holder.Score) = (taken || plan != holder.Best, plan, score);
                }
            }
        }

        return taken;
    }

    /// <summary>Makes each job's result.json that of its best plan, unless the simulation shows its own to be better.</summary>
    public void Publish(IEnumerable<PlanningJob> jobs)
    {
        (PlanningJob Planned, Job? Better)[] all =
        [
            .. jobs.Select(job => (job, HolderOf(job).Best == Number(job.Summary!.Plan)
                ? null
                : new Job(job.Label, job.Job!.Input, new EvaluateRequest(Best(job), simulationSeed, Margins: true)))),
        ];
        scheduler.Do("Evaluating shared plans", all.Select(job => job.Better).OfType<Job>());
        foreach ((PlanningJob planned, Job? better) in all)
        {
            string? json = better is null ? null : scheduler.Folder.Read(better);
            json = json is not null && ResultSummary.Of(json).Rank.CompareTo(planned.Summary!.Rank) <= 0 ? json : null;
            scheduler.Folder.Show(
                planned.Job!, json is null ? null : PlanningJob.WithPlan(scheduler.Folder.Read(planned.Job!)!, json));
            (planned.Summary, planned.Shared) = json is null ? (planned.Summary, false) : (ResultSummary.Of(json), true);
        }
    }

    /// <summary>By the job's name, since two cases may come to the same scenario, and so share one folder.</summary>
    private Holder HolderOf(PlanningJob job)
    {
        if (!_holders.TryGetValue(job.Job!.Name, out Holder? holder))
        {
            _holders[job.Job.Name] = holder = new Holder { Best = Number(job.Summary!.Plan) };
            holder.Tried.Add(holder.Best);
        }

        return holder;
    }

    private int Number(IReadOnlyList<SitePlan> plan)
    {
        string key = PlanFile.ToCsv(plan);
        if (_numbers.TryAdd(key, _plans.Count))
        {
            _plans.Add(plan);
        }

        return _numbers[key];
    }

    private sealed class Holder
    {
        public HashSet<int> Tried { get; } = [];

        public int Best { get; set; }

        public PlanScore? Score { get; set; }
    }
}
