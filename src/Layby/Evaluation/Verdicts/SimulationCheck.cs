using System.Diagnostics;
using Layby.Evaluation.LimitChecks;
using Layby.Evaluation.Results;
using Layby.Formatting;

namespace Layby.Evaluation.Verdicts;

/// <summary>A limit's figure on one day type, from both engines.</summary>
internal sealed record LimitInBothEngines(int Day, LimitFigure Fluid, LimitFigure Simulated);

/// <summary>Simulates a plan, for longer where sampling error leaves the answer open, and confirms it or not.</summary>
internal sealed class SimulationCheck
{
    /// <summary>To be confirmed, the fluid cost must be this near to all of the simulation's interval.</summary>
    public const double MostCostShare = 0.05;

    // Each lengthening halves the intervals. Heavy traffic is lengthened once, and light traffic twice.
    private const int Longer = 4, MostLengthenings = 2;
    private const double MostCars = 6e6;

    private readonly bool _daysGiven;

    public SimulationCheck(SolvedYear solved, EvaluationOptions options, CancellationToken cancellation)
    {
        (Solved, _daysGiven) = (solved, options.Days is not null);
        long start = Stopwatch.GetTimestamp();
        Days = solved.Simulate(options, cancellation);
        Whole = solved.ForYear(Days);
        bool HasTime() => options.Deadline.SecondsLeft > (Longer + 1) * Stopwatch.GetElapsedTime(start).TotalSeconds;
        for (int round = 0; round < MostLengthenings && !_daysGiven && HasTime() && Open(round) is [_, ..] open; round++)
        {
            foreach (int day in open)
            {
                Days[day] = solved.Simulate(day, options with { Days = Longer * Days[day].Days }, cancellation);
            }

            Whole = solved.ForYear(Days);
        }
    }

    public SolvedYear Solved { get; }

    /// <summary>The simulation of each day type.</summary>
    public Result[] Days { get; }

    /// <summary>The simulation of the year.</summary>
    public Result Whole { get; }

    public IEnumerable<LimitInBothEngines> Limits => Solved.Days.SelectMany((day, i) =>
        LimitFigure.Of(day.Model.Scenario.Limits, Solved.FluidDays[i])
            .Zip(LimitFigure.Of(day.Model.Scenario.Limits, Days[i]), (fluid, seen) => new LimitInBothEngines(i, fluid, seen)));

    public bool Confirmed => Solved.Fluid.Feasible && Whole.Feasible && CostAgrees;

    /// <summary>How far the simulation is over the limits on service, summed over them.</summary>
    public double Excess =>
        Limits.Where(pair => pair.Simulated.IsOver).Sum(pair => pair.Simulated.Value - pair.Simulated.Allowed);

    /// <summary>Whether the simulation shows the fluid model to be wrong by more than sampling error.</summary>
    public bool CallsForCorrection => CostDiffers || Unforeseen.Any(pair =>
        !_daysGiven || pair.Simulated.IsClearlyOver || pair.Simulated.Interval?.Margin < pair.Simulated.Allowed / 4);

    /// <summary>The limits that the fluid model meets and the simulation does not, the worst first.</summary>
    private IEnumerable<LimitInBothEngines> Unforeseen => Limits.Where(pair => pair.Simulated.IsOver && !pair.Fluid.IsOver)
        .OrderByDescending(pair => (pair.Simulated.IsClearlyOver, pair.Simulated.Value / pair.Simulated.Allowed));

    private double CostGap => Math.Abs(Solved.Fluid.CostPerDay.Total - Whole.CostPerDay.Total);

    private double CostMargin => Whole.Intervals?["cost_per_day.total"].Margin ?? double.PositiveInfinity;

    private bool CostDiffers => CostGap - CostMargin > EngineComparison.CostShare * Whole.CostPerDay.Size;

    private bool CostAgrees => !CostDiffers && CostGap + CostMargin <= MostCostShare * Whole.CostPerDay.Size;

