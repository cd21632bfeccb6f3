using Layby.Domain.Plans;
using Layby.Evaluation.Costs;
using Layby.Evaluation.Fleet;
using Layby.Evaluation.LimitChecks;
using Layby.Fluid.Dispatch;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;

namespace Layby.Evaluation.Results;

/// <summary>A plan solved on every day type, and the means to report it for the whole year.</summary>
internal sealed class SolvedYear
{
    private readonly PreparedYear _year;
    private readonly Allocation _plan;
    private readonly EquipmentCosts _costs;

    /// <summary>Solves a plan in full, from cold.</summary>
    public SolvedYear(PreparedYear year, Allocation plan, int? threads, CancellationToken cancellation)
        : this(year, plan, SolverAccuracy.Full(year), null, threads, cancellation)
    {
    }

    /// <summary>Solves a plan to a given accuracy, starting from a like plan's parts where there are any.</summary>
    public SolvedYear(
        PreparedYear year, Allocation plan, SolverAccuracy accuracy, PartOutcome?[]? like,
        int? threads, CancellationToken cancellation)
    {
        (_year, _plan, _costs, IsRough) = (year, plan, new EquipmentCosts(year), accuracy.Thin);
        PartOutcome Solve((int Index, (int Day, NetworkPart Part) Item) part, int? ownThreads) =>
            year.Days[part.Item.Day].DaySolver.Solve(
                part.Item.Part, plan.On(part.Item.Day), accuracy with { Waits = true }, like?[part.Index],
                ownThreads, cancellation);
        PartOutcome[] outcomes = year.Map([.. year.Parts.Index()], accuracy.Thin, threads, Solve, cancellation);
        DailyCost[] equipmentCost = _costs.ByDay(plan);
        PartOutcome[][] parts = [.. year.Days.Select((_, day) => outcomes.Where((_, i) => year.Parts[i].Day == day).ToArray())];
        double[][] perPeakKw = PerPeakKw(parts);
        Days =
        [
            .. year.Days.Select((type, day) => new SolvedDay(
                type.Model, plan.On(day), parts[day], equipmentCost[day], Array.ConvertAll(perPeakKw, site => site[day]))),
        ];
        FluidDays = [.. Days.Select(day => ResultBuilder.Build(day, threads))];
    }

    public PreparedYear Year => _year;

    public Allocation Plan => _plan;

    /// <summary>Whether it had only the rough evaluation of a search.</summary>
    public bool IsRough { get; }

    public SolvedDay[] Days { get; }

    public Result[] FluidDays { get; }

    public Result Fluid => field ??= ForYear(FluidDays);

    /// <summary>The year's result from either engine's days, with the limits on equipment and the fleet.</summary>
    public Result ForYear(Result[] days)
    {
        double investment = _costs.Investment(_plan);
        days = [.. days.Select((day, i) => Named(day, _year.Days[i]) with { Investment = investment })];
        Result mean = days.Length == 1 ? days[0] : DayMean.Of(days, [.. _year.Days.Select(day => day.Weight)]);
        Violation[] violations =
            [.. new EquipmentCheck(_year, _costs).Violations(_plan), .. days.SelectMany(day => day.Violations)];
        return mean with
        {
            DayType = null,
            PerYear = null,
            DaysPerYear = Day.PerYear,
            Plan = PlanRows.Write(_year.Scenario, _plan),
            Feasible = violations.Length == 0,
            Violations = violations,
            Fleet = Fleet(days),
            DayTypes = _year.Scenario.Days.Count > 0 ? days : null,
        };
    }

    /// <summary>The simulation starts from the fluid model's equilibrium.</summary>
    public Result Simulate(int day, EvaluationOptions options, CancellationToken cancellation) =>
        new DaySimulator(Days[day], day, FluidDays[day], options, cancellation).Result;

    public Result[] Simulate(EvaluationOptions options, CancellationToken cancellation) =>
    [
        .. Days.Select((_, day) =>
            Simulate(day, options with { Deadline = options.Deadline.Share(Days.Length - day) }, cancellation)),
    ];

    private static Result Named(Result day, WeightedDay of) => of.Type is not { } type ? day : day with
    {
        DayType = type.Id,
        PerYear = type.PerYear,
        DaysPerYear = of.DaysPerYear,
        Violations =
        [
            .. day.Violations.Select(broken => broken with { DayType = type.Id, Message = $"{type.Id}: {broken.Message}" }),
        ],
    };

    /// <summary>By site, then by day type. The simulation bills the same months, since its own peaks rank by chance.</summary>
    private double[][] PerPeakKw(PartOutcome[][] days)
    {
        DemandCharge charge = new(_year);
        Dictionary<int, double>[] peakKw =
        [
            .. days.Select(parts => parts.SelectMany(part => part.Sites)
                .ToDictionary(site => site.Site, site => site.Totals.PeakKw)),
        ];
        return
        [
            .. Enumerable.Range(0, _plan.Sites)
                .Select(site => charge.PerKw(Array.ConvertAll(peakKw, day => day.GetValueOrDefault(site)))),
        ];
    }

    private FleetResult? Fleet(Result[] days)
    {
        (int owned, FleetNeed need) = (_costs.OwnedUnits(_plan), new(_plan, _year));
        FleetStationing stationing = new(_plan, owned, _year);
        return need.Units.Length + owned == 0 ? null : new FleetResult
        {
            Owned = owned,
            Rented = Enumerable.Range(0, days.Length).Max(day => need.Rented(day, owned)),
            Postings = [.. days.SelectMany((result, day) => Postings(stationing, day, result))],
        };
    }

    private IEnumerable<Posting> Postings(FleetStationing stationing, int day, Result result)
    {
        ILookup<int, UnitSchedule> moving = Days[day].Parts.SelectMany(part => part.Schedules).ToLookup(unit => unit.Home);
        (int Unit, UnitSchedule Schedule)[] units =
        [
            .. stationing.On(day).GroupBy(unit => unit.Site).SelectMany(site =>
                site.Select((unit, i) => (unit.Unit, moving[site.Key].ElementAtOrDefault(i) ?? UnitSchedule.AtHome(site.Key)))),
        ];
        Dictionary<int, double[]> Empty() =>
            Enumerable.Range(0, _plan.Sites).ToDictionary(site => site, _ => new double[Day.Hours]);
        Dictionary<int, double[]> present = Empty();
        Array.ForEach(units, unit => unit.Schedule.AddTo(present, 1));
        IEnumerable<(int, UnitStay)> stays =
            from unit in units orderby unit.Unit from stay in unit.Schedule.Stays select (unit.Unit, stay);
        foreach ((int unit, UnitStay stay) in stays)
        {
            Dictionary<int, double[]> own = new() { [stay.Site] = new double[Day.Hours] };
            new UnitSchedule(stay.Site, [stay], 0).AddTo(own, 1);
            IReadOnlyList<double>? working = result.Sites[stay.Site].HourlyMobileWorking;
            yield return new Posting
            {
                Unit = unit + 1,
                DayType = result.DayType,
                Site = _year.Scenario.Sites[stay.Site].Id,
                FromHour = stay.FromMin / 60 % Day.Hours,
                ToHour = stay.ToMin / 60 % Day.Hours is > 0 and double hour ? hour : Day.Hours,
                WorkedHours = own[stay.Site].Select((share, h) =>
                    share > 0 ? share * (working?[h] ?? 0) / present[stay.Site][h] : 0).Sum(),
            };
        }
    }
}
