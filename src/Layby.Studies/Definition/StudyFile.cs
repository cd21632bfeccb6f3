using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Formatting;
using Layby.Validation;

namespace Layby.Studies.Definition;

/// <summary>Reads studies. The values that they give to scenario keys are checked when each scenario is read.</summary>
internal static class StudyFile
{
    private static readonly (string Kind, string[] Keys)[] Kinds =
        [("vary", ["combine"]), ("stages", ["until", "carry_over"]), ("futures", ["minimise"]), ("draws", ["minimise"])];

    /// <param name="path">A YAML file, or a folder that holds study.yaml.</param>
    /// <param name="settings">Changes to the scenario, which come after the study's own.</param>
    /// <exception cref="InputException">The file has errors.</exception>
    public static Study Read(string path, IEnumerable<string> settings)
    {
        string file = Directory.Exists(path) ? Path.Combine(path, "study.yaml") : path;
        if (file != path && !File.Exists(file))
        {
            string[] others =
                [.. Directory.EnumerateFiles(path, "*.yaml", new EnumerationOptions { IgnoreInaccessible = true })
                    .Where(name => Path.GetFileName(name) != "scenario.yaml").Order(StringComparer.Ordinal)];
            throw new SourceLocation(path).Refuse(
                "This folder holds no study.yaml.",
                others.Length > 0 ? $"Name the study's file: {string.Join(", ", others.Take(5))}." : "Name the study's file.");
        }

        ReadContext reading = new(Path.GetDirectoryName(file) ?? "");
        if (YamlFile.Read(file, reading) is not MappingNode { } written || written["road"] is not null)
        {
            throw new SourceLocation(file).Refuse(
                "This is not a study, which names a scenario and has vary, stages, futures or draws.",
                "Run layby init --example nei-yi for studies to start from.");
        }

        MappingNode root = written with { Location = new SourceLocation(file) };
        YamlFile.RefuseOtherFormats(root);
        Study study = (Study)StudyKeys.Study.Bind(root, "", reading);
        study = study with
        {
            File = file,
            Scenario = Path.Combine(reading.Folder, study.Scenario.Replace('\\', '/')),
            Set = [.. study.Set, .. Setting.ParseAll(settings, reading)],
            Stages = [.. study.Stages.Zip((root["stages"] as SequenceNode)?.Items ?? [], WithBudget)],
        };
        FaultList errors = new();
        CheckKind(root, errors, isSound: reading.Faults.Count == 0);
        Check(study, errors);
        reading.ThrowIfErrors(root, errors.All);
        return study.Draws is { } draws ? study with { Futures = [.. draws.Futures()] } : study;
    }

    /// <summary>Taken from the file as written, since a budget of null is not the same as none given.</summary>
    private static Stage WithBudget(Stage stage, InputNode row) => (row as MappingNode)?["budget"] is { } budget
        ? stage with { Set = [.. stage.Set, new Setting("limits.budget", budget, budget.Location)] }
        : stage;

    private static void CheckKind(MappingNode root, FaultList errors, bool isSound)
    {
        (string Kind, string[] Keys)[] given = [.. Kinds.Where(kind => root[kind.Kind] is not null)];
        if (given is [var first, var second, ..])
        {
            errors.Add(second.Kind, $"This study has both {first.Kind} and {second.Kind}.",
                "Keep one, and make another file for the other.");
        }
        else if (given is [var only])
        {
            if (root[only.Kind] is BlankNode or SequenceNode { Items: [] } or MappingNode { Entries: [] })
            {
                errors.Add(only.Kind, $"{only.Kind} is empty.", $"Give {StudyKeys.Study[only.Kind]!.Kind.Expected}.");
            }

            foreach (string key in Kinds.SelectMany(kind => kind.Keys).Except(only.Keys).Where(key => root[key] is not null))
            {
                errors.Add(key, $"{key} has no effect beside {only.Kind}.", "Remove it.");
            }
        }
        else if (isSound)
        {
            errors.Add("", "This study has nothing to do.", "Add one of vary, stages, futures and draws.");
        }
    }

