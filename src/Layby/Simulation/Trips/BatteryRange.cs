namespace Layby.Simulation.Trips;

/// <summary>Where one class of EV can get to on a stop graph, whatever the time and the queues.</summary>
internal sealed class BatteryRange
{
    // A car with exactly enough charge on paper has enough, whatever the rounding.
    private const double Slack = 1e-9;

    private readonly VehicleClass _vehicle;
    private readonly bool[] _leadsOn;

    public BatteryRange(VehicleClass vehicle, StopGraph map)
    {
        (_vehicle, _leadsOn) = (vehicle, new bool[map.Nodes.Count]);
        foreach (StopNode node in map.Nodes)
        {
            _leadsOn[node.Index] = node.TurnOff is null
                && (Exits(node.Onward, Target(node)) || HasStop(node.Onward, Target(node), hasCharged: true));
        }
    }

    /// <summary>The charge at which a stop at a site's node ends.</summary>
    public double Target(StopNode node) => _vehicle.TargetFor(node.Onward.SocToGo);

    /// <summary>The least charge with which a car can drive from the start of a leg to the exit.</summary>
    public double SocToExit(Leg leg) => _vehicle.ExitSoc + leg.SocToGo - Slack;

    public bool Exits(Leg leg, double soc) => soc >= SocToExit(leg);

    /// <summary>Whether a car with this charge at a site got there, by the rule on the least charge.</summary>
    public bool Reached(double soc) => soc + Slack >= _vehicle.FloorSoc;

    /// <summary>Whether a car that charges at a node can finish its trip. None charges where it only turns off.</summary>
    public bool LeadsOn(StopNode node) => _leadsOn[node.Index];

    /// <summary>Whether a car with this charge at a node may stop at its site.</summary>
    public bool MayStop(StopNode node, double soc, bool hasCharged)
    {
        soc -= node.TurnOff?.Out.Soc ?? 0;
        return _leadsOn[node.AtSite.Index] && Reached(soc) && soc + Slack < Target(node.AtSite)
            && (hasCharged || node.TurnOff is not { OnlyAfterCharging: true });
    }

    /// <summary>Whether there is a stop in reach after which the trip can be finished.</summary>
    public bool HasStop(Leg leg, double soc, bool hasCharged)
    {
        for (; leg.To is { } node && Reached(soc -= leg.Soc); leg = node.Onward)
        {
            if (MayStop(node, soc, hasCharged))
            {
                return true;
            }
        }

        return false;
    }
}
