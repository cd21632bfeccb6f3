using Layby.Domain.Plans;
using Layby.Evaluation.LimitChecks;

namespace Layby.Search;

/// <summary>Cost, limits and budget as the one number that a search minimises.</summary>
/// <param name="PerInvestment">The daily worth of a unit of money left unspent: the budget's shadow price.</param>
/// <param name="PerCharger">What one more fixed charger costs a day, that price included.</param>
/// <param name="PerBrokenLimit">The penalty for each service limit broken.</param>
/// <param name="PerShortfall">The penalty for how far they are broken.</param>
internal sealed record Objective(double PerInvestment, double PerCharger, double PerBrokenLimit, double PerShortfall)
{
    /// <summary>Set where no step may go over the budget, since investment has no price that would bring it back.</summary>
    public bool KeepsToBudget { get; init; }

    private double ChargerPrice { get; init; }

    /// <summary>The penalties are set so that a charger with which a limit is met is always worth buying.</summary>
    public static Objective For(SearchRun run, double perInvestment = 0)
    {
        Scenario scenario = run.Scenario;
        double PerUnit(EquipmentType type) => run.Costs.LeastPerDay(type) + (perInvestment * run.Costs.Price(type));
        double costliest = EquipmentTypes.Serving.Select(PerUnit).Where(double.IsFinite).Append(scenario.Costs.TimePerHour).Max();
        double trips = Math.Max(10, run.Year.Days.Max(day => day.Model.Trips.NeedCharge) / 10);
        return new Objective(perInvestment, PerUnit(EquipmentTypes.Fixed), 1.5 * costliest, 20 * costliest * trips)
        {
            ChargerPrice = run.Costs.Price(EquipmentTypes.Fixed),
        };
    }

    /// <summary>
    /// The same goal at another price on investment. The penalties stay, so that a high enough price beats them.
    /// </summary>
    public Objective At(double perInvestment) =>
        this with { PerInvestment = perInvestment, PerCharger = PerCharger + ((perInvestment - PerInvestment) * ChargerPrice) };

    public double Score(TrialPlan trial) => Score(trial.Cost, trial.Investment, trial.Shortfall);

    public double Score(double cost, double investment, Shortfall shortfall) =>
        cost + (PerInvestment * investment) + (PerBrokenLimit * shortfall.Count) + (PerShortfall * shortfall.Size);
}
