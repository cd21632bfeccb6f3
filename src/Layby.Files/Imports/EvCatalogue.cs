using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Columns;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Imports;

/// <summary>The battery EVs with DC charging in Open EV Data, or in a table of the same facts.</summary>
internal sealed class EvCatalogue
{
    /// <summary>No vehicle has a battery of this many kWh, or takes this many kW.</summary>
    private const double MinInWatts = 5000;

    /// <summary>No car uses so few kWh in 100 km; miles for each kWh, or kWh for each km, are this few.</summary>
    private const double MinKwhPer100Km = 7;

    /// <summary>No car uses this many kWh in 100 km, so a larger figure is in Wh a km, as some of Open EV Data's are.</summary>
    private const double MinInWhPerKm = 80;

    private static readonly ImportColumn Brand =
        new("brand", ImportColumnKind.Text, "make", "manufacturer", "makename") { WholeOnly = true };
    private static readonly ImportColumn Model =
        new("model", ImportColumnKind.Text, "modelname", "name", "vehicle", "id") { IsRequired = true, WholeOnly = true };
    private static readonly ImportColumn Variant =
        new("variant", ImportColumnKind.Text, "trim", "version", "trimname") { WholeOnly = true };
    private static readonly ImportColumn Year = new("year", ImportColumnKind.Text, "releaseyear") { WholeOnly = true };
    private static readonly ImportColumn Drive = new("drive", ImportColumnKind.Text, "powertrain", "type") { WholeOnly = true };
    private static readonly ImportColumn Body = new("vehicle_type", ImportColumnKind.Text) { WholeOnly = true };
    private static readonly ImportColumn Curve =
        new("curve", ImportColumnKind.Text, "dcchargerchargingcurve", "chargingcurve", "chargingdcchargecurvepoints")
        { WholeOnly = true };

    private static readonly ImportColumn Battery = new(
        "battery_kwh", ImportColumnKind.Number, "usablebatterysize", "batterypackcapacitykwhnet", "usablebattery",
        "usablebatterycapacity", "usablecapacity", "netcapacity", "usable", "batterycapacity", "battery")
    {
        IsRequired = true,
    };

    private static readonly ImportColumn Consumption =
        new("kwh_per_100km", ImportColumnKind.Number, "averageconsumption", "consumption") { IsKnownByUnit = true };

    private static readonly ImportColumn Range =
        new("range_km", ImportColumnKind.Number, "rangerated", "wltprange", "rangewltp", "range") { WholeOnly = true };

    private static readonly ImportColumn Power = new(
        "max_kw", ImportColumnKind.Number, "dcchargermaxpower", "chargingdcmaxpowerkw", "dcpower", "dc", "maxpower", "fastcharge")
    {
        ExcludedWords = ["km", "mi", "mph", "kmh", "min", "time"],
        IsRequired = true,
    };

    private readonly List<EvModel> models = [];
    private readonly Dictionary<ImportColumn, UnitConversion> units;
    private int fromRange;

    public EvCatalogue(ImportSource source)
    {
        Log = ImportTable.Open(source, [Brand, Model, Variant, Year, Drive, Body, Curve, Battery, Consumption, Range, Power]);
        if (!Log.Has(Consumption) && !Log.Has(Range))
        {
            throw Log.MissingColumnError(
                "the consumption", $"--column {Consumption.Key}=HEADING, or --column {Range.Key}=HEADING");
        }

        units = new[] { Battery, Consumption, Range, Power }.ToDictionary(field => field, UnitOf);
        List<string> rescaled = [];
        foreach (GridRow row in Log.Rows)
        {
            string drive = Spelling.Fold(Log.Text(row, Drive));
            if (drive is "phev" or "hev" or "fcev" or "erev" || drive.Contains("hybrid", StringComparison.Ordinal))
            {
                Hybrids++;
            }
            else if (Spelling.Fold(Log.Text(row, Body)) is "motorbike" or "motorcycle")
            {
                Motorbikes++;
            }
            else if (Log.Number(row, Power) is null or 0 && Log.Text(row, Power) is "" or "0")
            {
                WithoutDc++;
            }
            else if (Read(row) is not { } model)
            {
                Log.LeaveOut(row, "no name, or no plausible battery, consumption or power");
            }
            else
            {
                bool inWh = units[Consumption].ChangesNothing && Log.Number(row, Consumption) is not null
                    && model.KwhPer100Km >= MinInWhPerKm && model.BatteryKwh < 2 * MinInWhPerKm;
                rescaled.AddRange(inWh ? [model.Name] : []);
                models.Add(inWh ? model with { KwhPer100Km = model.KwhPer100Km / 10 } : model);
            }
        }

        Log.ReportLeftOut(models.Count + Hybrids + Motorbikes + WithoutDc);
        if (models.Count == 0)
        {
            throw Log.File.Refuse("None of these vehicles is a battery EV with DC charging.", "Choose others, or widen --where.");
        }

        if (fromRange > 0)
        {
            Log.Warn(Log.File.Fault(
                $"The consumption of {Wording.Count(fromRange, "model")} is the usable battery over the rated range.",
                "At motorway speeds cars use more than in a test cycle, so raise kwh_per_100km."));
        }

        if (rescaled.Count > 0)
        {
            Log.Warn(Log.File.Fault(
                $"The consumption of {Wording.Count(rescaled.Count, "model")} is too high for kWh in 100 km, " +
                $"and is read as Wh a km; the first is {Spelling.Quote(rescaled[0])}.",
                "Check any that you rely on."));
        }
    }

