namespace Layby.Domain.Plans;

/// <summary>
/// Every type of equipment. Costs, limits, search moves, files and reports loop over these, in this order.
/// docs/architecture.md says how to add one.
/// </summary>
internal static class EquipmentTypes
{
    private static readonly List<EquipmentType> Declared = [];

    public static EquipmentType Fixed { get; } = Declare(new("fixed", row => row.Fixed)
    {
        Noun = "fixed charger",
        Heading = "Fixed chargers",
        Description = "The fixed chargers at the site, existing ones included.",
        ServesCars = true,
        OfferKeys = ("fixed.price", "fixed.life_years"),
        Offer = s => new(s.Fixed.Price, s.Fixed.LifeYears, s.Fixed.UpkeepPerDay),
        Existing = site => site.Existing,
        Limit = new("max_fixed", (_, site, _) => site.MaxFixed),
    });

    public static EquipmentType Mobile { get; } = Declare(new("mobile", row => row.Mobile)
    {
        Noun = "mobile unit",
        Heading = "Mobile units",
        Description = "The mobile units at the site.",
        ServesCars = true,
        IsMovable = true,
        OfferKeys = ("mobile.price", "mobile.life_years"),
        // A unit that can be rented needs no investment.
        Offer = s => s.Mobile is { } unit ? new(unit.RentPerDay is null ? unit.Price ?? 0 : 0, unit.LifeYears ?? 1) : null,
        Limit = new("max_ratio", (s, _, chargers) => s.MostMobile(chargers)) { IsPerCharger = true },
    });

    public static EquipmentType Connection { get; } = Declare(new("extra_grid_kw", row => row.ExtraGridKw)
    {
        Noun = "grid connection",
        Heading = "Extra connection",
        Description = "The connection bought on top of the site's grid_kw.",
        Unit = "kW",
        OfferKeys = ("grid.price_per_kw", "grid.life_years"),
        Offer = s => s.Grid.PricePerKw is double price ? new(price, s.Grid.LifeYears ?? s.Fixed.LifeYears) : null,
        MissingKey = site => site.GridKw is null ? "grid_kw" : null,
        Limit = new("max_grid_kw", (_, site, _) => site.MaxGridKw - site.GridKw) { Besides = site => site.GridKw ?? 0 },
        MostUseful = (s, site, chargers) => SitePower.MostWantedKw(s, site, chargers) - site.GridKw ?? 0,
        Step = s => s.Fixed.Kw / 2,
    });

    public static IReadOnlyList<EquipmentType> All => Declared;

    /// <summary>Those that charge cars, in the order in which a search fills a site.</summary>
    public static EquipmentType[] Serving => field ??= [.. All.Where(type => type.ServesCars)];

    public static EquipmentType[] Supporting => field ??= [.. All.Where(type => !type.ServesCars)];

    /// <summary>Those that stay where they are built.</summary>
    public static EquipmentType[] Stationary => field ??= [.. All.Where(type => !type.IsMovable)];

    private static EquipmentType Declare(EquipmentType type)
    {
        type.Index = Declared.Count;
        Declared.Add(type);
        return type;
    }
}
