using System.Reflection;
using System.Text.Json.Serialization;
using Layby.Files;
using Layby.Studies.Jobs;
using Layby.Tests;

namespace Layby.Studies.Tests;

[Trait("Tier", "Slow")]
public sealed class ResumeTests : StudyFolder
{
    private const string Four = "vary: {demand.scale: [1, 2], limits.budget: [73000, 365000]}";

    [Fact]
    public async Task A_killed_study_resumes_with_nothing_lost_or_redone()
    {
        Write("scenario.yaml", SmallRoad(1, mostFixed: 8));
        string yaml = "vary: {demand.scale: {from: 1, to: 2.9, step: 0.1}, limits.budget: [500000, null]}";
        Write("study.yaml", yaml);
        using (Tool first = Start(null, "study", "study.yaml", "--out", Out, "--threads", "1"))
        {
            await Until(() => Answers("jobs").Count >= 3, first.Process);
            first.Kill();
        }

        Dictionary<string, DateTime> kept = Answers("jobs");
        Assert.InRange(kept.Count, 3, 39);
        Run resumed = Study(yaml).Exits(0);

        Assert.Contains($"Planning: {kept.Count} of 40 jobs done", resumed.Error);
        Assert.Equal(kept, Answers("jobs").Where(answer => kept.ContainsKey(answer.Key)).ToDictionary());
        Layby("study", StudyPath, "--out", At("unbroken")).Exits(0);
        Assert.Equal(File.ReadAllText(At("unbroken/results.csv")), File.ReadAllText(At("out/results.csv")));
    }

    [Theory]
    [InlineData(Four)]
    [InlineData("stages: [{year: 1}, {year: 2, set: {demand.scale: 2}}]")]
    [InlineData("futures: [{id: a, set: {demand.scale: 0.5}}, {id: b, set: {demand.scale: 2}}]")]
    public void Jobs_run_one_by_one_or_again_give_the_same_results(string yaml)
    {
        Study(yaml, "--threads", "1").Exits(0);
        (string whole, Dictionary<string, DateTime> answers) = (File.ReadAllText(At("out/results.csv")), Answers());
        Assert.Contains("Every job was already done", Study(yaml).Exits(0).Error);
        Assert.Equal(answers, Answers());
        Directory.Delete(Out, recursive: true);

        int jobs = Study(yaml, "--list").Exits(0).Out.Count('\n');
        Assert.False(Directory.Exists(Out));
        Assert.All(Enumerable.Range(0, jobs), job => Study(yaml, "--job", $"{job}").Exits(0));
        Assert.Equal(jobs, Answers().Count);
        Study(yaml, "--collect", "--threads", "3").Exits(0);

        Assert.Equal(whole, File.ReadAllText(At("out/results.csv")));
    }

    [Fact]
    public void Collect_names_the_jobs_that_have_not_run_and_runs_none_of_them()
    {
        Study(Four, "--job", "1").Exits(0);
        Study(Four, "--job", "4").Exits(0);

        Assert.Contains(": 2,3.", Study(Four, "--collect").Exits(2).Error);
        Assert.Equal(["done", "missing", "missing", "done"], Rows().Select(row => row["status"]));
        Study(Four, "--job", "5").IsRefused("has 4 jobs");
    }

    [Fact]
    public void A_changed_input_redoes_just_what_it_touches()
    {
        const string Yaml = "vary: {demand.od: [a.csv, b.csv], demand.ev_share: [0.1, 0.2]}";
        Write("a.csv", "origin,destination,trips\nA,B,1000\n");
        Write("b.csv", "origin,destination,trips\nA,B,2000\n");
        string[] Missing(string yaml) =>
            [
                .. Study(yaml, "--list").Out.Split('\n').Select(line => line.Split('\t'))
                    .Where(job => job is [_, "missing", ..]).Select(job => job[0]),
            ];
        Study(Yaml).Exits(0);

        Write("scenario.yaml", $"# A comment.\n{Tiny.Replace("Tiny road", "Renamed").Replace("ev_share: 0.1", "ev_share: 0.9")}");
        Write("a.csv", "Origin;Destination;Trips\r\nA;B;1000\r\n");
        Assert.Empty(Missing(Yaml));
        Assert.Equal(["3", "6"], Missing(Yaml.Replace("0.2]", "0.20, 0.3]")));
        Write("b.csv", "origin,destination,trips\nA,B,2001\n");
        Assert.Equal(["3", "4"], Missing(Yaml));
        Assert.Equal(["1", "2", "3", "4"], Missing($"seed: 2\n{Yaml}"));
    }

    [Fact]
    public void A_damaged_result_is_made_again()
    {
        Study(Four).Exits(0);
        string path = Answers("jobs").Keys.First(), whole = File.ReadAllText(path);
        File.WriteAllText(path, whole[..100]);

        Assert.Contains("Ran 1 job", Study(Four).Exits(0).Error);
        Assert.Equal(whole, File.ReadAllText(path));
    }

    [Fact]
    public void A_scenario_that_changes_under_a_study_is_not_filed_under_its_old_name()
    {
        JobScenario input = new(ScenarioFile.Load(Folder), () => ScenarioFile.Load(Folder));
        Write("scenario.yaml", Tiny.Replace("trips: 1200", "trips: 1300"));

        Job job = new("", input, new FindPlanRequest(Solver.Auto, 1, 1, null));
        JobAnswer answer = Job.Do(input.Packed, job.Packed(), 1, Cancellation);

        Assert.Contains("changed while the study ran", answer.Failure.Lines[0]);
    }

    [Fact]
    public void Every_part_of_a_scenario_survives_the_journey_to_a_worker()
    {
        static IEnumerable<Type> Parts(Type type) => type.GetProperties().Select(property => property.PropertyType)
            .SelectMany(part => part.IsGenericType ? part.GenericTypeArguments : [part])
            .Where(part => part.Assembly == type.Assembly && part.IsClass).SelectMany(Parts).Append(type);
        Scenario holiday = ScenarioFile.Load(Repository.PathTo("examples/holiday")) with { Name = "", Currency = "" };

        Assert.Equivalent(holiday, new JobScenario(holiday, () => holiday).Load(), strict: true);

        // What is neither a public property that can be set, nor marked for JSON, would be neither sent nor hashed.
        const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.NonPublic;
        static int Sent(Type part) => part.GetProperties().Count(property => property.SetMethod is { IsPublic: true })
            + part.GetProperties(Hidden).Count(property => property.IsDefined(typeof(JsonIncludeAttribute)));
        static int Held(Type part) => part.GetFields(Hidden).Count(field => !field.Name.Contains("ReserveSoc")); // From drivers.
        Assert.All(Parts(typeof(Scenario)).Distinct(), part => Assert.Equal(Held(part), Sent(part)));
        Assert.Contains(typeof(SpacingRule), Parts(typeof(Scenario)));
    }
}
