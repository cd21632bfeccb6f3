namespace Layby.Tests.Network;

/// <summary>Tries every walk on a scenario's links, charging wherever that helps. It shares no code with the model.</summary>
internal sealed class Walks(Scenario scenario, OdPair trip)
{
    private readonly VehicleClass _car = scenario.Vehicles[0];

    /// <summary>The minutes of the quickest walk that keeps its charge, or of any walk; infinite if there is none.</summary>
    public double QuickestMin(bool needsCharge)
    {
        List<(string Node, double Minutes, double Soc)> seen = [];
        Queue<(string Node, double Minutes, double Soc)> open = new([(trip.Origin, 0, _car.Soc.Mean)]);
        while (open.TryDequeue(out (string Node, double Minutes, double Soc) at))
        {
            if (seen.Exists(old => old.Node == at.Node && old.Minutes <= at.Minutes + 1e-9 && old.Soc >= at.Soc - 1e-12))
            {
                continue;
            }

            seen.Add(at);
            foreach (RoadLink link in scenario.Road.Links.Where(link => link.From == at.Node))
            {
                double soc = needsCharge ? Drive(link, at.Soc) : at.Soc;
                if (soc >= 0)
                {
                    open.Enqueue((link.To, at.Minutes + (60 * link.Km / link.SpeedKmh.Value), soc));
                }
            }
        }

        return seen.Where(end => end.Node == trip.Destination && (!needsCharge || end.Soc >= _car.ExitSoc - 1e-9))
            .Select(end => end.Minutes).Append(double.PositiveInfinity).Min();
    }

    private double Drive(RoadLink link, double soc)
    {
        double perKm = _car.KwhPer100Km / 100 / _car.BatteryKwh, km = 0;
        foreach (double siteKm in scenario.Sites
            .Where(site => (site.Node == link.From && site.Node != trip.Destination)
                || (site.From, site.To) == (link.From, link.To))
            .Select(site => site.Km ?? 0).Order())
        {
            (soc, km) = (soc - ((siteKm - km) * perKm), siteKm);
            soc = soc >= _car.FloorSoc - 1e-9 ? Math.Max(soc, _car.TargetSoc) : soc;
        }

        return soc - ((link.Km - km) * perKm);
    }
}
