using Layby.Domain.Plans;
using Layby.Evaluation.Costs;
using Layby.Fluid.Equilibrium;

namespace Layby.Search;

/// <summary>The designs that a search may give each site, the budget aside.</summary>
internal sealed class DesignSpace(PreparedYear year, IReadOnlyList<SitePlan> locked, EquipmentCosts costs)
{
    private readonly Scenario _scenario = year.Scenario;
    private readonly bool[] _locked = [.. year.Scenario.Sites.Select(site => locked.Any(row => row.Site == site.Id))];

    /// <summary>What exists and what is locked: the plan that every other adds to.</summary>
    public Allocation Least { get; } = PlanRows.Read(year.Scenario, locked);

    public bool IsLocked(int site) => _locked[site];

    /// <summary>The most units of a type that a site may hold beside so many fixed chargers.</summary>
    public int MostUnits(EquipmentType type, int site, int fixedChargers) =>
        (int)type.Most(_scenario, _scenario.Sites[site], fixedChargers);

    /// <summary>The steps of a supporting type that could be of use to so many fixed chargers.</summary>
    public int MostSteps(EquipmentType type, int index, int fixedChargers)
    {
        Site site = _scenario.Sites[index];
        if (!type.IsOffered(_scenario, site))
        {
            return 0;
        }

        double most = Math.Min(type.MostUseful(_scenario, site, fixedChargers), type.Most(_scenario, site, fixedChargers));
        return (int)Math.Max(0, Math.Ceiling((most / type.Step(_scenario)) - 1e-9));
    }

    /// <summary>The quantity of so many steps. The last may be cut short by the site's limit.</summary>
    public double Quantity(EquipmentType type, int site, int fixedChargers, int steps) =>
        Math.Min(steps * type.Step(_scenario), type.Most(_scenario, _scenario.Sites[site], fixedChargers));

    /// <summary>The supporting types that could be of use to so many fixed chargers.</summary>
    public EquipmentType[] UsefulSupport(int site, int fixedChargers) =>
        Array.FindAll(EquipmentTypes.Supporting, type => MostSteps(type, site, fixedChargers) > 0);

    /// <summary>Whether a search could change anything at a site.</summary>
    public bool HasChoices(int index) => !IsLocked(index) && _scenario.Sites[index] is var site && (
        EquipmentTypes.Serving.Any(type => MostUnits(type, index, site.MaxFixed) > type.Existing(site))
        || UsefulSupport(index, site.MaxFixed).Length > 0);

    /// <summary>Whether a site may hold a design's units.</summary>
    public bool Allows(int site, SiteDesign design) => Array.TrueForAll(
        EquipmentTypes.Serving,
        type => design[type] >= type.Existing(_scenario.Sites[site]) && design[type] <= MostUnits(type, site, design.Fixed));

    /// <summary>The design with the nearest numbers of units that a site may hold.</summary>
    public SiteDesign Clamp(int site, SiteDesign wanted) => IsLocked(site)
        ? Least[site]
        : EquipmentTypes.Serving.Aggregate(wanted, (design, type) => design.With(
            type, Math.Clamp(design[type], type.Existing(_scenario.Sites[site]), MostUnits(type, site, design.Fixed))));

    /// <summary>About so many units, of each type in turn as far as the site may hold them.</summary>
    public SiteDesign Filled(int site, int units) => EquipmentTypes.Serving.Aggregate(
        SiteDesign.Empty, (design, type) => Clamp(site, design.Plus(type, units - design.Units)));

    /// <summary>The plan with a site's units as near as they may be to those wanted, and all else there as it was.</summary>
    public Allocation WithUnits(Allocation plan, int site, SiteDesign wanted) =>
        plan.With(site, plan[site].WithUnitsOf(Clamp(site, wanted)));

    /// <summary>
    /// The plan with a site's supporting equipment in whole steps, and no more than its chargers could use. One type may change
    /// by some steps.
    /// </summary>
    public Allocation WithSupport(Allocation plan, int site, EquipmentType? changed = null, int moreSteps = 0)
    {
        SiteDesign design = plan[site];
        foreach (EquipmentType type in EquipmentTypes.Supporting)
        {
            int steps = (int)Math.Ceiling((design[type] / type.Step(_scenario)) - 1e-9) + (type == changed ? moreSteps : 0);
            steps = steps > 0 ? Math.Min(steps, MostSteps(type, site, design.Fixed)) : 0;
            design = design.With(type, Quantity(type, site, design.Fixed, steps));
        }

        return design == plan[site] ? plan : plan.With(site, design);
    }

    /// <summary>
    /// Whether a mobile unit could be a better buy than a fixed charger: where none fits, or it costs less, or it can move.
    /// </summary>
    public bool MobileMayPay(int index, SiteDesign design)
    {
        (Site site, EquipmentType mobile, EquipmentType charger) =
            (_scenario.Sites[index], EquipmentTypes.Mobile, EquipmentTypes.Fixed);
        return design.Mobile > 0 || (_scenario.Mobile is { } unit && (
            design.Fixed >= site.MaxFixed
            || site.GridKw < (design.Fixed + 1) * _scenario.Fixed.Kw
            || !string.IsNullOrEmpty(site.Cluster)
            || year.Days.Length > 1
            || costs.Price(mobile) < costs.Price(charger)
            || costs.LeastPerDay(mobile) < costs.LeastPerDay(charger)
            || unit.Kw > _scenario.Fixed.Kw
            || _scenario.Fixed.Uptime < 1
            || _scenario.Grid.DemandChargePerKwMonth > 0));
    }
}
