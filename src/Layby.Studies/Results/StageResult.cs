using Layby.Studies.Jobs;
using Layby.Studies.JointPlanning;

namespace Layby.Studies.Results;

/// <summary>One stage of the answer.</summary>
internal sealed record StageResult(
    int Year, int LastYear, double PresentDays, StageAccounts Accounts, ResultSummary Result, string Job)
{
    public double PresentCost => PresentDays * Result.Total;
}
