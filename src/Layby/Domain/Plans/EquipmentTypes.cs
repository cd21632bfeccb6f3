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
        PriceKey = "fixed.price",
        Terms = s => new(s.Fixed.Price, s.Fixed.LifeYears, s.Fixed.UpkeepPerDay),
        Existing = site => site.Existing,
        Limit = new("max_fixed", (_, site, _) => site.MaxFixed),
        AfterBuilding = (site, chargers) => site with
        {
            Existing = (int)chargers,
            ExistingKw = site.Existing > 0 ? site.ExistingKw : null,
            MaxFixed = Math.Max(site.MaxFixed, (int)chargers),
        },
    });

    public static EquipmentType Mobile { get; } = Declare(new("mobile", row => row.Mobile)
    {
        Noun = "mobile unit",
        Heading = "Mobile units",
        Description = "The mobile units at the site.",
        ServesCars = true,
        IsMovable = true,
        PriceKey = "mobile.price",
        Terms = s => new(s.Mobile?.Price, s.Mobile?.LifeYears, s.Mobile?.UpkeepPerDay, s.Mobile?.RentPerDay),
        Limit = new("max_ratio", (s, _, chargers) => s.MostMobile(chargers)) { IsPerCharger = true },
    });

    public static EquipmentType Connection { get; } = Declare(new("extra_grid_kw", row => row.ExtraGridKw)
    {
        Noun = "grid connection",
        Heading = "Extra grid connection",
        Description = "The connection bought on top of the site's grid_kw.",
        Unit = "kW",
        PriceKey = "grid.price_per_kw",
        Terms = s => new(s.Grid.PricePerKw, s.Grid.LifeYears),
        MissingKey = site => site.GridKw is null ? "grid_kw" : null,
        Limit = new("max_grid_kw", (_, site, _) => site.MaxGridKw - site.GridKw) { Besides = site => site.GridKw ?? 0 },
        MostUseful = (s, site, chargers) => SitePower.MostWantedKw(s, site, chargers) - site.GridKw ?? 0,
        Step = s => s.Fixed.Kw / 2,
        AfterBuilding = (site, kw) => site with
        {
            GridKw = site.GridKw + kw,
            MaxGridKw = site.MaxGridKw < site.GridKw + kw ? site.GridKw + kw : site.MaxGridKw,
        },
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
