namespace Layby.Domain.Scenarios;

/// <summary>How long a charge takes, and how much energy driving uses.</summary>
internal static class ChargeTime
{
    /// <summary>The mean minutes on a charger of a given power, from one state of charge up to another.</summary>
    public static double Minutes(Charging charging, VehicleClass vehicle, double fromSoc, double toSoc, double chargerKw)
    {
        if (charging.Minutes is double minutes)
        {
            return minutes;
        }

        double capKw = Math.Min(chargerKw, vehicle.MaxKw ?? chargerKw), hours = 0, soc = Math.Min(fromSoc, toSoc);
        IReadOnlyList<ChargePoint> curve = vehicle.ChargingCurve;
        for (int i = 0; i <= curve.Count && soc < toSoc; i++)
        {
            double to = i < curve.Count ? Math.Min(toSoc, curve[i].Soc) : toSoc;
            if (to > soc)
            {
                // The curve is straight between its points, and level beyond its ends.
                double Kw(double at) => curve.Count == 0 ? capKw
                    : i == 0 ? curve[0].Kw
                    : i == curve.Count ? curve[^1].Kw
                    : double.Lerp(curve[i - 1].Kw, curve[i].Kw, (at - curve[i - 1].Soc) / (curve[i].Soc - curve[i - 1].Soc));
                hours += (to - soc) * vehicle.BatteryKwh * HoursPerKwh(Kw(soc), Kw(to), capKw);
                soc = to;
            }
        }

        return charging.PlugMin + (60 * hours);
    }

    /// <summary>Consumption at a steady speed.</summary>
    public static double KwhPerKm(VehicleClass vehicle, double speedKmh)
    {
        IReadOnlyList<SpeedFactor> points = vehicle.SpeedFactors;
        int above = points.TakeWhile(point => point.SpeedKmh < speedKmh).Count();
        double factor = points.Count == 0 ? 1
            : above == 0 ? points[0].Factor
            : above == points.Count ? points[^1].Factor
            : double.Lerp(
                points[above - 1].Factor, points[above].Factor,
                (speedKmh - points[above - 1].SpeedKmh) / (points[above].SpeedKmh - points[above - 1].SpeedKmh));
        return vehicle.KwhPer100Km * factor / 100;
    }

    /// <summary>The mean of 1 / min(power, cap) while power changes steadily with charge.</summary>
    private static double HoursPerKwh(double fromKw, double toKw, double capKw)
    {
        (double low, double high) = (Math.Min(fromKw, toKw), Math.Max(fromKw, toKw));
        if (low >= capKw || high - low < 1e-9 * high)
        {
            return 1 / Math.Min(low, capKw);
        }

        double knee = Math.Min(high, capKw);
        return (Math.Log(knee / low) + ((high - knee) / capKw)) / (high - low);
    }
}
