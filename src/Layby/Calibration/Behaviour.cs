using Layby.Domain.Scenarios;

namespace Layby.Calibration;

/// <summary>A value of the scenario that calibration fits, other than the level of demand and the sites' attractions.</summary>
/// <param name="Meaning">What it is, in words.</param>
/// <param name="At">Its keys, at so many of the prior's standard deviations from the scenario's own values.</param>
internal sealed record Behaviour(string Meaning, Func<double, KeyValue[]> At)
{
    private const double MaxLongShare = 0.9;

    /// <summary>Those that matter in a scenario, with their priors. See docs/model.md, "Calibration".</summary>
    public static IEnumerable<Behaviour> Of(CalibrationInput input)
    {
        Scenario s = input.Scenario;
        if (s.Road.BeyondKm is > 0 and double beyondKm && RoadEnds.GoesOn(s))
        {
            yield return Scaled(
                "The distance beyond the road's ends", "road.beyond_km", beyondKm, input.BeyondIsGuessed ? 1 : 0.5);
        }

        if (input.LongTripShare is > 0 and double share)
        {
            double Share(double sds) =>
                Math.Min(Math.Max(share, MaxLongShare), 1 / (1 + ((1 - share) / share * Math.Exp(-0.6 * sds))));
            yield return new Behaviour("The share of long trips", sds => [new KeyValue("demand.long_trips.share", Share(sds))]);
        }

        yield return Shifted("The charge with which cars start", s, "soc.mean", 0.08, v => (v.Soc.Mean, v.Soc.Min, v.Soc.Max));
        if (input.Observations.Any(seen => seen.EnergyKwh > 0))
        {
            yield return Shifted(
                "The charge at which a session ends", s, "target_soc", 0.05,
                v => (v.TargetSoc, (v.TargetSoc + Math.Max(v.ExitSoc, v.FloorSoc)) / 2, 1));
        }
    }

    private static Behaviour Scaled(string meaning, string key, double value, double logSd) =>
        new(meaning, sds => [new KeyValue(key, value * Math.Exp(logSd * sds))]);

    /// <summary>Every vehicle class moves by the same amount, within its own bounds.</summary>
    private static Behaviour Shifted(
        string meaning, Scenario s, string key, double sd, Func<VehicleClass, (double Value, double Min, double Max)> of) =>
        new(meaning, sds =>
        [
            .. from vehicle in s.Vehicles
               let own = of(vehicle)
               select new KeyValue($"vehicles.{vehicle.Id}.{key}", Math.Clamp(own.Value + (sd * sds), own.Min, own.Max)),
        ]);
}
