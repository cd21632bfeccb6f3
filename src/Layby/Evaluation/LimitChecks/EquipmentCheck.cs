using Layby.Domain.Plans;
using Layby.Evaluation.Costs;
using Layby.Fluid.Equilibrium;
using static Layby.Evaluation.LimitChecks.ServiceCheck;

namespace Layby.Evaluation.LimitChecks;

/// <summary>The limits that can be checked without sending any drivers through.</summary>
internal sealed class EquipmentCheck(PreparedYear year, EquipmentCosts purchases)
{
    private readonly Scenario _scenario = year.Scenario;

    public SpacingCheck Spacing { get; } = new(year);

    public int MostMobile(int fixedChargers) => _scenario.MostMobile(fixedChargers);

    public bool Affords(double investment) => !(investment > _scenario.Limits.Budget * (1 + Slack));

    public IEnumerable<Violation> Violations(Allocation plan)
    {
        double investment = purchases.Investment(plan);
        IEnumerable<Violation> overspent = _scenario.Limits.Budget is double budget && !Affords(investment)
            ? [
                Broken("budget", null, investment, budget,
                    $"The plan invests {investment:#,0.###}, over the budget of {budget:#,0.###}."),
            ]
            : [];
        return [.. overspent, .. _scenario.Sites.SelectMany((site, index) => AtSite(site, plan, index)), .. Spacing.Broken(plan)];
    }

    /// <summary>The spacing rules, for a search: it keeps to the other limits on equipment by itself.</summary>
    public Shortfall Shortfall(Allocation plan) => Spacing.Broken(plan).Aggregate(
        default(Shortfall),
        (sum, broken) => sum.Plus(new Shortfall(1, 0.05 * (0.2 + (Math.Abs(broken.Value - broken.Allowed) / broken.Allowed)))));

    private IEnumerable<Violation> AtSite(Site site, Allocation plan, int index)
    {
        (int chargers, int mobile) = plan[index];
        if (chargers > site.MaxFixed)
        {
            yield return Broken(
                "max_fixed", site.Id, chargers, site.MaxFixed,
                $"{site.Id} has {chargers} fixed chargers, but room for {site.MaxFixed}.");
        }

        if (chargers < site.Existing)
        {
            yield return Broken(
                "existing", site.Id, chargers, site.Existing,
                $"{site.Id} has {chargers} fixed chargers, though {site.Existing} exist.");
        }

        if (MostMobile(chargers) is int most && mobile > most)
        {
            yield return Broken(
                "max_ratio", site.Id, mobile, most,
                $"{site.Id} has {mobile} mobile units; its {chargers} fixed chargers allow {most}.");
        }

        if (site.GridKw + plan.ExtraGridKw(index) is double kw && site.MaxGridKw is double mostKw && kw > mostKw + Slack)
        {
            yield return Broken(
                "max_grid_kw", site.Id, kw, mostKw, $"{site.Id} has a connection of {kw:0.#} kW; the most is {mostKw:0.#} kW.");
        }
    }
}
