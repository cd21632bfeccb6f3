namespace Layby.Domain.Scenarios;

/// <summary>Turns a day type into a scenario of its own.</summary>
internal static class DayScenario
{
    /// <summary>A day type's scales apply to every group, and its own trips, profile and EV share to cars alone.</summary>
    public static Scenario Of(Scenario scenario, DayType type)
    {
        VehicleClass[] Consuming(IEnumerable<VehicleClass> vehicles) =>
            [.. vehicles.Select(vehicle => vehicle with { KwhPer100Km = vehicle.KwhPer100Km * type.ConsumptionScale })];
        TrafficGroup Scaled(TrafficGroup group) =>
            new(group.Id, group.Demand with { Scale = group.Demand.Scale * type.Scale }, Consuming(group.Vehicles));
        return scenario with
        {
            Days = [],
            Demand = DemandOn(scenario.Demand, type),
            Vehicles = Consuming(scenario.Vehicles),
            OtherGroups = [.. scenario.OtherGroups.Select(Scaled)],
            Limits = scenario.Limits with
            {
                TurnedAway = type.Limits.TurnedAway ?? scenario.Limits.TurnedAway,
                Wait = type.Limits.Wait ?? scenario.Limits.Wait,
            },
        };
    }

    private static Demand DemandOn(Demand demand, DayType type)
    {
        // A peak hour's count belongs with the profile that it was given beside.
        IReadOnlyList<double> given = type.Od is null && demand.Profile.Count > 0
            ? demand.Profile
            : type.Profile ?? demand.Profile;
        double toDaily = demand.Per == DemandPeriod.Day || given.Count == 0 ? 1 : 1 / new DepartureProfile(given).PeakHourShare;
        IReadOnlyList<OdPair> od = type.Od ?? demand.Od;
        return demand with
        {
            Od = toDaily == 1 ? od : [.. od.Select(row => row.Hour is null ? row with { Trips = toDaily * row.Trips } : row)],
            Per = DemandPeriod.Day,
            Profile = type.Profile ?? demand.Profile,
            EvShare = type.EvShare ?? demand.EvShare,
            Scale = demand.Scale * type.Scale,
        };
    }
}
