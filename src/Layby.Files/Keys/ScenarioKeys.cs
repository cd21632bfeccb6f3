using Layby.Domain.Scenarios;
using Layby.Files.Binding;
using Layby.Files.Networks;
using Layby.Files.Tables;

namespace Layby.Files.Keys;

/// <summary>
/// Every key of a scenario. A new key needs a line here, a test in Layby.Validation, and a row in the manual.
/// </summary>
internal static class ScenarioKeys
{
    private static readonly KeySection Interchange = new KeySection<Interchange>(() => new("", 0))
        .Required("id", i => i.Id, "The id by which the demand refers to the interchange.")
        .Required("km", i => i.Km, "The interchange's km post.", dashIsBlank: true)
        .Optional("name", i => i.Name, "A name for reports.")
        .Optional("lat", i => i.Lat, "Latitude in degrees.")
        .Optional("lon", i => i.Lon, "Longitude in degrees.")
        .Optional("lanes", i => i.Lanes, "Lanes in each direction from here to the next higher km post.")
        .Optional("speed_kmh", i => i.SpeedKmh, "Free speed from here to the next higher km post.")
        .OptionalFeature("beyond_km", i => i.BeyondKm, NetworkKeys.BeyondKm);

    private static readonly KeySection Road = new KeySection<Road>(() => new())
        .Optional(
            "interchanges",
            r => r.Interchanges,
            "The places to join and leave the road.",
            new TableKind(Interchange) { IsReferredTo = true, HasKmPosts = true })
        .Optional("nodes", r => r.Nodes, "The nodes of a network.", NetworkKeys.Nodes)
        .Optional("links", r => r.Links, "Its links, one for each direction.", NetworkKeys.Links)
        .Unbound("gmns", new GmnsKind(), "A folder that holds a network in GMNS.")
        .Unbound("route", NetworkKeys.Route, "Keeps only the quickest route through these nodes, with its sites and trips.")
        .AfterExpand(NetworkKeys.Complete)
        .Optional("lanes", r => r.Lanes, "Lanes in each direction.")
        .Optional("speed_kmh", r => r.SpeedKmh, "Free speed.")
        .OptionalFeature("beyond_km", r => r.BeyondKm, "The mean distance that trips drive beyond each end of the road.")
        .Optional("fuel_headway_s", r => r.FuelHeadwayS, "Seconds between fuel vehicles in a lane at capacity.")
        .Optional("ev_headway_s", r => r.EvHeadwayS, "Seconds between EVs in a lane at capacity.")
        .Optional("jam_per_lane_km", r => r.JamPerLaneKm, "Vehicles in a km of one lane at a standstill.");

    private static readonly KeySection Site = new KeySection<Site>(() => new(""))
        .Required("id", s => s.Id, "The id by which plans refer to the site.")
        .Optional("km", s => s.Km, "The site's km post, or its distance along its link.")
        .Optional("node", s => s.Node, "The node or interchange where it is.", new ReferenceKind())
        .Optional("from", s => s.From, "The node at the start of its link.", new ReferenceKind())
        .Optional("to", s => s.To, "The node at the end of its link.", new ReferenceKind())
        .Optional("name", s => s.Name, "A name for reports.")
        .Optional("direction", s => s.Direction, "The carriageways that can reach it, by the way their km posts run.")
        .Optional("existing", s => s.Existing, "Fixed chargers already there.")
        .Optional("max_fixed", s => s.MaxFixed, "The most fixed chargers that it can hold, existing ones included.")
        .Optional("waiting_bays", s => s.WaitingBays, "Spaces for waiting cars, in addition to those at chargers.")
        .Optional("detour_min", s => s.DetourMin, "Minutes lost in leaving the road and joining it again.")
        .OptionalFeature("attraction_min", s => s.AttractionMin, "Minutes by which drivers prefer it. They are never costed.")
        .Optional("existing_kw", s => s.ExistingKw, "The power of its existing chargers.")
        .Optional("grid_kw", s => s.GridKw, "Its grid connection, shared among the cars charging.")
        .Optional("max_grid_kw", s => s.MaxGridKw, "The most to which that connection can be raised.")
        .OptionalFeature("opening_cost", s => s.OpeningCost, "Invested once if it has no charger yet and gets any equipment.")
        .Optional("cluster", s => s.Cluster, "Sites with the same cluster share their mobile units within the day.")
        .Optional("lat", s => s.Lat, "Latitude in degrees.")
        .Optional("lon", s => s.Lon, "Longitude in degrees.");

