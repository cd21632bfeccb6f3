using Layby.Calibration;
using Layby.Formatting;
using static Layby.Formatting.NumberText;

namespace Layby.Reports.Content;

/// <summary>A table whose first columns are words, and whose others are figures.</summary>
internal sealed record TextTable(string Title, string[] Headings, string[][] Rows, int WordColumns = 1);

/// <summary>The tables of a calibration that its report and the terminal share.</summary>
internal static class CalibrationTables
{
    public const string UnsettledTitle = "What the data could not settle";

    public static TextTable Errors(CalibrationResult result)
    {
        (string Name, ErrorTable? Errors)[] tests =
            [("Sites left out", result.SitesLeftOut), ("Dates left out", result.DatesLeftOut)];
        tests = Array.FindAll(tests, test => test.Errors is not null);
        (string Name, Func<ErrorTable, double?> Of)[] methods =
        [
            ("Calibrated", errors => errors.Calibrated), ("The scenario as given", errors => errors.Uncalibrated),
            ("Equal shares", errors => errors.EqualShares), ("Shares by chargers", errors => errors.ByChargers),
            ("Shares by traffic", errors => errors.ByTraffic),
            ("Each site's share on the other dates", errors => errors.OtherDates),
        ];
        return new TextTable(
            "Error on data that the fit did not see", ["Method", .. tests.Select(test => test.Name)],
            [
                .. from method in methods
                   let errors = tests.Select(test => method.Of(test.Errors!))
                   where errors.Any(error => error is not null)
                   select (string[])[method.Name, .. errors.Select(Error)],
            ]);
    }

    public static TextTable Values(CalibrationResult result) => new(
        "Fitted values", ["Key", "Before", "Fitted", "90 % interval", "Settled"],
        [
            .. result.Values.Select(value => new[]
            {
                value.Key, Significant(value.Before, 3), Significant(value.Value, 3),
                $"{Significant(value.Low, 3)} to {Significant(value.High, 3)}", value.Settled ? "yes" : "no",
            }),
        ]);

    public static TextTable Effects(CalibrationResult result) => new(
        "Attraction that goes with the sites' columns", ["Column", "Value", "Minutes", "90 % interval"],
        [.. result.Effects.Select(effect =>
            new[] { effect.Column, effect.Level, Signed(effect.Minutes, 1), Range(effect.Low, effect.High) })],
        WordColumns: 2);

    public static string Range(double lowMin, double highMin) => $"{Signed(lowMin, 1)} to {Signed(highMin, 1)}";

    public static string Error(double? share) => share is double known ? Percent(known) : "";

    /// <summary>For a plan's report: whether its scenario was calibrated, and how well.</summary>
    public static string Provenance(Scenario scenario)
    {
        if (scenario.Calibration is not { } record)
        {
            return "The scenario is not calibrated: its sessions were never compared with those of real chargers.";
        }

        string data = Wording.Count(record.Sites, "site")
            + (record.Dates > 0 ? $" and {Wording.Count(record.Dates, "date")}" : "");
        return $"The scenario was calibrated on {data}" + (record is { Error: double error, SimpleRuleError: double rule }
            ? $". On sites left out of that fit, the split of sessions was off by {Percent(error)}, "
                + (error < rule ? $"against {Percent(rule)} for" : $"which does not beat the {Percent(rule)} of")
                + " the best simple rule."
            : ", too few to test the fit.");
    }
}