    private static void Check(Study study, FaultList errors)
    {
        if (!Path.Exists(study.Scenario))
        {
            errors.Add("scenario", $"The scenario {study.Scenario} does not exist.", "Give its path, relative to this file.");
        }

        errors.Between("seed", study.Seed, 0, int.MaxValue);
        errors.Between("effort", study.Effort, 0.001, 1000);
        double jobs = study.Combine == Combination.Grid
            ? study.Vary.Aggregate(1.0, (count, axis) => count * axis.Values.Count)
            : study.Vary.Sum(axis => axis.Values.Count);
        if (jobs > Study.MostJobs)
        {
            errors.Add(
                "vary", $"This sweep has {Spelling.Number(jobs)} jobs; the most is {Study.MostJobs}.",
                "Give fewer values, or write combine: one_at_a_time.");
        }

        IEnumerable<string> varied = study.Combine == Combination.Grid ? study.Vary.Select(axis => axis.Key) : [];
        foreach (Setting idle in study.Set.IntersectBy(
            varied.Concat(study.Draws?.Ranges.Select(r => r.Key) ?? []), set => set.Key))
        {
            errors.Add(
                study.Draws is null ? "vary" : "draws", $"{idle.Key} is both set and varied.", "Leave it out of set and --set.");
        }

        CheckStages(study, errors);
        CheckFutures(study, errors);
    }

    private static void CheckStages(Study study, FaultList errors)
    {
        if (study.Stages.Count is 1 or > Study.MostStages)
        {
            errors.Add("stages", $"stages has {Wording.Count(study.Stages.Count, "year")}.", $"Give 2 to {Study.MostStages}.");
        }

        foreach ((int i, Stage stage) in study.Stages.Index())
        {
            if (errors.Between($"stages[{i}].year", stage.Year, 0, 9999) && i > 0 && stage.Year <= study.Stages[i - 1].Year)
            {
                errors.Add($"stages[{i}].year", $"The year {stage.Year} follows {study.Stages[i - 1].Year}.",
                    "List each year once, in order.");
            }

            if (stage.Set.Count(setting => setting.Key == "limits.budget") > 1)
            {
                errors.Add($"stages[{i}].budget", "This stage has both budget and limits.budget.", "Keep one of them.");
            }
        }

        if (study.Stages is [.., Stage last] && study.Until is int until && (until < last.Year || until > last.Year + 200L))
        {
            errors.Add(
                "until", $"until is {until}, and the last stage is in {last.Year}.", "Give that year, or one up to 200 later.");
        }
    }

    private static void CheckFutures(Study study, FaultList errors)
    {
        errors.Between("draws.count", study.Draws?.Count, 2, Study.MostFutures);
        if (study.Draws is { Ranges: [] })
        {
            errors.Add("draws.ranges", "draws has no ranges.", "Give at least one, as in {demand.scale: {min: 0.8, max: 1.5}}.");
        }

        if (study.Futures.Count is 1 or > Study.MostFutures)
        {
            errors.Add(
                "futures", $"futures has {Wording.Count(study.Futures.Count, "case")}.", $"Give 2 to {Study.MostFutures}.");
        }

        HashSet<string> seen = [];
        foreach ((int i, Future future) in study.Futures.Index())
        {
            errors.Between($"futures[{i}].weight", future.Weight, 0, 1e12);
            if (!seen.Add(future.Id))
            {
                errors.Add(
                    $"futures[{i}].id", $"The future {Spelling.Quote(future.Id)} is listed twice.", "Give each its own id.");
            }
        }

        if (study.Futures.Count > 0 && study.Futures.All(future => future.Weight == 0))
        {
            errors.Add("futures", "Every future has a weight of 0.", "Give at least one a weight above 0.");
        }
    }
}
