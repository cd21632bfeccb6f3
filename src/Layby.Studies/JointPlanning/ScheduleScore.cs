using System.Numerics.Tensors;
using Layby.Studies.Jobs;

namespace Layby.Studies.JointPlanning;

/// <summary>How good a schedule is, in terms that add up over changes at different sites, or nearly so.</summary>
/// <param name="Costs">The search makes the greatest of these least.</param>
/// <param name="Overspent">Each must be at most 0.</param>
/// <param name="Shortfall">How far it is from the limits on service.</param>
/// <param name="Penalty">The same, as a cost.</param>
internal sealed record ScheduleScore(double[] Costs, double[] Overspent, double Shortfall, double Penalty)
{
    public double Cost { get; } = Costs.Max();

    /// <summary>The whole cost, of which <see cref="Cost"/> may be only a difference.</summary>
    public double Size { get; init; } = Costs.Max();

    public double Excess { get; } = Overspent.Sum(over => Math.Max(0, over));

    /// <summary>
    /// What the search minimises. A little of the mean shows the way where the greatest cost stays level.
    /// </summary>
    public double Score { get; } = Costs.Max() + (1e-3 * Costs.Average()) + Math.Max(0, Penalty);

    /// <summary>Schedules within the limits come first, by cost; then the nearest to them.</summary>
    public (double, double, double, double) Rank => (Excess, Shortfall, Cost, Score);

    public (double, double) DescentOrder => (Excess, Score);

    /// <summary>A prediction: this, with the change from one score to another.</summary>
    public ScheduleScore Plus(ScheduleScore to, ScheduleScore from) => new(
        Moved(Costs, to.Costs, from.Costs), Moved(Overspent, to.Overspent, from.Overspent),
        Shortfall + to.Shortfall - from.Shortfall, Penalty + to.Penalty - from.Penalty);

    private static double[] Moved(double[] values, double[] to, double[] from)
    {
        double[] moved = new double[values.Length];
        TensorPrimitives.Subtract(to, from, moved);
        TensorPrimitives.Add(moved, values, moved);
        return moved;
    }
}

/// <summary>A choice that is evaluated in several scenarios at once.</summary>
internal interface IJointProblem
{
    IReadOnlyList<(string Label, JobScenario Input)> Cases { get; }

    /// <summary>Any one of them; they have the same sites and day types.</summary>
    Scenario Layout { get; }

    /// <summary>What exists, and no more.</summary>
    Schedule Existing { get; }

    /// <summary>
    /// The schedules next to one: a unit more or fewer or, if reshaping, sites opened, closed, merged and split.
    /// </summary>
    IEnumerable<Schedule> Steps(Schedule at, bool reshape);

    /// <summary>Given its score in each case.</summary>
    ScheduleScore ScoreOf(Schedule schedule, PlanScore[] scores, EvaluationLevel level);
}
