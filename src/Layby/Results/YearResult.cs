using Layby.Costs;
using Layby.Equilibrium;
using Layby.Fleet;
using Layby.Numerics;

namespace Layby.Results;

/// <summary>A plan solved on every day type, and the means to report it for the whole year.</summary>
internal sealed class YearResult
{
    private readonly Year _year;
    private readonly Allocation _plan;
    private readonly Purchases _purchases;

    public YearResult(Year year, Allocation plan, int? threads, CancellationToken cancellation)
    {
        (_year, _plan, _purchases) = (year, plan, new Purchases(year));
        Care care = Care.Full(year.Scenario);
        PartOutcome[] outcomes = Threads.Map(
            year.Parts, threads,
            part => year.Days[part.Day].Evaluator.Solve(part.Part, plan.On(part.Day), care, null, cancellation), cancellation);
        DailyCost[] standing = _purchases.ByDay(plan);
        Cases =
        [
            .. year.Days.Select((type, day) =>
                new DayCase(
                    type.Model, plan.On(day), [.. outcomes.Where((_, part) => year.Parts[part].Day == day)], standing[day])),
        ];
        FluidDays = [.. Cases.Select(ResultBuilder.Build)];
    }

    public Allocation Plan => _plan;

    public DayCase[] Cases { get; }

    public Result[] FluidDays { get; }

    public Result Fluid => Whole(FluidDays);

    /// <summary>The year's result from either engine's days, with the limits on equipment and the fleet.</summary>
    public Result Whole(Result[] days)
    {
        double investment = _purchases.Investment(_plan);
        days = [.. days.Select((day, i) => Named(day, _year.Days[i].Type) with { Investment = investment })];
        Result mean = days.Length == 1 ? days[0] : DayMean.Of(days, [.. _year.Days.Select(day => day.Weight)]);
        Violation[] violations =
            [.. new EquipmentCheck(_year, _purchases).Violations(_plan), .. days.SelectMany(day => day.Violations)];
        return mean with
        {
            DayType = null,
            PerYear = null,
            Plan = PlanRows.Write(_year.Scenario, _plan),
            Feasible = violations.Length == 0,
            Violations = violations,
            Fleet = Fleet(days),
            DayTypes = _year.Scenario.Days.Count > 0 ? days : null,
        };
    }

    /// <summary>The events engine starts from the fluid engine's equilibrium.</summary>
    public ReplayResult[] Replay(EvaluationOptions options, CancellationToken cancellation) =>
        [.. Cases.Select((day, i) => new ReplayResult(day, i, FluidDays[i], options, cancellation))];

    public Verification Verify(EvaluationOptions options, CancellationToken cancellation)
    {
        ReplayResult[] events = Replay(options, cancellation);
        IEnumerable<Disagreement> On(YearDay day, int i) =>
            from found in Comparison.Between(FluidDays[i], events[i].Result, events[i].SurelyBroken())
            select day.Type is { Id: var id } ? found with { DayType = id, Message = $"{id}: {found.Message}" } : found;
        return new Verification
        {
            Disagreements = [.. _year.Days.SelectMany(On)],
            Replay = Whole([.. events.Select(day => day.Result)]),
        };
    }

    private static Result Named(Result day, DayType? type) => type is null ? day : day with
    {
        DayType = type.Id,
        PerYear = type.PerYear,
        Violations =
        [
            .. day.Violations.Select(broken => broken with { DayType = type.Id, Message = $"{type.Id}: {broken.Message}" }),
        ],
    };

    private FleetResult? Fleet(Result[] days)
    {
        int owned = _purchases.Owned(_plan), most = Enumerable.Range(0, days.Length).Max(day => Stationing.Needed(_plan, day));
        Stationing stationing = new(_plan, owned, _year);
        return most + owned == 0 ? null : new FleetResult
        {
            Owned = owned,
            Rented = Math.Max(0, most - owned),
            Postings = [.. days.SelectMany((result, day) => Postings(stationing, day, result))],
        };
    }

    private IEnumerable<Posting> Postings(Stationing stationing, int day, Result result)
    {
        ILookup<int, UnitRota> moving = Cases[day].Parts.SelectMany(part => part.Rota).ToLookup(unit => unit.Home);
        (int Unit, UnitRota Rota)[] units =
        [
            .. stationing.On(day).GroupBy(unit => unit.Site).SelectMany(site =>
                site.Select((unit, i) => (unit.Unit, moving[site.Key].ElementAtOrDefault(i) ?? UnitRota.AtHome(site.Key)))),
        ];
        Dictionary<int, double[]> Empty() =>
            Enumerable.Range(0, _plan.Sites).ToDictionary(site => site, _ => new double[Day.Hours]);
        Dictionary<int, double[]> present = Empty();
        Array.ForEach(units, unit => unit.Rota.AddTo(present, 1));
        foreach ((int unit, Stint stint) in units.OrderBy(unit => unit.Unit).SelectMany(
            u => u.Rota.Stints.Select(stint => (u.Unit, stint))))
        {
            Dictionary<int, double[]> own = new() { [stint.Site] = new double[Day.Hours] };
            new UnitRota(stint.Site, [stint], 0).AddTo(own, 1);
            IReadOnlyList<double>? working = result.Sites[stint.Site].HourlyMobileWorking;
            yield return new Posting
            {
                Unit = unit + 1,
                DayType = result.DayType,
                Site = _year.Scenario.Sites[stint.Site].Id,
                FromHour = stint.FromMin / 60 % Day.Hours,
                ToHour = stint.ToMin / 60 % Day.Hours is > 0 and double hour ? hour : Day.Hours,
                WorkedHours = own[stint.Site].Select((share, h) =>
                    share > 0 ? share * (working?[h] ?? 0) / present[stint.Site][h] : 0).Sum(),
            };
        }
    }
}
