using static Layby.Formatting.Spelling;

namespace Layby.Validation;

/// <summary>Checks the vehicle classes.</summary>
internal static class VehicleCheck
{
    /// <summary>Further from the mean than this, truncation keeps too little of the normal distribution to integrate.</summary>
    private const double MaxDeviations = 5;

    public static void Run(IReadOnlyList<VehicleClass> vehicles, FaultList faults)
    {
        faults.Rows("vehicles", [.. vehicles.Select(v => v.Id)], 1, 500);
        bool sharesAreValid = vehicles.Count > 0;
        for (int i = 0; i < vehicles.Count; i++)
        {
            sharesAreValid &= faults.Share($"vehicles[{i}].share", vehicles[i].Share);
            Class($"vehicles[{i}]", vehicles[i], faults);
            Soc($"vehicles[{i}].soc", vehicles[i].Soc, faults);
        }

        double sum = vehicles.Sum(v => v.Share);
        if (sharesAreValid && Math.Abs(sum - 1) > 1e-6)
        {
            faults.Add(
                $"vehicles[{vehicles.Count - 1}].share",
                $"The shares of the vehicles add up to {Number(Math.Round(sum, 9))}.",
                "Make them add up to 1: they are shares of the EVs.");
        }
    }

    private static void Class(string row, VehicleClass v, FaultList faults)
    {
        faults.Positive($"{row}.battery_kwh", v.BatteryKwh, 5000, "Is it in kWh?");
        faults.Positive($"{row}.kwh_per_100km", v.KwhPer100Km, 1000);
        bool targetIsValid =
            faults.Share($"{row}.target_soc", v.TargetSoc) && faults.Positive($"{row}.target_soc", v.TargetSoc, 1);
        foreach ((string name, double soc) in new[] { ("floor_soc", v.FloorSoc), ("exit_soc", v.ExitSoc) })
        {
            if (faults.Share($"{row}.{name}", soc) && targetIsValid && soc >= v.TargetSoc)
            {
                faults.Add(
                    $"{row}.{name}",
                    $"{name} ({Number(soc)}) is not below target_soc ({Number(v.TargetSoc)}), so a session adds no usable range.",
                    $"Lower {name}, or raise target_soc.");
            }
        }
    }

    private static void Soc(string key, SocDistribution soc, FaultList faults)
    {
        faults.Choice($"{key}.at", soc.At);
        bool distributionIsValid = faults.Share($"{key}.mean", soc.Mean) & faults.Share($"{key}.sd", soc.Sd);
        if (!(faults.Share($"{key}.min", soc.Min) & faults.Share($"{key}.max", soc.Max)))
        {
            return;
        }

        if (soc.Min > soc.Max)
        {
            faults.Add(
                $"{key}.min",
                $"soc.min ({Number(soc.Min)}) is above soc.max ({Number(soc.Max)}).",
                "Lower soc.min, or raise soc.max.");
        }
        else if (distributionIsValid && Math.Abs(soc.Mean - Math.Clamp(soc.Mean, soc.Min, soc.Max)) > MaxDeviations * soc.Sd)
        {
            faults.Add(
                $"{key}.mean",
                $"With soc.mean {Number(soc.Mean)} and soc.sd {Number(soc.Sd)}, no car lies between "
                + $"soc.min ({Number(soc.Min)}) and soc.max ({Number(soc.Max)}).",
                "Move the mean between them, or widen them.");
        }
    }
}
