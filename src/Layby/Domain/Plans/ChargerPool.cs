namespace Layby.Domain.Plans;

/// <summary>A site's fixed chargers of one power. A car takes a free charger from the fastest pool that has one.</summary>
internal readonly record struct ChargerPool(int Count, double Kw)
{
    /// <summary>The sessions that one gives in the time that a new fixed charger gives one, for a typical car.</summary>
    public double Speed { get; init; } = 1;

    public bool IsExisting { get; init; }

    /// <summary>A site's pools with so many chargers: the new ones, and then the existing ones. Either may be empty.</summary>
    public static ChargerPool[] At(Scenario scenario, Site site, int chargers)
    {
        int existing = Math.Min(chargers, site.Existing);
        double newKw = scenario.Fixed.Kw;
        return [new(chargers - existing, newKw), new(existing, site.ExistingKw ?? newKw) { IsExisting = true }];
    }

    /// <summary>The power of the strongest charger that a site has or could get.</summary>
    public static double StrongestKw(Scenario scenario, Site site) =>
        At(scenario, site, site.Existing + 1).Where(pool => pool.Count > 0).Max(pool => pool.Kw);
}
