using System.Linq.Expressions;
using System.Reflection;

namespace Layby.Domain.Plans;

/// <summary>A scenario's terms for one of a type of equipment, or one kW of it.</summary>
/// <param name="Price">To buy it.</param>
/// <param name="LifeYears">The years over which that is spread; left out, the life of a fixed charger.</param>
/// <param name="UpkeepPerDay">Paid for what exists too.</param>
/// <param name="RentPerDay">To rent it, which only what is movable can be.</param>
internal sealed record EquipmentTerms(double? Price, double? LifeYears, double? UpkeepPerDay = null, double? RentPerDay = null)
{
    public bool IsOffered => Price is not null || RentPerDay is not null;
}

/// <summary>Something of which a plan gives each site a quantity. <see cref="EquipmentTypes"/> declares them all.</summary>
/// <param name="key">Its column in a plan.</param>
/// <param name="property">Where a <see cref="SitePlan"/> holds the quantity.</param>
internal sealed class EquipmentType(string key, Expression<Func<SitePlan, object?>> property)
{
    public string Key => key;

    public PropertyInfo Property { get; } = (PropertyInfo)((MemberExpression)((UnaryExpression)property.Body).Operand).Member;

    /// <summary>Its place in a <see cref="SiteDesign"/>.</summary>
    public int Index { get; set; }

    /// <summary>As in "3 fixed chargers" or "75 kW of grid connection".</summary>
    public required string Noun { get; init; }

    /// <summary>The heading of its column in a report.</summary>
    public required string Heading { get; init; }

    /// <summary>What a plan's column means.</summary>
    public required string Description { get; init; }

    /// <summary>Such as kW; null for what is counted.</summary>
    public string? Unit { get; init; }

    /// <summary>Whether each one charges a car. Any other type supports those that do, and goes when a site closes.</summary>
    public bool ServesCars { get; init; }

    /// <summary>Whether it moves between sites, and so is paid for as one fleet, and not site by site.</summary>
    public bool IsMovable { get; init; }

    /// <summary>The scenario's key for its price. The keys of its other <see cref="Terms"/> are in the same section.</summary>
    public required string PriceKey { get; init; }

    public required Func<Scenario, EquipmentTerms> Terms { get; init; }

    /// <summary>The scenario's key without which a site cannot have it; null if the site has that.</summary>
    public Func<Site, string?> MissingKey { get; init; } = _ => null;

    /// <summary>The part of a plan's quantity that stands already, and needs no investment.</summary>
    public Func<Site, int> Existing { get; init; } = _ => 0;

    /// <summary>Null where a site may have any quantity.</summary>
    public EquipmentLimit? Limit { get; init; }

    /// <summary>The most that could be of use beside so many fixed chargers. A search tries no more.</summary>
    public Func<Scenario, Site, int, double> MostUseful { get; init; } = (_, _, chargers) => chargers;

    /// <summary>The least change that a search tries.</summary>
    public Func<Scenario, double> Step { get; init; } = _ => 1;

    /// <summary>A site as a later stage finds it, once so much has been built there.</summary>
    public Func<Site, double, Site> AfterBuilding { get; init; } = (site, _) => site;

    /// <summary>The scenario's section that holds its terms.</summary>
    public string Section => PriceKey.Split('.')[0];

    public bool IsCounted => Unit is null;

    /// <summary>Null where the row leaves it out.</summary>
    public double? GivenIn(SitePlan row) => Property.GetValue(row) switch
    {
        int count => count,
        object amount => (double)amount,
        null => null,
    };

    public double In(SitePlan row) => GivenIn(row) ?? 0;

    public double NewIn(SitePlan row, Site site) => Math.Max(0, In(row) - Existing(site));

    /// <summary>The row with another quantity. An optional column is left out where it is 0.</summary>
    public SitePlan With(SitePlan row, double quantity)
    {
        SitePlan copy = row with { };
        object value = IsCounted ? (object)(int)quantity : quantity;
        Property.SetValue(copy, quantity == 0 && Nullable.GetUnderlyingType(Property.PropertyType) is not null ? null : value);
        return copy;
    }

    public bool IsOffered(Scenario scenario, Site site) => Terms(scenario).IsOffered && MissingKey(site) is null;

    /// <summary>The most that a site may have beside so many fixed chargers.</summary>
    public double Most(Scenario scenario, Site site, int fixedChargers) =>
        Limit?.Most(scenario, site, fixedChargers) ?? double.PositiveInfinity;
}

/// <summary>A bound on a site's quantity of one type.</summary>
/// <param name="Key">What a result calls it when it is broken.</param>
/// <param name="Most">The bound, given the site's fixed chargers; null where there is none.</param>
internal sealed record EquipmentLimit(string Key, Func<Scenario, Site, int, double?> Most)
{
    /// <summary>What the key counts besides the plan's quantity, such as the connection that a site has.</summary>
    public Func<Site, double> Besides { get; init; } = _ => 0;

    /// <summary>Whether the bound follows from the site's fixed chargers.</summary>
    public bool IsPerCharger { get; init; }
}
