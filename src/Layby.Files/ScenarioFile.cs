using Layby.Checks;
using Layby.Files.Counts;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Files.Text;
using Layby.Roads;

namespace Layby.Files;

/// <summary>Reads scenarios.</summary>
public static class ScenarioFile
{
    /// <summary>Reads a scenario and its tables, and checks them.</summary>
    /// <param name="path">A YAML file, or a folder that holds <c>scenario.yaml</c>.</param>
    /// <param name="settings">Changes to make, such as <c>limits.budget=8000000</c>. Each value is YAML.</param>
    /// <exception cref="InputException">The input has faults. All are listed, each with its file and line.</exception>
    public static Scenario Load(string path, IEnumerable<string>? settings = null) => Read(path, settings).Scenario;

    internal static LoadedScenario Read(string path, IEnumerable<string>? settings = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        string file = Directory.Exists(path) ? Path.Combine(path, "scenario.yaml") : path;
        Reading reading = new(Path.GetDirectoryName(file) ?? "");
        string text = TextDecoder.Decode(InputFile.Read(file, new Place(file), reading), file, reading);

        // Text copied from a web page brings no-break spaces, which YAML takes for letters.
        Node root = YamlTree.Parse(text.Replace('\u00A0', ' '), line => new Place(file, (int)line), reading.Faults);
        if (root is not Mapping)
        {
            throw new Place(file).Refuse(
                root is Blank ? "This file is empty." : "This is not a scenario, which has keys such as road, sites and demand.",
                "Run layby init for a scenario to start from.");
        }

        root = Setting.ApplyAll(settings ?? [], root with { Place = new Place(file) }, ScenarioKeys.Scenario, reading);
        RefuseOtherFormats((Mapping)root);
        (root, CountFit? fit) = CountedDemand.Apply((Mapping)root, reading);
        Scenario scenario = (Scenario)ScenarioKeys.Scenario.Bind(root, "", reading);
        List<Fault> farOff = [];
        scenario = DrawnRoad.Snap(scenario, farOff);
        reading.Warnings.AddRange(farOff.Select(warning => Reading.Locate(root, warning)));
        reading.Finish(root, ScenarioCheck.Faults(scenario));
        return new LoadedScenario(scenario, root, reading) { CountFit = fit };
    }

    /// <summary>Nothing else is reported for another format, whose keys may mean other things.</summary>
    private static void RefuseOtherFormats(Mapping root)
    {
        if (root["format"] is Scalar format && NumberKind.Parse(Typed.Plain(format.Text)) != 1)
        {
            throw new InputException(format.Place.Fault(
                $"format is {Spelling.Quote(format.Text)}, but this version of Layby reads format 1.",
                "Write format: 1 or, if a newer Layby wrote the file, update Layby.",
                "format"));
        }
    }
}