    private static readonly KeySection OdPair = new KeySection<OdPair>(() => new("", "", 0))
        .Required("origin", p => p.Origin, "The interchange where the trips join the road.", new ReferenceKind())
        .Required("destination", p => p.Destination, "The interchange where they leave it.", new ReferenceKind())
        .Required("trips", p => p.Trips, "The trips of all vehicles between the two places.")
        .Optional("hour", p => p.Hour, "The hour in which they start.", new HourValueKind());

    private static readonly KeySection Demand = new KeySection<Demand>(() => new() { Od = [], Profile = [], EvShare = 0 })
        .Required(
            "od",
            d => d.Od,
            "The trips of all vehicles between interchanges.",
            new TableKind(OdPair) { MayBeMatrix = true, Amount = "trips" })
        .Unbound("counts", CountKeys.Counts, "Daily counts along a corridor, from which od is estimated.")
        .Unbound("mean_trip_km", new NumberKind(whole: false), "The mean length of the counted trips, long_trips aside.")
        .Unbound("long_trips", CountKeys.LongTrips, "The long trips among those counted, which do most of the charging.")
        .Optional("per", d => d.Per, "The period that od counts.")
        .Optional(
            "profile",
            d => d.Profile,
            "Weights of departures in equal periods from midnight.",
            new ListKind(new NumberKind(whole: false), "a list of numbers, as in [1, 4, 2]"))
        .Required("ev_share", d => d.EvShare, "The share of trips made by EVs, from 0 to 1.")
        .Optional("scale", d => d.Scale, "Multiplies every trip.")
        .OptionalFeature("day_cv", d => d.DayCv, "How traffic varies between days of one type: its sd over its mean.");

    private static readonly KeySection Soc = new KeySection<SocDistribution>(() => new(0, 0))
        .Required("mean", s => s.Mean, "The mean state of charge, from 0 to 1.")
        .Required("sd", s => s.Sd, "The standard deviation of charge; 0 gives every car the mean.")
        .Optional("min", s => s.Min, "The lowest charge.")
        .Optional("max", s => s.Max, "The highest charge.")
        .Optional("at", s => s.At, "Where cars have this charge.");

    private static readonly KeySection Vehicle = new KeySection<VehicleClass>(
        () => new("") { BatteryKwh = 0, KwhPer100Km = 0, Soc = new(0, 0) })
        .Required("id", v => v.Id, "The id of the vehicle class in reports.")
        .Optional("share", v => v.Share, "Its share of the EVs.")
        .Required("battery_kwh", v => v.BatteryKwh, "The usable battery.")
        .Required("kwh_per_100km", v => v.KwhPer100Km, "The energy used in 100 km.")
        .Required("soc", v => v.Soc, "The state of charge with which cars start.", Soc)
        .Optional("floor_soc", v => v.FloorSoc, "The least charge with which a driver will reach a stop.")
        .Optional("exit_soc", v => v.ExitSoc, "The least charge with which a driver will leave the road.")
        .Optional("target_soc", v => v.TargetSoc, "The charge at which a session ends.")
        .Optional("max_kw", v => v.MaxKw, "The most power that it can take.")
        .Optional("charging_curve", v => v.ChargingCurve, "The power that it takes at each charge.", EquipmentKeys.ChargingCurve)
        .Optional("speed_factors", v => v.SpeedFactors, "How its consumption varies with speed.", EquipmentKeys.SpeedFactors);

