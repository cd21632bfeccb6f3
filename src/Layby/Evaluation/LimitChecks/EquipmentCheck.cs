using Layby.Domain.Plans;
using Layby.Evaluation.Costs;
using Layby.Fluid.Equilibrium;
using Layby.Formatting;
using static Layby.Evaluation.LimitChecks.ServiceCheck;

namespace Layby.Evaluation.LimitChecks;

/// <summary>The limits that can be checked without sending any drivers through.</summary>
internal sealed class EquipmentCheck(PreparedYear year, EquipmentCosts costs)
{
    private readonly Scenario _scenario = year.Scenario;

    public SpacingCheck Spacing { get; } = new(year);

    public bool Affords(double investment) => !(investment > _scenario.Limits.Budget * (1 + Slack));

    public IEnumerable<Violation> Violations(Allocation plan)
    {
        double investment = costs.Investment(plan);
        IEnumerable<Violation> overspent = _scenario.Limits.Budget is double budget && !Affords(investment)
            ? [
                Broken("budget", null, investment, budget,
                    $"The plan invests {investment:#,0.###}, over the budget of {budget:#,0.###}."),
            ]
            : [];
        return [.. overspent, .. OutOfBounds(plan), .. Spacing.Broken(plan)];
    }

    /// <summary>Where a site has more of a type than it may, or less than exists.</summary>
    public IEnumerable<Violation> OutOfBounds(Allocation plan) =>
        _scenario.Sites.SelectMany((site, index) => EquipmentTypes.All.SelectMany(type => OutOfBounds(type, site, plan[index])));

    /// <summary>The spacing rules, for a search: it keeps to the other limits on equipment by itself.</summary>
    public Shortfall Shortfall(Allocation plan) => Spacing.Broken(plan).Aggregate(
        default(Shortfall),
        (sum, broken) => sum.Plus(new Shortfall(1, 0.05 * (0.2 + (Math.Abs(broken.Value - broken.Allowed) / broken.Allowed)))));

    private IEnumerable<Violation> OutOfBounds(EquipmentType type, Site site, SiteDesign design)
    {
        double most = type.Most(_scenario, site, design.Fixed);
        if (design[type] > most + Slack && type.Limit is { } limit)
        {
            (double has, double allowed) = (limit.Besides(site) + design[type], limit.Besides(site) + most);
            string beside = limit.IsPerCharger ? $" beside {EquipmentTypes.Fixed.Described(design.Fixed)}" : "";
            yield return Broken(
                limit.Key, site.Id, has, allowed,
                $"{site.Id} has {type.Described(has)}; the most{beside} is {type.WithUnit(allowed)}.");
        }

        if (type.Existing(site) is int existing && design[type] < existing)
        {
            yield return Broken(
                "existing", site.Id, design[type], existing,
                $"{site.Id} has {type.Described(design[type])}, though {existing} exist.");
        }
    }
}
