using System.Collections.Immutable;
using Layby.Files;
using Layby.Reports.Content;
using Layby.Validation;

namespace Layby.Reports.Workbench;

/// <summary>What the workbench is busy with.</summary>
internal enum WorkbenchTask
{
    None,
    Evaluating,
    Optimising,
    Simulating,
}

/// <summary>The whole state of the workbench at one moment. Each change makes a new one.</summary>
/// <param name="Source">The files, as last read without error.</param>
/// <param name="Scenario">Their scenario, with the page's budget and EV share.</param>
internal sealed record WorkbenchState(LoadedScenario Source, Scenario Scenario)
{
    /// <summary>A row for each site; empty until there is a first plan.</summary>
    public IReadOnlyList<SitePlan> Plan { get; init; } = [];

    public ImmutableHashSet<string> Locked { get; init; } = [];

    public string? DayType { get; init; }

    /// <summary>The last finished result, which stays on show while the next is worked out.</summary>
    public PlanView? Latest { get; init; }

    /// <summary>Whether that result is of this plan and this scenario.</summary>
    public bool IsCurrent { get; init; }

    public PlanView? Pinned { get; init; }

    public WorkbenchTask Work { get; init; }

    public string Status { get; init; } = "";

    /// <summary>Why the files cannot be read as they now stand.</summary>
    public IReadOnlyList<Fault> FileErrors { get; init; } = [];

    public long Revision { get; init; }

    /// <summary>The revision at which <see cref="View"/> last changed.</summary>
    public long Drawn { get; init; }

    public PlanView? View => Latest is null ? null : Latest with
    {
        DayType = Latest.Scenario.Days.Any(day => day.Id == DayType) ? DayType : null,
        Pinned = Pinned is not null && AreAlike(Pinned.Scenario, Latest.Scenario) ? Pinned.Year : null,
    };

    /// <exception cref="InputException">The value cannot be used.</exception>
    public WorkbenchState WithScenario(double? budget, double evShare)
    {
        Scenario changed = Changed(Scenario, budget, evShare);
        return ScenarioCheck.Faults(changed) is [_, ..] errors
            ? throw new InputException(errors)
            : this with { Scenario = changed };
    }

    /// <exception cref="InputException">The plan would not fit the scenario.</exception>
    public WorkbenchState WithPlan(IReadOnlyList<SitePlan> plan) =>
        PlanCheck.Faults(Scenario, plan) is [_, ..] errors ? throw new InputException(errors) : this with { Plan = plan };

    /// <summary>On the day type on show or, with the whole year on show, on every day.</summary>
    public SitePlan WithMobile(SitePlan row, int units)
    {
        Dictionary<string, int> byDay = Scenario.Days.ToDictionary(
            day => day.Id,
            day => day.Id == DayType ? units : row.MobileOn(day.Id));
        return DayType is null
            ? row with { Mobile = units, MobileByDay = null }
            : row with { Mobile = byDay.Values.Max(), MobileByDay = byDay };
    }

    /// <summary>Keeps what still fits of the work in the page. A value changed in the files wins over the page's.</summary>
    public WorkbenchState Reloaded(LoadedScenario source)
    {
        (Scenario before, Scenario now) = (Source.Scenario, source.Scenario);
        Dictionary<string, SitePlan> rows = Plan.ToDictionary(row => row.Site);
        SitePlan Carried(Site site)
        {
            SitePlan row = rows.GetValueOrDefault(site.Id) ?? new SitePlan(site.Id, 0);
            return row with
            {
                Fixed = Math.Max(row.Fixed, site.Existing),
                Mobile = now.Mobile is null ? 0 : row.Mobile,
                MobileByDay = now.Mobile is null ? null
                    : row.MobileByDay?.Where(own => now.Days.Any(day => day.Id == own.Key)).ToDictionary(),
            };
        }

        SitePlan[] plan = [.. now.Sites.Select(Carried)];
        return this with
        {
            Source = source,
            Scenario = Changed(
                now,
                (before.Limits.Budget == now.Limits.Budget ? Scenario : now).Limits.Budget,
                (before.Demand.EvShare == now.Demand.EvShare ? Scenario : now).Demand.EvShare),
            Plan = Plan.Count > 0 && PlanCheck.Faults(now, plan).Count == 0 ? plan : [],
            Locked = Locked.Intersect(now.Sites.Select(site => site.Id)),
            DayType = now.Days.Any(day => day.Id == DayType) ? DayType : null,
            Pinned = Pinned is not null && AreAlike(Pinned.Scenario, now) ? Pinned : null,
            FileErrors = [],
        };
    }

    private static Scenario Changed(Scenario scenario, double? budget, double evShare) =>
        scenario with { Limits = scenario.Limits with { Budget = budget }, Demand = scenario.Demand with { EvShare = evShare } };

    private static bool AreAlike(Scenario a, Scenario b) => a.Currency == b.Currency
        && a.Sites.Select(site => site.Id).SequenceEqual(b.Sites.Select(site => site.Id))
        && a.Days.Select(day => day.Id).SequenceEqual(b.Days.Select(day => day.Id));
}
