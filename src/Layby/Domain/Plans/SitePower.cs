namespace Layby.Domain.Plans;

/// <summary>
/// The power that a site can draw, and how it is shared: fixed chargers first, all slowed alike, and what they leave recharges
/// mobile units. Both engines, the limits and the reports ask here. See "The grid" in docs/model.md.
/// </summary>
/// <param name="ConnectionKw">The connection; infinite if there is no cap.</param>
internal readonly record struct SitePower(double ConnectionKw)
{
    public static SitePower Unlimited { get; } = new(double.PositiveInfinity);

    public bool IsCapped => double.IsFinite(ConnectionKw);

    /// <summary>Null where there is no cap.</summary>
    public double? CapKw => IsCapped ? ConnectionKw : null;

    public static SitePower Of(Site site, SiteDesign design) =>
        new(site.GridKw + design[EquipmentTypes.Connection] ?? double.PositiveInfinity);

    public static SitePower Of(Site site, SitePlan row) => Of(site, SiteDesign.Of(type => type.In(row)));

    /// <summary>What so many fixed chargers, and the mobile units that they allow, could want at once.</summary>
    public static double MostWantedKw(Scenario scenario, Site site, int fixedChargers) =>
        (fixedChargers * ChargerPool.StrongestKw(scenario, site))
        + (scenario.MostMobile(fixedChargers) * (scenario.Mobile?.MostRechargeKw ?? 0));

    /// <summary>What the site gives of the power that is wanted.</summary>
    public double DrawKw(double wantedKw) => Math.Min(wantedKw, ConnectionKw);

    /// <summary>The share of its wanted power that each car gets.</summary>
    public double ShareGiven(double wantedKw) => wantedKw > ConnectionKw ? ConnectionKw / wantedKw : 1;

    /// <summary>What fixed chargers that want so much leave for recharging.</summary>
    public double SpareKw(double wantedKw) => Math.Max(0, ConnectionKw - wantedKw);
}
