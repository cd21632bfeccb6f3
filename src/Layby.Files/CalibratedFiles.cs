using System.Globalization;
using Layby.Calibration;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Formatting;

namespace Layby.Files;

/// <summary>The scenario that a calibration writes, and its study of futures.</summary>
internal static class CalibratedFiles
{
    public const string ScenarioName = "scenario.yaml", StudyName = "futures.yaml";

    /// <summary>How both files start.</summary>
    public const string Signature = "# Written by layby calibrate.";

    /// <summary>Every table is written in place, so the file needs no other.</summary>
    public static string Scenario(CalibrationSetup setup, CalibrationResult result)
    {
        KeyValue[] record =
        [
            new("calibration.sites", result.Sites.Count(site => site.Dates > 0)), new("calibration.dates", result.Dates.Count),
            .. result.SitesLeftOut is { } errors
                ? [new("calibration.error", errors.Calibrated), new("calibration.simple_rule_error", errors.BestRule.Error)]
                : Array.Empty<KeyValue>(),
        ];
        SourceLocation nowhere = new("calibration");
        LoadedScenario fitted = setup.Loaded.With(
            result.Keys.Concat(record).Select(Rounded).Select(Setting.Of)
                .Prepend(new Setting("calibration", new BlankNode(nowhere), nowhere)));
        Dictionary<string, string> comments = new(setup.AddedKeys);
        foreach (FittedValue value in result.Values)
        {
            comments[value.Key] = Mark(value, "fitted");
        }

        foreach (CalibratedSite site in result.Sites)
        {
            comments[site.AttractionMin.Key] =
                Mark(site.AttractionMin, site.Dates > 0 ? "fitted" : "fitted from the columns alone");
        }

        return $"{Signature} Each value that it set is marked, with its 90 % interval and what it was before.\n"
            + YamlWriter.Write(fitted.Source, comments);
    }

    public static string Study(CalibrationResult result)
    {
        SourceLocation nowhere = new(StudyName);
        MappingNode Future(KeyValue[] keys, int index) => MappingNode.Row(nowhere, ("id", $"draw {index + 1}")).With(
            new MappingEntry("set", nowhere, MappingNode.Row(nowhere, keys.Select(key => (key.Key, Text(key.Value))))));
        MappingNode study = MappingNode.Row(nowhere, ("format", "1"), ("scenario", ScenarioName), ("minimise", "expected_cost"))
            .With(new MappingEntry("futures", nowhere, new SequenceNode(nowhere, [.. result.Futures.Select(Future)])));
        return $"{Signature} Which plan holds up under the doubt that is left? Run: layby study {StudyName}\n"
            + "# Each future is one draw from the fit. They cover today's demand only, and no growth.\n"
            + YamlWriter.Write(study, new Dictionary<string, string>());
    }

    private static string Mark(FittedValue value, string how) =>
        $"{how}: {Text(value.Low, 3)} to {Text(value.High, 3)}; was {Text(value.Before)}";

    private static KeyValue Rounded(KeyValue key) =>
        key with { Value = double.Parse(Text(key.Value), CultureInfo.InvariantCulture) };

    private static string Text(double value, int digits = 4) => NumberText.Significant(value, digits);
}
