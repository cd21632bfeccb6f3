using Layby.Files.Binding;
using Layby.Files.Counts;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Network;
using Layby.Validation;

namespace Layby.Files;

/// <summary>Reads scenarios.</summary>
public static class ScenarioFile
{
    private static readonly string[] StudyKinds = ["vary", "stages", "futures", "draws"];

    /// <summary>Reads a scenario and its tables, and checks them.</summary>
    /// <param name="path">A YAML file, or a folder that holds <c>scenario.yaml</c>.</param>
    /// <param name="settings">Changes to make, such as <c>limits.budget=8000000</c>. Each value is YAML.</param>
    /// <exception cref="InputException">The input has errors. All are listed, each with its file and line.</exception>
    public static Scenario Load(string path, IEnumerable<string>? settings = null) => Read(path, settings).Scenario;

    internal static LoadedScenario Read(string path, IEnumerable<string>? settings = null) =>
        Read(path, context => Setting.ParseAll(settings ?? [], context));

    internal static LoadedScenario Read(string path, Func<ReadContext, IEnumerable<Setting>> settings)
    {
        ArgumentNullException.ThrowIfNull(path);
        string file = Directory.Exists(path) ? Path.Combine(path, "scenario.yaml") : path;
        ReadContext context = new(Path.GetDirectoryName(file) ?? "");
        InputNode root = YamlFile.Read(file, context);
        if (root is not MappingNode keys)
        {
            throw new SourceLocation(file).Refuse(
                root is BlankNode
                    ? "This file is empty."
                    : "This is not a scenario, which has keys such as road, sites and demand.",
                "Run layby init for a scenario to start from.");
        }

        if (keys["road"] is null && StudyKinds.Any(kind => keys[kind] is not null))
        {
            throw new SourceLocation(file).Refuse("This is a study, and not a scenario.", "Run it with layby study.");
        }

        return FromTree(root with { Location = new SourceLocation(file) }, settings(context), context);
    }

    internal static LoadedScenario FromTree(InputNode root, IEnumerable<Setting> settings, ReadContext context)
    {
        InputNode source = root = Setting.ApplyAll(settings, root, ScenarioKeys.Scenario, context);
        YamlFile.RefuseOtherFormats((MappingNode)root);
        (root, CountFit? fit) = CountedDemand.Apply((MappingNode)root, context);
        Scenario scenario = (Scenario)ScenarioKeys.Scenario.Bind(root, "", context);
        scenario = CountedDemand.WithShortTripsMarked(scenario, fit);
        List<Fault> snapWarnings = [];
        scenario = RoadGeometry.Snap(scenario, snapWarnings);
        context.Warnings.AddRange(snapWarnings.Select(warning => ReadContext.Locate(root, warning)));
        context.ThrowIfErrors(root, ScenarioCheck.Faults(scenario));

        // Validation cannot distinguish a default that was written from one that was left out.
        context.Warnings.AddRange(UnusedKey.In(scenario)
            .Where(key => key.IsDefault && ((MappingNode)root).At(key.Key) is ScalarNode)
            .Select(key => ReadContext.Locate(root, key.Warning)));
        return new LoadedScenario(scenario, (MappingNode)source, root, context)
        {
            CountFit = fit,
            Scenario = OnRoute(scenario, (MappingNode)root, context),
        };
    }

    private static Scenario OnRoute(Scenario whole, MappingNode root, ReadContext context)
    {
        if (root.At(KeptRoute.Key) is not SequenceNode nodes)
        {
            return whole;
        }

        try
        {
            return KeptRoute.Of(whole, (string[])NetworkKeys.Route.Bind(nodes, KeptRoute.Key, context));
        }
        catch (InputException failure)
        {
            throw new InputException([.. failure.Faults.Select(fault => ReadContext.Locate(root, fault))]);
        }
    }
}
