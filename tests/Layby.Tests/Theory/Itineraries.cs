namespace Layby.Tests.Theory;

/// <summary>
/// Drivers' choices on a corridor with no queues, the slow way: list every set of stops, drive it, and weigh it by logit.
/// </summary>
internal sealed class Itineraries
{
    private readonly Scenario _scenario;
    private readonly bool[] _open;

    public Itineraries(Scenario scenario, bool[] open)
    {
        (_scenario, _open, Sessions, EnergyKwh) = (scenario, open, new double[open.Length], new double[open.Length]);
        double Km(string id) => scenario.Road.Interchanges.Single(gate => gate.Id == id).Km;
        foreach (OdPair pair in scenario.Demand.Od)
        {
            foreach (VehicleClass car in scenario.Vehicles)
            {
                foreach ((double soc, double share) in Charges(car.Soc))
                {
                    double trips = pair.Trips * scenario.Demand.Scale * scenario.Demand.EvShare * car.Share * share;
                    Add(car, soc, Km(pair.Origin), Km(pair.Destination), trips);
                }
            }
        }
    }

    public double[] Sessions { get; }

    public double[] EnergyKwh { get; }

    public double AnxietyHours { get; private set; }

    public double Failed { get; private set; }

    public double Unservable { get; private set; }

    /// <summary>Hours of anxiety while the charge falls steadily, from the integral of ((c − s) / c)².</summary>
    public static double Anxiety(double comfort, double fromSoc, double toSoc, double hours)
    {
        double Cube(double soc) => Math.Pow(Math.Max(0, comfort - soc), 3);
        return comfort == 0 || hours == 0 ? 0
            : (Cube(toSoc) - Cube(fromSoc)) / (3 * comfort * comfort) * hours / (fromSoc - toSoc);
    }

    private static IEnumerable<(double Soc, double Share)> Charges(SocDistribution soc)
    {
        double[] points = soc.Sd == 0 ? [soc.Mean] : [.. Enumerable.Range(0, 1000)
            .Select(i => double.Lerp(soc.Min, soc.Max, (i + 0.5) / 1000))];
        double[] density = [.. points.Select(point => soc.Sd == 0 ? 1 : Math.Exp(-Math.Pow((point - soc.Mean) / soc.Sd, 2) / 2))];
        double total = density.Sum();
        return points.Zip(density, (point, weight) => (point, weight / total));
    }

    private void Add(VehicleClass car, double soc, double fromKm, double toKm, double trips)
    {
        double km = Math.Abs(toKm - fromKm);
        (int Site, double Km)[] passed =
        [
            .. from row in _scenario.Sites.Index()
               let along = (row.Item.Km.Value - fromKm) * Math.Sign(toKm - fromKm)
               where along >= 0 && along < km
                   && row.Item.Direction != (toKm > fromKm ? Direction.Decreasing : Direction.Increasing)
               orderby along
               select (row.Index, along),
        ];
        bool wantsCharge = car.Soc.At == SocPlace.FirstSite;
        if (wantsCharge && passed.Length == 0)
        {
            return;
        }

        soc += wantsCharge ? passed[0].Km * car.KwhPer100Km / 100 / car.BatteryKwh : 0;
        Drive[] feasible = !wantsCharge && Try(car, soc, [], km) is { } nonStop
            ? [nonStop]
            :
            [
                .. Enumerable.Range(1, (1 << passed.Length) - 1)
                    .Select(set => Try(car, soc, [.. passed.Where((_, i) => ((set >> i) & 1) == 1)], km)).OfType<Drive>(),
            ];
        Drive[] offered = [.. feasible.Where(drive => drive.Stops.All(stop => _open[stop.Site]))];
        Unservable += feasible.Length == 0 ? trips : 0;
        Failed += feasible.Length > 0 && offered.Length == 0 ? trips : 0;
        double total = offered.Sum(drive => drive.Weight);
        foreach (Drive drive in offered)
        {
            double taking = trips * drive.Weight / total;
            AnxietyHours += taking * drive.AnxietyHours;
            foreach ((int site, double kwh) in drive.Stops)
            {
                (Sessions[site], EnergyKwh[site]) = (Sessions[site] + taking, EnergyKwh[site] + (taking * kwh));
            }
        }
    }

    private Drive Try(VehicleClass car, double soc, (int Site, double Km)[] stops, double tripKm)
    {
        double at = 0, anxietyHours = 0, minutes = 0;
        List<(int, double)> made = [];
        foreach ((int site, double km) in stops.Append((-1, tripKm)))
        {
            double left = soc - ((km - at) * car.KwhPer100Km / 100 / car.BatteryKwh);
            if (site < 0 ? left < car.ExitSoc : left < car.FloorSoc || left >= car.TargetSoc)
            {
                return null;
            }

            anxietyHours += Anxiety(_scenario.Drivers.ComfortSoc, soc, left, (km - at) / _scenario.Road.SpeedKmh);
            if (site >= 0)
            {
                minutes += _scenario.Sites[site].DetourMin + _scenario.Charging.Minutes.Value + _scenario.Drivers.ExtraStopMin;
                made.Add((site, (car.TargetSoc - left) * car.BatteryKwh));
            }

            (soc, at) = (car.TargetSoc, km);
        }

        minutes += 60 * anxietyHours * _scenario.Costs.AnxietyPerHour / _scenario.Costs.TimePerHour;
        return new Drive(made, anxietyHours, Math.Exp(-_scenario.Drivers.SensitivityPerMin * minutes));
    }

    private sealed record Drive(List<(int Site, double Kwh)> Stops, double AnxietyHours, double Weight);
}
