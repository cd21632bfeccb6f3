using Layby.Studies.Definition;
using Layby.Studies.Jobs;

namespace Layby.Studies.Results;

/// <summary>How the plans fare in one future.</summary>
/// <param name="Future">The future.</param>
/// <param name="Weight">Its share of all the weights.</param>
/// <param name="Result">The one plan.</param>
/// <param name="Job">The job that holds that result.</param>
/// <param name="Own">The future's own best plan.</param>
/// <param name="Forecast">The best plan for the scenario as written; null if it names equipment that this future lacks.</param>
internal sealed record FutureResult(
    Future Future, double Weight, ResultSummary Result, string Job, PlanningJob Own, ResultSummary? Forecast)
{
    public ResultSummary Best => Own.Summary!;

    public double Regret => Result.Total - Best.Total;
}
