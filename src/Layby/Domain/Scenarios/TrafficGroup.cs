namespace Layby.Domain.Scenarios;

/// <summary>Traffic with its own trips and vehicle classes. Groups share the road and the sites.</summary>
internal sealed record TrafficGroup(string Id, Demand Demand, IReadOnlyList<VehicleClass> Vehicles)
{
    /// <summary>The group that a scenario's own demand and vehicles make.</summary>
    public const string Cars = "cars";

    /// <summary>The share of the group's trips that one of its classes makes.</summary>
    public double ShareOf(VehicleClass vehicle) => Demand.EvShare * vehicle.Share / Vehicles.Sum(other => other.Share);
}
