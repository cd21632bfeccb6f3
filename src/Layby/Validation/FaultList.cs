using static Layby.Formatting.Spelling;

namespace Layby.Validation;

/// <summary>
/// Collects errors. Each test returns whether its value is valid, so that tests across values can skip invalid ones and one
/// mistake gives one message.
/// </summary>
internal sealed class FaultList
{
    /// <summary>The most chargers, mobile units or waiting bays at one site.</summary>
    public const int MaxUnits = 1000;

    private const double MaxMoney = 1e15;

    private readonly List<Fault> faults = [];

    public IReadOnlyList<Fault> All => faults;

    public bool Add(string key, string cause, string remedy)
    {
        faults.Add(new Fault(key, cause, remedy));
        return false;
    }

    /// <summary>A value left out is valid.</summary>
    public bool Between(string key, double? value, double min, double max, string hint = "") =>
        value is not { } v || (v >= min && v <= max)
        || Add(key, Describe(key, v), $"Give a number from {Number(min)} to {Number(max)}. {hint}".TrimEnd());

    public bool Positive(string key, double? value, double max, string hint = "") =>
        value is not { } v || (v > 0 && v <= max)
        || Add(key, Describe(key, v), $"Give a number above 0 and at most {Number(max)}. {hint}".TrimEnd());

    public bool Money(string key, double? value) =>
        value is not { } v || v is >= 0 and <= MaxMoney
        || Add(key, Describe(key, v), v > 0 ? "That is too large: use a larger unit of money." : "Give a sum of 0 or more.");

    /// <summary>Electricity prices can be negative.</summary>
    public bool EnergyPrice(string key, double value) => Between(key, value, -MaxMoney, MaxMoney);

    public bool Share(string key, double? value) => value is > 1 and <= 100
        ? Add(
            key,
            Describe(key, value.Value),
            $"Shares run from 0 to 1: for {Number(value.Value)} % write {Number(value.Value / 100)}.")
        : Between(key, value, 0, 1);

    public bool Count(string key, int value) => Between(key, value, 0, MaxUnits);

    public bool Choice<T>(string key, T value)
        where T : struct, Enum =>
        Enum.IsDefined(value) || Add(key, $"{Label(key)} is {value}.", $"Use one of: {List(Enum.GetNames<T>())}.");

    public void Position(string row, double? lat, double? lon)
    {
        Between($"{row}.lat", lat, -90, 90, "Are lat and lon swapped, or not in degrees?");
        Between($"{row}.lon", lon, -180, 180, "Is it in degrees?");
    }

    /// <summary>Tests a table's length, and that each row has an id of its own.</summary>
    public bool Rows(string key, IReadOnlyList<string> ids, int min, int max)
    {
        if (ids.Count < min || ids.Count > max)
        {
            string remedy = ids.Count < min ? $"List at least {min}." : $"Layby takes at most {max}: merge or remove some.";
            return Add(key, $"{key} has {ids.Count} {(ids.Count == 1 ? "row" : "rows")}.", remedy);
        }

        int before = faults.Count;
        HashSet<string> seen = [];
        for (int i = 0; i < ids.Count; i++)
        {
            if (string.IsNullOrWhiteSpace(ids[i]))
            {
                Add($"{key}[{i}].id", "id is empty.", "Give each row an id.");
            }
            else if (!seen.Add(ids[i]))
            {
                Add($"{key}[{i}].id", $"id {Quote(ids[i])} is used twice in {key}.", "Give each row an id of its own.");
            }
        }

        return faults.Count == before;
    }

    /// <summary>The key without its table and row, which the location of an error already gives.</summary>
    public static string Label(string key) =>
        key.LastIndexOf("].", StringComparison.Ordinal) is >= 0 and int row ? key[(row + 2)..] : key;

    private static string Describe(string key, double value) =>
        double.IsFinite(value) ? $"{Label(key)} is {Number(value)}." : $"{Label(key)} is not a finite number.";
}