    private static readonly KeySection Drivers = new KeySection<DriverBehaviour>(() => new())
        .Optional("information", d => d.Information, "What drivers know of the queues.")
        .Optional("sensitivity_per_min", d => d.SensitivityPerMin, "How strongly they prefer the cheaper itinerary.")
        .Optional("extra_stop_min", d => d.ExtraStopMin, "Their penalty in minutes for each stop; not in the total cost.")
        .Optional("comfort_soc", d => d.ComfortSoc, "The charge below which they have range anxiety; 0 turns it off.")
        .OptionalFeature("drive_on_share", d => d.DriveOnShare, "The share who drive on, if they can, rather than wait.")
        .OptionalFeature("partial_charge_share", d => d.PartialChargeShare, "The share who take only what the trip needs.")
        .Optional("when_full", d => d.WhenFull, "What they do at a full site with nothing else in reach.")
        .Optional("max_routes", d => d.MaxRoutes, "The most routes that they consider between two places.")
        .Optional("max_detour", d => d.MaxDetour, "How much longer than the quickest a route may take: 0.25 for 25 %.")
        .Optional("give_up_min", d => d.GiveUpMin, "How long a car waits on the carriageway before its trip fails.");

    private static readonly KeySection Costs = new KeySection<CostRates>(
        () => new() { TimePerHour = 0, AnxietyPerHour = 0, Failure = 0, DiscountRate = 0 })
        .Required("time_per_hour", c => c.TimePerHour, "The value of an hour of a driver's time.")
        .Required("anxiety_per_hour", c => c.AnxietyPerHour, "The value of an hour at full anxiety.")
        .Required("failure", c => c.Failure, "The cost of a failed trip.")
        .Optional(
            "turned_away",
            c => c.TurnedAway,
            "The cost of turning away a driver whose trip does not fail.",
            otherwise: "a fifth of failure")
        .Required("discount_rate", c => c.DiscountRate, "The yearly discount rate: 0.08 for 8 %.");

    private static readonly KeySection Wait = new KeySection<WaitLimit>(() => new(0))
        .Required("minutes", w => w.Minutes, "The longest wait allowed.")
        .Optional("share", w => w.Share, "The share of drivers who must wait no longer than that.")
        .Optional("hourly", w => w.Hourly, "Whether the limit must be met in every hour, and not only over the day.");

    private static readonly KeySection Spacing = new KeySection<SpacingRule>(() => new())
        .Optional("max_gap_km", r => r.MaxGapKm, "The longest drive in one direction with no open site.")
        .Optional("min_kw", r => r.MinKw, "The least power that an open site can give.")
        .Optional("min_chargers", r => r.MinChargers, "The fewest fixed chargers at an open site.");

    private static readonly KeySection Limits = new KeySection<Limits>(() => new())
        .Optional("budget", l => l.Budget, "The most that may be invested.", otherwise: "no limit")
        .Optional(
            "turned_away",
            l => l.TurnedAway,
            "The highest chance of being turned away, at any site and time.",
            otherwise: "no limit")
        .Optional("wait", l => l.Wait, "The wait limit at each site.", Wait, otherwise: "no limit")
        .OptionalFeature(
            "spacing", l => l.Spacing, "Rules on the gaps between open sites, and on size.", Spacing, otherwise: "no limit");

    private static readonly KeySection DayLimits = new KeySection<DayLimits>(() => new())
        .Optional("turned_away", l => l.TurnedAway, "The highest chance of being turned away on such a day.")
        .OptionalFeature("wait", l => l.Wait, "The wait limit on such a day.", Wait, otherwise: "limits.wait");