    /// <summary>The same result with its verification. A limit that the simulation clearly breaks is a broken limit.</summary>
    public Result AddedTo(Result result)
    {
        Violation[] broken = [.. Unforeseen.Where(pair => pair.Simulated.IsClearlyOver).Select(ViolationOf)];
        Result Marked(Result part, IEnumerable<Violation> seen)
        {
            Violation[] known = [.. part.Violations.Where(each => !each.InSimulation)];
            Violation[] all = [.. known, .. seen.ExceptBy(known.Select(each => each.Place), each => each.Place)];
            return part with { Violations = all, Feasible = all.Length == 0 };
        }

        return Marked(result, broken) with
        {
            DayTypes = result.DayTypes?.Select(day => Marked(day, broken.Where(seen => seen.DayType == day.DayType))).ToArray(),
            Verification = new Verification
            {
                Confirmed = Confirmed,
                Objections = [.. Objections()],
                Disagreements = [.. Disagreements()],
                Replay = Whole,
            },
        };
    }

    private int[] Open(int round) =>
    [
        .. Limits.Where(pair => pair.Simulated.IsClose && Solved.Fluid.Feasible).Select(pair => pair.Day)
            .Union(Enumerable.Range(0, Days.Length).Where(day => !CostAgrees && !CostDiffers && Solved.Year.Days[day].Weight > 0))
            .Where(day => round == 0 || Longer * Days[day].Days * Days[day].Trips.NeedCharge <= MostCars),
    ];

    private string? DayType(int day) => Solved.Year.Days[day].Type?.Id;

    private string? SiteId(LimitFigure figure) => figure.Site is int site ? Whole.Sites[site].Id : null;

    private Violation ViolationOf(LimitInBothEngines pair)
    {
        var place = (pair.Simulated.Key, SiteId(pair.Simulated), DayType(pair.Day));
        Violation seen = Whole.Violations.First(each => each.Place == place);
        return seen with { InSimulation = true, Message = $"In the simulation, {Compared(pair)}." };
    }

    private IEnumerable<Disagreement> Disagreements() =>
    [
        .. from day in Enumerable.Range(0, Days.Length)
           from found in EngineComparison.Between(Solved.FluidDays[day], Days[day])
           select DayType(day) is { } id ? found with { DayType = id, Message = $"{id}: {found.Message}" } : found,
        .. Unforeseen.Where(pair => pair.Simulated.IsClearlyOver).Select(pair => new Disagreement
        {
            Figure = $"limits.{pair.Simulated.Key}",
            Site = SiteId(pair.Simulated),
            DayType = DayType(pair.Day),
            Fluid = pair.Fluid.Value,
            Events = pair.Simulated.Value,
            Message = $"The simulation breaks a limit that the fluid model meets: {Compared(pair)}.",
        }),
    ];

    private IEnumerable<string> Objections()
    {
        string costs = $"the total cost is {NumberText.Money(Whole.CostPerDay.Total, Solved.Year.Scenario.Currency)} a day, "
            + $"against {NumberText.Money(Solved.Fluid.CostPerDay.Total, "")} in the fluid model";
        string tooFew = $"{Wording.Count(Whole.Days!.Value, "simulated day")} cannot show whether the two agree";
        foreach (LimitInBothEngines pair in Unforeseen)
        {
            yield return Compared(pair) + (pair.Simulated.IsClearlyOver ? "" : ", though that may be sampling error");
        }

        if (!CostAgrees)
        {
            yield return CostDiffers ? costs : $"{costs}, and {tooFew}";
        }

        if (Whole.Feasible && !Solved.Fluid.Feasible)
        {
            yield return "the plan meets a limit that it breaks in the fluid model";
        }
    }

    private string Compared(LimitInBothEngines pair)
    {
        static string Shown(double share) => $"{NumberText.Fixed(100 * share, 2)} %";

        (LimitFigure seen, WaitLimit? wait) = (pair.Simulated, Solved.Days[pair.Day].Model.Scenario.Limits.Wait);
        string what = seen.Site is null ? $"{Shown(seen.Value)} of trips that need a charge fail"
            : seen.Limit == ServiceLimits.TurnedAway ? $"{SiteId(seen)} turns away {Shown(seen.Value)} at its busiest"
            : $"{Shown(seen.Value)} wait over {NumberText.AsGiven(wait!.Minutes)} min at {SiteId(seen)}"
                + (wait.Hourly ? " in its worst hour" : "");
        return $"{what}{Wording.On(DayType(pair.Day))}, against {Shown(pair.Fluid.Value)} in the fluid model "
            + $"and a limit of {NumberText.Share(seen.Allowed)}";
    }
}
