using Layby.Domain.Plans;
using Layby.Formatting;

namespace Layby.Reports.Content;

/// <summary>What the panels show: a result, perhaps on one of its day types, and perhaps beside another.</summary>
internal sealed record PlanView(Scenario Scenario, Result Year)
{
    /// <summary>The one day type to show; left out, the mean day and each type in turn.</summary>
    public string? DayType { get; init; }

    /// <summary>A plan to compare with, in place of the baseline.</summary>
    public Result? Pinned { get; init; }

    /// <summary>The sites that the search was not free to change.</summary>
    public IReadOnlyCollection<string> Locked { get; init; } = [];

    public Result Shown => OnDay(Year);

    /// <summary>The proportional solver's plan is the baseline, and there is no point in setting it beside itself.</summary>
    public Result? Baseline => Year.Search?.Solver == Solver.Proportional ? null : Year.Baseline;

    public Result? Other => (Pinned ?? Baseline) is { } other ? OnDay(other) : null;

    public string OtherName => Pinned is null ? "Baseline" : "Pinned plan";

    public IReadOnlyList<Result> Days => DayType is null ? Year.DayTypes ?? [Year] : [Shown];

    public static string DayName(Result day) =>
        day.DayType is null ? "Every day" : $"{day.DayType} ({NumberText.AsGiven(day.PerYear ?? 0)} a year)";

    public SiteView[] Sites(Result day) =>
        [.. Scenario.Sites.Select((site, i) => new SiteView(site, Year.Plan[i], day.Sites[i], day.DayType))];

    private Result OnDay(Result year) => year.DayTypes?.FirstOrDefault(day => day.DayType == DayType) ?? year;
}

/// <summary>A site, its equipment, and how it fares on one day type or on the mean day.</summary>
internal sealed record SiteView(Site Site, SitePlan Plan, SiteResult Result, string? DayType)
{
    public string Name => Wording.Name(Site);

    public int Kept => Math.Min(Site.Existing, Plan.Fixed);

    public int Added => Plan.Fixed - Kept;

    public int Mobile => Plan.MobileOn(DayType);

    public int Units => Plan.Fixed + Mobile;

    /// <summary>A site with no unit of its own may still be visited by its cluster's.</summary>
    public bool IsOpen => Units > 0 || Result.Sessions > 0;

    public double? GridKw => SitePower.Of(Site, Plan).CapKw;

    public string Count => Mobile > 0 ? $"{Plan.Fixed}+{Mobile}" : $"{Plan.Fixed}";

    public string Equipment => !IsOpen ? "no chargers"
        : Wording.Count(Plan.Fixed, "fixed charger") + (Mobile > 0 ? $", {Wording.Count(Mobile, "mobile unit")}" : "");

    public string Description =>
        $"{Name}: {Equipment}" + (IsOpen ? $"; mean wait {NumberText.Fixed(Result.MeanWaitMin, 1)} min" : "");

    /// <summary>Little's law: the hours that an hour's arrivals spend waiting are the mean length of its queue.</summary>
    public double[] HourlyQueue => [.. Result.HourlySessions.Zip(Result.HourlyWaitMin, (cars, minutes) => cars * minutes / 60)];
}
