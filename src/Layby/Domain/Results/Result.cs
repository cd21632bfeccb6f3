using Layby.Domain.Results;
using Layby.Numerics;
using static Layby.Domain.Results.FigureAttribute;

namespace Layby;

/// <summary>A plan, with what it costs and how it serves drivers. Counts are per day.</summary>
public sealed record Result
{
    internal Result() { }

    /// <summary>The answer in words, with all that qualifies it; null in a result that is part of another.</summary>
    public string? Verdict { get; internal init; }

    /// <summary>The clauses of the verdict that say what meeting the limits does not rule out, such as trips that fail.</summary>
    public IReadOnlyList<string>? Caveats { get; internal init; }

    /// <summary>The scenario's warnings, and then this result's; null in a result that is part of another.</summary>
    public IReadOnlyList<string>? Warnings => Verdict is null ? null : [.. InputWarnings, .. OwnWarnings];

    /// <summary>In one of <see cref="DayTypes"/>: which it is.</summary>
    public string? DayType { get; internal init; }

    /// <summary>In one of <see cref="DayTypes"/>: how many such days a year has.</summary>
    public double? PerYear { get; internal init; }

    /// <summary>The engine that gave these figures.</summary>
    public Engine Engine { get; internal init; }

    /// <summary>The days that the simulation simulated.</summary>
    public int? Days { get; internal init; }

    /// <summary>The seed of those days.</summary>
    public int? Seed { get; internal init; }

    /// <summary>The equipment at every site, in the scenario's order.</summary>
    public IReadOnlyList<SitePlan> Plan { get; internal init; } = [];

    /// <summary>Whether the plan meets every limit, and no simulation clearly breaks one.</summary>
    public bool Feasible { get; internal init; }

    /// <summary>The limits that it breaks.</summary>
    public IReadOnlyList<Violation> Violations { get; internal init; } = [];

    /// <summary>The price of all new equipment.</summary>
    [Figure("Investment", Money, DayAverage.None, Decimals = 0, IsCertain = true)]
    public double Investment { get; internal init; }

    /// <summary>The cost to operator and drivers.</summary>
    public DailyCost CostPerDay { get; internal init; } = new();

    /// <summary>The total over a year: 365 mean days, or all the days of one day type.</summary>
    [Figure("Total cost", $"{Money} a year", DayAverage.None, Decimals = 0)]
    public double CostPerYear => CostPerDay.Total * DaysPerYear;

    /// <summary>What becomes of the EV trips.</summary>
    public TripCounts Trips { get; internal init; } = new();

    /// <summary>Charges given.</summary>
    [SiteFigure]
    public double Sessions { get; internal init; }

    /// <summary>Arrivals that found a site full.</summary>
    [SiteFigure]
    public double TurnedAway { get; internal init; }

    /// <summary>The mean wait of admitted drivers.</summary>
    [SiteFigure]
    public double MeanWaitMin { get; internal init; }

    /// <summary>The wait that 95 % of admitted drivers keep within.</summary>
    [SiteFigure]
    public double P95WaitMin { get; internal init; }

    /// <summary>The share of admitted drivers who wait more than 15 minutes.</summary>
    [SiteFigure]
    public double Over15MinShare { get; internal init; }

    /// <summary>The share who wait longer than <see cref="WaitLimit.Minutes"/>; null with no such limit.</summary>
    [SiteFigure]
    public double? OverLimitShare { get; internal init; }

    /// <summary>
    /// From the simulation, given two days or more: intervals by the JSON name of each figure, such as <c>mean_wait_min</c>.
    /// </summary>
    public IReadOnlyDictionary<string, Interval>? Intervals { get; internal init; }

    /// <summary>Each site, in the scenario's order.</summary>
    public IReadOnlyList<SiteResult> Sites { get; internal init; } = [];

    /// <summary>The mobile units; null where the plan has none.</summary>
    public FleetResult? Fleet { get; internal init; }

    /// <summary>Each day type by itself, where the scenario has them. The other figures here are their mean.</summary>
    public IReadOnlyList<Result>? DayTypes { get; internal init; }

    /// <summary>The trips that no plan can serve, most first.</summary>
    public IReadOnlyList<UnservableTrips> Unservable { get; internal init; } = [];

    /// <summary>Congestion on the road.</summary>
    public RoadResult Road { get; internal init; } = new();

    /// <summary>How closely drivers' choices and the queues agree.</summary>
    public Convergence Equilibrium { get; internal init; } = new();

    /// <summary>How the plan was found; null for a plan that was given.</summary>
    public SearchSummary? Search { get; internal init; }

    /// <summary>
    /// What one charger more or fewer would do at each site; from a search that ran its course, or from <see
    /// cref="Planner.Explain"/>.
    /// </summary>
    public IReadOnlyList<SiteMargins>? Margins { get; internal init; }

    /// <summary>The simulation of the plan, where <see cref="Planner.Verify"/> has made one.</summary>
    public Verification? Verification { get; internal init; }

    /// <summary>The baseline that a found plan is set beside.</summary>
    public Result? Baseline { get; internal init; }

    internal IReadOnlyList<string> InputWarnings { get; init; } = [];

    /// <summary>The warnings about this result.</summary>
    internal IReadOnlyList<string> OwnWarnings { get; init; } = [];

    /// <summary>Whether it is within the limits, with no warning of its own and no simulation that fails to confirm it.</summary>
    internal bool IsUnqualified => Feasible && OwnWarnings.Count == 0 && Verification?.Confirmed != false;

    /// <summary>Each gap once, on the day type on which it stops most trips.</summary>
    internal IReadOnlyList<UnservableTrips> WorstUnservable => DayTypes is null
        ? Unservable
        : UnservableTrips.Worst(DayTypes.Select(day => (day.DayType, day.Unservable.AsEnumerable())));

    /// <summary>The days of a 365-day year that these figures stand for.</summary>
    internal double DaysPerYear { get; init; } = Day.PerYear;
}