    public ImportTable Log { get; }

    public IReadOnlyList<EvModel> Models => models;

    public int Hybrids { get; }

    public int Motorbikes { get; }

    public int WithoutDc { get; }

    /// <summary>The models with exactly this name, or else with all of its words.</summary>
    public IReadOnlyList<EvModel> Named(string name)
    {
        string[] words = Words(name);
        List<EvModel> found = models.FindAll(model => Words(model.Name).SequenceEqual(words));
        found = found.Count > 0 ? found : models.FindAll(model => words.Length > 0 && !words.Except(Words(model.Name)).Any());
        return found.Count > 0 ? found : throw Log.File.Refuse(
            $"No battery EV with DC charging is called {Spelling.Quote(name)}.",
            $"Use words from a name such as: {Spelling.List(models.OrderByDescending(Similarity).Take(5).Select(m => m.Name))}.");

        int Similarity(EvModel model) => words.Count(word => Spelling.Nearest(word, Words(model.Name)) is not null);
    }

    /// <summary>The plus of "SR+" distinguishes two variants.</summary>
    private static string[] Words(string name) =>
    [
        .. name.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => TableHeader.Fold(word.Replace("+", "plus", StringComparison.Ordinal))),
    ];

    private EvModel? Read(GridRow row)
    {
        string name =
            string.Join(' ', new[] { Brand, Model, Variant, Year }.Select(f => Log.Text(row, f)).Where(t => t.Length > 0));
        IEnumerable<ChargePoint> curve = EvJsonCells.Curve(Log.Text(row, Curve))
            .Select(point => new ChargePoint(Math.Round(point.Soc, 3), Math.Max(point.Kw, EvModel.MinKw)));
        double? Number(ImportColumn field) =>
            Log.Number(row, field) is { } value ? units[field].Apply(value) : Log.InOwnUnit(row, field, field.Key);
        double? stated = Number(Consumption), rangeKm = Number(Range) ?? EvJsonCells.RangeKm(Log.Text(row, Range));
        double? kwhPer100Km = stated ?? (100 * Number(Battery) / rangeKm);
        if ((Number(Battery), kwhPer100Km, Number(Power))
            is not ( >= 1 and <= 2000 and { } kwh, >= 1 and <= 1000 and { } consumption, >= 1 and <= 10_000 and { } kw)
            || name.Length == 0)
        {
            return null;
        }

        fromRange += stated is null ? 1 : 0;
        return new EvModel(name, kwh, consumption, kw, [.. curve.DistinctBy(point => point.Soc)]);
    }

    /// <summary>From the heading, or else from the size of the values.</summary>
    private UnitConversion UnitOf(ImportColumn field)
    {
        UnitConversion? fromHeading = Log.UnitOf(field, field.Key);
        IEnumerable<double?> values = Log.Rows.Select(row => Log.Number(row, field)).Where(value => value > 0);
        double median = ColumnStatistics.Of(values)?.Median ?? double.NaN;
        string typically = $"{Spelling.Quote(Log.Heading(field))} is typically {ImportText.Value(median, 3)}";
        if (field == Consumption && (fromHeading?.Apply(median) ?? median) < MinKwhPer100Km / (fromHeading is null ? 1 : 2))
        {
            throw Log.File.Refuse(
                $"{typically}, too low for kWh in 100 km.",
                "Convert it, or name its unit in the heading if that is one such as mi/kWh or kWh/km.");
        }

        if (fromHeading is null && (field == Battery || field == Power) && median >= MinInWatts)
        {
            Log.Warn(Log.File.Fault(
                $"{typically}, so it is read in {(field == Battery ? "Wh" : "W")}.", "Put its unit in the heading."));
            return new UnitConversion(0.001);
        }

        return fromHeading ?? UnitConversion.None;
    }
}
