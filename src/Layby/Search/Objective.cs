using Layby.Evaluation.LimitChecks;

namespace Layby.Search;

/// <summary>Cost, limits and budget as the one number that a search goes downhill on.</summary>
/// <param name="PerInvestment">The daily worth of a unit of money left unspent: the budget's shadow price.</param>
/// <param name="PerCharger">What one more fixed charger costs a day, that price included.</param>
/// <param name="PerBrokenLimit">The penalty for each service limit broken.</param>
/// <param name="PerShortfall">The penalty for how far they are broken.</param>
internal sealed record Objective(double PerInvestment, double PerCharger, double PerBrokenLimit, double PerShortfall)
{
    private double ChargerPrice { get; init; }

    /// <summary>The penalties are set so that a charger that mends a limit is always worth buying.</summary>
    public static Objective For(SearchRun run, double perInvestment = 0)
    {
        Scenario scenario = run.Scenario;
        double charger = run.Purchases.FixedPerDay + (perInvestment * scenario.Fixed.Price);
        double unit = Math.Max(
            charger, scenario.Mobile is null ? 0 : run.Purchases.MobilePerDay + (perInvestment * run.Purchases.MobilePrice));
        unit = Math.Max(unit, scenario.Costs.TimePerHour);
        return new Objective(perInvestment, charger, 1.5 * unit, 20 * unit
            * Math.Max(10, run.Year.Days.Max(day => day.Model.Day.NeedCharge) / 10))
        { ChargerPrice = scenario.Fixed.Price };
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
