using Layby.Checks;
using Layby.Files.Tables;
using Layby.Files.Text;

namespace Layby.Files.Imports;

/// <summary>The battery EVs with DC charging in Open EV Data, or in a table of the same facts.</summary>
internal sealed class EvCatalogue
{
    /// <summary>No car uses this many kWh in 100 km, so a larger figure is in Wh a km, as some of Open EV Data's are.</summary>
    private const double LeastInWhPerKm = 80;

    private static readonly Field Brand = new("brand", FieldKind.Text, "make", "manufacturer") { WholeOnly = true };
    private static readonly Field Model =
        new("model", FieldKind.Text, "name", "vehicle", "id") { IsRequired = true, WholeOnly = true };
    private static readonly Field Variant = new("variant", FieldKind.Text, "trim", "version") { WholeOnly = true };
    private static readonly Field Year = new("year", FieldKind.Text, "releaseyear") { WholeOnly = true };
    private static readonly Field Drive = new("drive", FieldKind.Text, "powertrain", "type") { WholeOnly = true };
    private static readonly Field Body = new("vehicle_type", FieldKind.Text) { WholeOnly = true };
    private static readonly Field Curve =
        new("curve", FieldKind.Text, "dcchargerchargingcurve", "chargingcurve") { WholeOnly = true };

    private static readonly Field Battery =
        new("battery_kwh", FieldKind.Number, "usablebatterysize", "batterycapacity", "battery") { IsRequired = true };

    private static readonly Field Consumption =
        new("kwh_per_100km", FieldKind.Number, "averageconsumption", "consumption") { IsRequired = true, IsKnownByUnit = true };

    private static readonly Field Power =
        new("max_kw", FieldKind.Number, "dcchargermaxpower", "dcpower", "dc", "maxpower", "fastcharge") { IsRequired = true };

    private readonly List<EvModel> models = [];
    private readonly Dictionary<Field, Conversion> units;

    public EvCatalogue(ImportSource source)
    {
        Log = Log.Open(source, Brand, Model, Variant, Year, Drive, Body, Curve, Battery, Consumption, Power);
        units = new[] { Battery, Consumption, Power }.ToDictionary(f => f, f => Log.UnitOf(f, f.Key) ?? Conversion.None);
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
                Log.LeaveOut(row, "no name, or no credible battery, consumption or power");
            }
            else
            {
                bool inWh = units[Consumption].ChangesNothing
                    && model.KwhPer100Km >= LeastInWhPerKm && model.BatteryKwh < 2 * LeastInWhPerKm;
                rescaled.AddRange(inWh ? [model.Name] : []);
                models.Add(inWh ? model with { KwhPer100Km = model.KwhPer100Km / 10 } : model);
            }
        }

        Log.Finish(models.Count + Hybrids + Motorbikes + WithoutDc);
        if (models.Count == 0)
        {
            throw Log.File.Refuse("None of these vehicles is a battery EV with DC charging.", "Choose others, or widen --where.");
        }

        if (rescaled.Count > 0)
        {
            Log.Warn(Log.File.Fault(
                $"The consumption of {Import.Several(rescaled.Count, "model")} is too high for kWh in 100 km, " +
                $"and is read as Wh a km; the first is {Spelling.Quote(rescaled[0])}.",
                "Check any that you rely on."));
        }
    }

    public Log Log { get; }

    public IReadOnlyList<EvModel> Models => models;

    public int Hybrids { get; }

    public int Motorbikes { get; }

    public int WithoutDc { get; }

    /// <summary>The models with this very name, or else with all of its words.</summary>
    public IReadOnlyList<EvModel> Named(string name)
    {
        string[] words = Words(name);
        List<EvModel> found = models.FindAll(model => Words(model.Name).SequenceEqual(words));
        found = found.Count > 0 ? found : models.FindAll(model => words.Length > 0 && !words.Except(Words(model.Name)).Any());
        return found.Count > 0 ? found : throw Log.File.Refuse(
            $"No battery EV with DC charging is called {Spelling.Quote(name)}.",
            $"Use words from a name such as: {Spelling.List(models.OrderByDescending(Likeness).Take(5).Select(m => m.Name))}.");

        int Likeness(EvModel model) => words.Count(word => Spelling.Nearest(word, Words(model.Name)) is not null);
    }

    /// <summary>The plus of "SR+" tells two variants apart.</summary>
    private static string[] Words(string name) =>
    [
        .. name.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => Header.Fold(word.Replace("+", "plus", StringComparison.Ordinal))),
    ];

    private EvModel? Read(GridRow row)
    {
        string name =
            string.Join(' ', new[] { Brand, Model, Variant, Year }.Select(f => Log.Text(row, f)).Where(t => t.Length > 0));
        IEnumerable<ChargePoint> curve = EvCurve.Read(Log.Text(row, Curve))
            .Select(point => new ChargePoint(Math.Round(point.Soc, 3), Math.Max(point.Kw, EvModel.LeastKw)));
        double? Number(Field field) => Log.Number(row, field) is { } value ? units[field].Apply(value) : null;
        return (name, Number(Battery), Number(Consumption), Number(Power))
            is ({ Length: > 0 }, >= 1 and <= 2000 and { } kwh, >= 1 and <= 1000 and { } use, >= 1 and <= 10_000 and { } kw)
            ? new EvModel(name, kwh, use, kw, [.. curve.DistinctBy(point => point.Soc)])
            : null;
    }
}
