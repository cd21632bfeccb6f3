using Layby.Files.Text;
using Layby.Formatting;
using static Layby.Files.Imports.ImportText;

namespace Layby.Files.Imports;

/// <summary>Makes vehicle classes from a catalogue of EVs.</summary>
internal static class VehiclesImport
{
    public const int DefaultClasses = 3;

    /// <summary>One class for each of <paramref name="names"/> or, with none, for each band of battery size.</summary>
    public static ImportResult From(ImportSource source, IReadOnlyList<string> names, int bands = DefaultClasses)
    {
        EvCatalogue catalogue = new(source);
        EvClass[] classes = names.Count > 0 ? ByName(catalogue, names) : BySize(catalogue.Models, bands);
        (string, string)[] report =
        [
            .. catalogue.Log.Report,
            ("Models", $"{Figure(catalogue.Models.Count)} of {Figure(catalogue.Log.Rows.Count)} " +
                "are battery EVs with DC charging. " +
                $"Left out: {Wording.Count(catalogue.Hybrids, "hybrid")}, {Wording.Count(catalogue.Motorbikes, "motorbike")} " +
                $"and {Figure(catalogue.WithoutDc)} with no DC charging."),
            .. classes.Select(c => ("Class", $"{c.Mean.Name} is " + (names.Count > 0
                ? $"{(c.Models.Count > 1 ? "the mean of " : "")}{Spelling.List(c.Models.Select(model => model.Name))}."
                : $"the mean of {Wording.Count(c.Models.Count, "model")} with {Value(c.Models[0].BatteryKwh, 1)} " +
                    $"to {Value(c.Models[^1].BatteryKwh, 1)} kWh."))),
            ("Shares", $"{(names.Count > 0 ? "equal" : "by number of models")}, not by sales: set them to those on your road."),
            ("Power", "it sets the length of a session only where the scenario has no charging.minutes."),
        ];
        return new ImportResult(
            $"Vehicles from {catalogue.Log.Name}",
            report,
            [.. Keys(classes)],
            Figures(catalogue, classes),
            catalogue.Log.Warnings);
    }

    private static EvClass[] ByName(EvCatalogue catalogue, IReadOnlyList<string> names)
    {
        string[] distinct = [.. names.Select(InputText.Clean).Distinct(StringComparer.OrdinalIgnoreCase)];
        return [.. distinct.Select(name => new EvClass(name, 1.0 / distinct.Length, catalogue.Named(name)))];
    }

    private static EvClass[] BySize(IReadOnlyList<EvModel> models, int bands)
    {
        int count = Math.Min(bands, models.Count);
        string[] ids = count switch
        {
            1 => ["car"],
            2 => ["small", "large"],
            3 => ["small", "medium", "large"],
            _ => [.. Enumerable.Range(1, count).Select(band => $"size{band}")],
        };
        return
        [
            .. models.OrderBy(model => model.BatteryKwh).ThenBy(model => model.Name, StringComparer.Ordinal).Index()
                .GroupBy(row => row.Index * count / models.Count, row => row.Item)
                .Select(band => new EvClass(ids[band.Key], (double)band.Count() / models.Count, [.. band])),
        ];
    }

    private static IEnumerable<string> Keys(EvClass[] classes)
    {
        yield return "vehicles:";
        double sum = 0;
        foreach (EvClass each in classes)
        {
            // Rounding the running total keeps the shares adding up to 1.
            double share = Math.Round(sum + each.Share, 4) - Math.Round(sum, 4);
            sum += each.Share;
            EvModel model = each.Mean;
            yield return $"  - id: {Quoted(model.Name)}";
            yield return $"    share: {Value(share, 4)}";
            yield return $"    battery_kwh: {Value(model.BatteryKwh, 1)}";
            yield return $"    kwh_per_100km: {Value(model.KwhPer100Km, 1)}";
            yield return $"    soc: {VehicleDefaults.Soc}  # Assumed: not in the file.";
            yield return $"    max_kw: {Value(model.MaxKw, 1)}";
            if (model.Curve.Count > 0)
            {
                yield return "    charging_curve:";
                foreach (ChargePoint point in model.Curve)
                {
                    yield return $"      - {{soc: {Value(point.Soc, 3)}, kw: {Value(point.Kw, 1)}}}";
                }
            }
        }
    }

    private static object Figures(EvCatalogue catalogue, EvClass[] classes) => new
    {
        Columns = catalogue.Log.Headings,
        Rows = catalogue.Log.Rows.Count,
        RowsLeftOut = catalogue.Log.LeftOut,
        Models = catalogue.Models.Count,
        catalogue.Hybrids,
        catalogue.Motorbikes,
        catalogue.WithoutDc,
        Vehicles = classes.Select(c => new Dictionary<string, object>
        {
            ["id"] = c.Mean.Name,
            ["share"] = c.Share,
            ["battery_kwh"] = c.Mean.BatteryKwh,
            ["kwh_per_100km"] = c.Mean.KwhPer100Km,
            ["max_kw"] = c.Mean.MaxKw,
            ["charging_curve"] = c.Mean.Curve,
            ["models"] = c.Models.Select(model => model.Name),
        }),
    };

    private sealed record EvClass(string Id, double Share, IReadOnlyList<EvModel> Models)
    {
        public EvModel Mean { get; } = EvModel.MeanOf(Id, Models);
    }
}
