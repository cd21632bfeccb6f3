using Layby.Domain.Plans;
using Layby.Formatting;
using Layby.Studies.Jobs;

namespace Layby.Studies.Output;

/// <summary>Words and figures that the three kinds of report share.</summary>
/// <param name="currency">The label for money.</param>
/// <param name="typicalTotal">A cost a day, which says how many decimals money needs.</param>
internal sealed class StudyPhrases(string currency, double typicalTotal)
{
    private readonly int _decimals = NumberText.MoneyDecimals(typicalTotal / 10);

    public static string Wait(ResultSummary result) => NumberText.Fixed(result.MeanWaitMin, 2);

    public static string Limits(ResultSummary result) =>
        !result.Feasible ? $"breaks {string.Join(", ", result.Broken)}" : result.Confirmed == false ? "not confirmed" : "met";

    /// <summary>The columns of a site's equipment in a table for programs.</summary>
    public static IEnumerable<string> EquipmentHeadings => EquipmentTypes.All.Select(type => type.Key);

    public static IEnumerable<object?> EquipmentCells(SitePlan row) =>
        EquipmentTypes.All.Select(type => type.Property.GetValue(row) ?? 0.0);

    public static string Units(int chargers, int mobile) =>
        Wording.Count(chargers, "fixed charger") + (mobile > 0 ? $" and {Wording.Count(mobile, "mobile unit")}" : "");

    public static IEnumerable<string> Unconverged(IEnumerable<ResultSummary> results) =>
        results.Count(result => !result.Converged) is > 0 and int count
            ? [$"In {Wording.Count(count, "result")} the equilibrium did not converge, so the figures are approximate. "
                + "See the column 'converged' in results.csv."]
            : [];

    public string In(string label) => currency.Length > 0 ? $"{label}, {currency}" : label;

    public string Sum(double? amount) => amount is double value ? NumberText.Fixed(value, _decimals) : "";

    public string Change(double amount) => NumberText.Signed(amount, _decimals);

    public string Money(double amount) => $"{Sum(amount)} {currency}".TrimEnd();
}
