using Layby.Domain.Plans;
using Layby.Evaluation.Costs;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;
using Layby.Search;
using Layby.Studies.Jobs;
using Layby.Validation;

namespace Layby.Studies.JointPlanning;

/// <summary>One stage of building.</summary>
/// <param name="Label">What messages call it.</param>
/// <param name="Input">Its scenario, with no budget.</param>
/// <param name="Budget">What it may invest, before anything carried over.</param>
/// <param name="PresentDays">The present value of one unit of money on each of its days.</param>
internal sealed record StageCase(string Label, JobScenario Input, double? Budget, double PresentDays);

/// <summary>One stage's accounts.</summary>
/// <param name="Inherited">What is owned, and what that has cost.</param>
/// <param name="Available">The budget, with what was carried over.</param>
/// <param name="EquipmentPerDay">Capital, upkeep, rent and stationing.</param>
internal sealed record StageAccounts(InheritedAssets Inherited, double? Available, double EquipmentPerDay)
{
    public double? Unspent => Available - Inherited.Investment;
}

/// <summary>A plan for each stage, each holding all that the one before it built, at the least discounted cost.</summary>
internal sealed class StagedProblem : IJointProblem, IDisposable
{
    private readonly IReadOnlyList<StageCase> _stages;
    private readonly bool _carryOver;
    private readonly SearchRun[] _runs;
    private readonly SearchMoves[] _moves;
    private readonly StageGrowth _growth;

    public StagedProblem(IReadOnlyList<StageCase> stages, bool carryOver)
    {
        (_stages, _carryOver, Cases) = (stages, carryOver, [.. stages.Select(stage => (stage.Label, stage.Input))]);
        IEnumerable<PreparedYear> years = stages.Select(stage => new PreparedYear(stage.Input.Load(), Hardware.Widest));
        _runs = [.. years.Select(year => new SearchRun(year, new(), null, default))];
        (_moves, _growth) = ([.. _runs.Select(run => new SearchMoves(run))], new StageGrowth(_runs));
    }

    public IReadOnlyList<(string Label, JobScenario Input)> Cases { get; }

    public Scenario Layout => _runs[0].Scenario;

    public Schedule Existing => new([.. _runs.Select(run => run.Designs.Least)]);

    public void Dispose() => Array.ForEach(_runs, run => run.Dispose());

    /// <param name="own">Each stage's best plan, were nothing built before it.</param>
    /// <param name="rival">A schedule to do no worse than.</param>
    /// <param name="search">The search, on this problem.</param>
    public Schedule Solve(Allocation[] own, Schedule rival, JointSearch search)
    {
        IEnumerable<Schedule?> starts =
        [
            .. own.Select((_, stage) => _growth.Around(own, stage)),
            _growth.InProportion(own, own.Length - 1, own[^1], [.. Enumerable.Range(0, own[0].Sites)]),
        ];
        return search.Confirmed(search.Run([.. starts.OfType<Schedule>().Distinct()], Admits(rival) ? [rival] : []));
    }

    /// <summary>Whether it removes nothing, and names no equipment that a stage lacks.</summary>
    public bool Admits(Schedule schedule) => StageGrowth.Rises(schedule.Plans)
        && _runs.Zip(schedule.Plans)
            .All(stage => PlanCheck.Faults(stage.First.Scenario, PlanRows.Write(Layout, stage.Second)).Count == 0);

    /// <summary>A move in one stage, alone as far as growth allows, and with the other stages following it.</summary>
    public IEnumerable<Schedule> Steps(Schedule at, bool reshape) =>
        from stage in Enumerable.Range(0, _stages.Count)
        from site in _moves[stage].Sites
        from plan in _moves[stage].Around(at.Plans[stage], site, reshape)
        let alone = _growth.Around([.. at.Plans[..stage], plan, .. at.Plans[(stage + 1)..]], stage)
        from next in new[] { alone, _growth.InProportion(at.Plans, stage, plan, [.. plan.Differences(at.Plans[stage])]) }
        where next is not null && !next.Equals(at)
        select next;

    public ScheduleScore ScoreOf(Schedule schedule, PlanScore[] scores, EvaluationLevel level)
    {
        StageAccounts[] accounts = Accounts(schedule.Plans);

        // A charger that meets one stage's limit is paid for in all the later ones, so the penalty counts for every day.
        return new ScheduleScore(
            [accounts.Select((stage, i) => _stages[i].PresentDays * (stage.EquipmentPerDay + scores[i].Running)).Sum()],
            [
                .. accounts.Select(stage =>
                    stage.Available is double money ? StageMoney.Over(stage.Inherited.Investment, money) : 0),
                scores.Sum(score => score.OutOfBounds),
            ],
            scores.Sum(score => score.Shortfall),
            scores.Sum(score => score.Penalty) * _stages.Sum(stage => stage.PresentDays));
    }

    /// <summary>For the first stages, or all. Each purchase keeps the annuity of the year in which it was made.</summary>
    public StageAccounts[] Accounts(IReadOnlyList<Allocation> plans)
    {
        List<StageAccounts> accounts = [];
        foreach ((int stage, Allocation plan) in plans.Index())
        {
            EquipmentCosts prices = _runs[stage].Costs;
            Allocation before = stage > 0 ? plans[stage - 1] : _runs[0].Designs.Least;
            InheritedAssets held = stage > 0 ? accounts[^1].Inherited : new InheritedAssets(0, 0, 0);
            double built = prices.StationaryInvestment(plan) - prices.StationaryInvestment(before);
            double? available = Available(stage, accounts);

            // Units that could be rented instead are bought only while the money lasts.
            MobileUnit? unit = _runs[stage].Scenario.Mobile;
            int bought = Math.Max(0, prices.OwnedUnits(plan) - held.OwnedUnits);
            while (bought > 0 && unit!.RentPerDay is not null && built + (bought * unit.Price) > available)
            {
                bought--;
            }

            double capital = held.CapitalPerDay + prices.StationaryCapitalPerDay(plan) - prices.StationaryCapitalPerDay(before)
                + prices.Fleet.CapitalPerDay(bought);
            held = new InheritedAssets(held.OwnedUnits + bought, capital, built + (bought * (unit?.Price ?? 0)));
            accounts.Add(new StageAccounts(held, available, prices.MeanPerDay(plan, held)));
        }

        return [.. accounts];
    }

    /// <summary>A stage with no budget leaves nothing to carry over.</summary>
    public double? Available(int stage, IReadOnlyList<StageAccounts> accounts) => _stages[stage].Budget
        + (_carryOver && stage > 0 ? Math.Max(0, accounts[stage - 1].Unspent ?? 0) : 0);
}
