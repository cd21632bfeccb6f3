using Layby.Domain.Scenarios;
using static Layby.Formatting.Spelling;

namespace Layby.Validation;

/// <summary>Finds keys about power and equipment that do not fit together.</summary>
internal static class EquipmentWarnings
{
    private const double TypicalSoc = 0.2;
    private const double MaxAccurateCv = 1.5;

    public static IEnumerable<Fault> About(Scenario s) => [.. Sessions(s), .. Mobile(s), .. Unpriced(s)];

    private static double TypicalKwh(Scenario s) => s.Vehicles.Sum(v => v.Share * v.BatteryKwh * Math.Max(
        0, v.TargetSoc - (v.Soc.At == SocPlace.FirstSite ? v.Soc.Mean : Math.Min(TypicalSoc, v.TargetSoc / 2))));

    private static IEnumerable<Fault> Sessions(Scenario s)
    {
        (string key, double kw) = s.Mobile?.Kw < s.Fixed.Kw ? ("mobile.kw", s.Mobile.Kw) : ("fixed.kw", s.Fixed.Kw);
        double kwh = TypicalKwh(s);

        // Under 2 minutes has a warning of its own.
        if (s.Charging.Minutes is >= 2 and double minutes && Math.Round(60 * kwh / minutes) is var needed && needed > kw + 0.5)
        {
            yield return new Fault(
                "charging.minutes",
                $"A typical session of {Number(Math.Round(kwh))} kWh in {Number(minutes)} minutes takes {Number(needed)} kW, "
                + $"but {key} is {Number(kw)}.",
                "Raise charging.minutes, or remove it so that time follows from energy and power.");
        }

        if (s.Charging.Cv > MaxAccurateCv)
        {
            yield return new Fault(
                "charging.cv",
                $"charging.cv is {Number(s.Charging.Cv)}. Above {Number(MaxAccurateCv)} the fluid model's waits are inaccurate.",
                "Check that it is the standard deviation divided by the mean, "
                + "and evaluate plans with the simulation (--engine events).");
        }
    }

    private static IEnumerable<Fault> Mobile(Scenario s)
    {
        if (s.Mobile?.BatteryKwh is { } battery && battery < TypicalKwh(s))
        {
            yield return new Fault(
                "mobile.battery_kwh",
                $"A mobile unit holds {Number(battery)} kWh, "
                + $"less than a typical session of {Number(Math.Round(TypicalKwh(s)))} kWh.",
                "Is mobile.battery_kwh in kWh?");
        }
    }

    private static IEnumerable<Fault> Unpriced(Scenario s)
    {
        Scenario marked = s with { Prices = [.. s.Prices.Select(row => row with { PerKwh = 1 })] };
        return s.Sites.Select(site => (site.Id, Minute: Array.IndexOf(DriverPrices.ByMinute(marked, site) ?? [], 0.0)))
            .Where(gap => gap.Minute >= 0).Take(1).Select(gap => new Fault(
                "prices",
                $"No price covers {Quote(gap.Id)} at {gap.Minute / 60:00}:{gap.Minute % 60:00}, so charging there is free.",
                "Start prices with a row for every site and hour, as in {per_kwh: 1.5}."));
    }
}
