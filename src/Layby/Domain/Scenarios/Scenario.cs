using System.Text.Json.Serialization;
using Layby.Domain.Scenarios;

namespace Layby;

/// <summary>Everything that a plan is evaluated on. <see cref="Planner"/> checks it once, when it is built.</summary>
public sealed record Scenario
{
    /// <summary>A title for reports.</summary>
    public string Name { get; init; } = "";

    /// <summary>A label for sums of money; nothing is converted.</summary>
    public string Currency { get; init; } = "";

    /// <summary>The road.</summary>
    public required Road Road { get; init; }

    /// <summary>The places where chargers stand or could stand.</summary>
    public required IReadOnlyList<Site> Sites { get; init; }

    /// <summary>Who travels, and when.</summary>
    public required Demand Demand { get; init; }

    /// <summary>The classes of EV.</summary>
    public required IReadOnlyList<VehicleClass> Vehicles { get; init; }

    /// <summary>How drivers choose.</summary>
    public DriverBehaviour Drivers { get; init; } = new();

    /// <summary>How long a charge takes.</summary>
    public required Charging Charging { get; init; }

    /// <summary>The fixed charger on offer.</summary>
    public required FixedCharger Fixed { get; init; }

    /// <summary>The mobile unit on offer, if any.</summary>
    public MobileUnit? Mobile { get; init; }

    /// <summary>What electricity costs.</summary>
    public GridCosts Grid { get; init; } = new();

    /// <summary>What drivers pay for it.</summary>
    public IReadOnlyList<DriverPrice> Prices { get; init; } = [];

    /// <summary>The kinds of day in a year; left out, every day is alike.</summary>
    public IReadOnlyList<DayType> Days { get; init; } = [];

    /// <summary>What drivers' time and trouble are worth.</summary>
    public required CostRates Costs { get; init; }

    /// <summary>What a plan must keep to.</summary>
    public Limits Limits { get; init; } = new();

    /// <summary>Settings of the numerical methods.</summary>
    public Method Method { get; init; } = new();

    /// <summary>Null unless calibration wrote this scenario.</summary>
    [JsonInclude]
    internal CalibrationRecord? Calibration { get; init; }

    /// <summary>Groups besides the cars of <see cref="Demand"/> and <see cref="Vehicles"/>. No key gives any.</summary>
    [JsonInclude]
    internal IReadOnlyList<TrafficGroup> OtherGroups { get; init; } = [];

    /// <summary>Where one route of a network is kept, the sites that are not on it. They are open, and are not planned.</summary>
    [JsonInclude]
    internal IReadOnlyList<Site> SitesOffRoute { get; init; } = [];

    internal IEnumerable<TrafficGroup> Groups =>
        OtherGroups.Prepend(new TrafficGroup(TrafficGroup.Cars, Demand, Vehicles))
            .Select(group => group.WithPartialCharges(Drivers));

    /// <summary>The most mobile units that a site may have beside so many fixed chargers.</summary>
    internal int MostMobile(int fixedChargers) => (int)Math.Min(1000, ((Mobile?.MaxRatio ?? 0) * fixedChargers) + 1e-9);
}