    private static readonly KeySection Day = new KeySection<DayType>(() => new("", 0))
        .Required("id", d => d.Id, "The id of the day type in plans and results.")
        .Required("per_year", d => d.PerYear, "How many such days a year has.")
        .Optional("scale", d => d.Scale, "Multiplies every trip, in addition to demand.scale.")
        .Optional("profile", d => d.Profile, "Its own weights of departures.", Demand["profile"]!.Kind)
        .Optional("od", d => d.Od, "Its own trips.", Demand["od"]!.Kind)
        .Optional("ev_share", d => d.EvShare, "Its own share of EVs.")
        .OptionalFeature("consumption_scale", d => d.ConsumptionScale, "Multiplies every EV's consumption.")
        .Optional("spells", d => d.Spells, "The number of separate periods in which its days occur each year.")
        .Optional("limits", d => d.Limits, "Its own limits on service.", DayLimits);

    private static readonly KeySection Method = new KeySection<Method>(() => new())
        .Optional("step_min", m => m.StepMin, "The time step, which must divide an hour.")
        .Optional(
            "shortcuts", m => m.Shortcuts,
            "Whether a large network is evaluated on a sample of its drivers' charges, and in longer time steps.")
        .Optional(
            "baseline_utilisation", m => m.BaselineUtilisation, "The peak-hour utilisation to which the baseline sizes a site.")
        .Optional("spsa_iterations", m => m.SpsaIterations, "How many iterations SPSA runs.")
        .Optional("spsa_stop_change", m => m.SpsaStopChange, "SPSA stops once cost changes by less than this share; 0 never.");

    private static readonly KeySection Calibration = new KeySection<CalibrationRecord>(() => new(0, 0))
        .Required("sites", c => c.Sites, "The sites observed.")
        .Required("dates", c => c.Dates, "The dates observed.")
        .Optional("error", c => c.Error, "The error on sites left out of the fit.")
        .Optional("simple_rule_error", c => c.SimpleRuleError, "That of the best simple rule.");

    public static KeySection Scenario { get; } = new KeySection<Scenario>(EmptyScenario)
        .Unbound("format", new NumberKind(whole: true), "The version of this file format: 1.")
        .Optional("name", s => s.Name, "A title for reports.")
        .Optional("currency", s => s.Currency, "A label for sums of money; nothing is converted.")
        .Required("road", s => s.Road, "The road and its traffic.", Road)
        .Required(
            "sites",
            s => s.Sites,
            "The places where chargers are or could be built.",
            new TableKind(Site) { HasKmPosts = true, KeepsOtherCells = true })
        .Required("demand", s => s.Demand, "Who travels, and when.", Demand)
        .Required("vehicles", s => s.Vehicles, "The vehicle classes.", new TableKind(Vehicle))
        .Optional("drivers", s => s.Drivers, "How drivers choose.", Drivers)
        .Optional("charging", s => s.Charging, "How long a session takes.", EquipmentKeys.Charging)
        .Required("fixed", s => s.Fixed, "The fixed charger on offer.", EquipmentKeys.Fixed)
        .Optional("mobile", s => s.Mobile, "The mobile unit on offer.", EquipmentKeys.Mobile, otherwise: "none")
        .Optional("grid", s => s.Grid, "What electricity and the connection to it cost.", EquipmentKeys.Grid)
        .Optional("prices", s => s.Prices, "What drivers pay.", EquipmentKeys.Prices)
        .Optional("days", s => s.Days, "The day types of a year.", new TableKind(Day))
        .Required("costs", s => s.Costs, "The costs of time, range anxiety and failed trips, and the discount rate.", Costs)
        .Optional("limits", s => s.Limits, "The limits that a plan must meet.", Limits)
        .Optional("method", s => s.Method, "Settings of the numerical methods.", Method)
        .OptionalFeature(
            "calibration", s => s.Calibration, "What layby calibrate fitted it to.", Calibration, otherwise: "not calibrated");

    // Binding fills every part that is null here.
    private static Scenario EmptyScenario() =>
        new() { Road = null!, Sites = [], Demand = null!, Vehicles = [], Charging = null!, Fixed = null!, Costs = null! };
}
