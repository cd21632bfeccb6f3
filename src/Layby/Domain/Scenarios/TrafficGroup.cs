namespace Layby.Domain.Scenarios;

/// <summary>Traffic with its own trips and vehicle classes. Groups share the road and the sites.</summary>
internal sealed record TrafficGroup(string Id, Demand Demand, IReadOnlyList<VehicleClass> Vehicles)
{
    /// <summary>The group that a scenario's own demand and vehicles make.</summary>
    public const string Cars = "cars";

    /// <summary>The share of the group's trips that one of its classes makes.</summary>
    public double ShareOf(VehicleClass vehicle) => Demand.EvShare * vehicle.Share / Vehicles.Sum(other => other.Share);

    /// <summary>
    /// The drivers who take only what the trip needs, as classes of their own. See docs/model.md, "Partial charges".
    /// </summary>
    public TrafficGroup WithPartialCharges(DriverBehaviour drivers)
    {
        double partial = drivers.PartialChargeShare;
        VehicleClass[] Split(VehicleClass vehicle) => vehicle.Soc.At == SocPlace.FirstSite ? [vehicle] :
        [
            vehicle with { Share = (1 - partial) * vehicle.Share },
            vehicle with { Share = partial * vehicle.Share, ReserveSoc = Math.Max(vehicle.ExitSoc, drivers.ComfortSoc) },
        ];

        return partial > 0 ? this with { Vehicles = [.. Vehicles.SelectMany(Split)] } : this;
    }
}
