using System.Text;
using System.Text.Json.Nodes;
using Layby.Files.Binding;
using Layby.Studies.Definition;
using Layby.Tests;

namespace Layby.Studies.Tests;

[Trait("Tier", "Slow")]
public sealed class StudyFileTests : StudyFolder
{
    private static readonly string[] OneOfEach =
    [
        "format: 1\nname: S\nvary:\n  limits.budget: [73000, null]\n"
            + "  demand: {scale: {from: 1, to: 2, step: 1}}\ncombine: grid\n",
        "stages:\n  - {year: 2030, budget: 100000}\n  - {year: 2035, set: {demand.scale: 2}}\nuntil: 2040\ncarry_over: true\n",
        "futures:\n  - {id: a, weight: 2}\n  - {id: b, set: {demand: {scale: 2}}}\n"
            + "minimise: worst_regret\nsolver: auto\neffort: 1\n",
        "draws:\n  count: 2\n  seed: 3\n  ranges:\n    demand.scale: {min: 1, max: 2, likeliest: 1.5}\n    fixed.price: [1, 9]\n",
    ];

    [Theory]
    [InlineData("", "not a study")]
    [InlineData("format: 2\nvary: {a: [1]}", "study.yaml:1: format is '2'")]
    [InlineData("name: x", "nothing to do")]
    [InlineData("varry: {demand.scale: [1]}", "Did you mean 'vary'?")]
    [InlineData("vary:", "study.yaml:1: vary is empty")]
    [InlineData("scenario: nowhere.yaml\nvary: {demand.scale: [1]}", "study.yaml:1: The scenario")]
    [InlineData("vary:\n  limits.budgit: [1, 2]", "study.yaml:2: 'budgit' is not a key of limits. Did you mean 'budget'?")]
    [InlineData("vary:\n  limits.budget: 5", "study.yaml:2: limits.budget has no list")]
    [InlineData("vary:\n  limits.budget: []", "has no list")]
    [InlineData("vary:\n  limits.budget: [4,000,000, 6,500,000]", "Commas split")]
    [InlineData("vary:\n  demand.scale: [0,5, 0,7]", "the value '0' twice")]
    [InlineData("vary:\n  demand.scale: [1]\n  demand: {scale: [2]}", "study.yaml:3: The key 'demand.scale' is given twice")]
    [InlineData("vary:\n  demand.scale: {from: 2, to: 1, step: 1}", "give no values")]
    [InlineData("vary:\n  demand.scale: {from: 1, to: 2, step: 1e-9}", "too many values")]
    [InlineData("vary:\n  demand.scale: {from: 1, to: 2}", "step is missing")]
    [InlineData("vary: {a: {from: 1, to: 999, step: 1}, b: {from: 1, to: 999, step: 1}}", "998001 jobs")]
    [InlineData("set: {demand.scale: 1}\nvary: {demand.scale: [2]}", "both set and varied")]
    [InlineData("set: {limits.budget: 1,000}\nvary: {demand.scale: [2]}", "A comma splits")]
    [InlineData("vary: {demand.scale: [1]}\nuntil: 2040", "study.yaml:2: until has no effect")]
    [InlineData("vary: {demand.scale: [1]}\nstages: [{year: 1}, {year: 2}]", "both vary and stages")]
    [InlineData("stages: [{year: 1}]", "Give 2 to 30")]
    [InlineData("stages:\n- {year: 2}\n- {year: 1}", "study.yaml:3: The year 1 follows 2")]
    [InlineData("stages:\n- {year: 1}\n- {year: 2, budget: -1}", "study.yaml:3: limits.budget is -1")]
    [InlineData("stages: [{year: 1}, {year: 5}]\nuntil: 4", "until is 4")]
    [InlineData("stages: [{year: 1}, {year: 2, set: {costs.discount_rate: 0.1}}]", "differ in costs.discount_rate")]
    [InlineData("stages: [{year: 1}, {year: 2, set: {sites.s1.existing: 2}}]", "existing chargers differ")]
    [InlineData("futures: [{id: a}, {id: a}]", "listed twice")]
    [InlineData("futures: [{id: a, weight: 0}, {id: b, weight: 0}]", "weight of 0")]
    [InlineData("futures: [{id: a, weight: -1}, {id: b}]", "weight is -1")]
    [InlineData("futures: [{id: a}, {id: b, set: {sites.s1.id: other}}]", "sites differ")]
    [InlineData("draws: {count: 5, ranges: {demand.scale: [2, 1]}}", "out of order")]
    [InlineData("draws: {count: 5000, ranges: {demand.scale: [1, 2]}}", "from 2 to 500")]
    [InlineData("draws:\n  count: 9\n  ranges:\n    demand.ev_share: [0.5, 200]", "study.yaml:4: demand.ev_share is")]
    public void An_error_is_placed_and_explained_and_nothing_is_written(string yaml, string message)
    {
        Study(yaml).IsRefused(message);

        Assert.False(Directory.Exists(Out));
    }

    [Fact]
    public void A_scenario_is_no_study() => Layby("study", At("scenario.yaml")).IsRefused("not a study");

    [Fact]
    public void A_study_is_no_scenario_and_its_folder_names_it()
    {
        string study = Write("budgets.yaml", "vary: {limits.budget: [1, 2]}");

        Layby("check", study).IsRefused("This is a study", "layby study");
        Layby("study", Folder).IsRefused("no study.yaml", "budgets.yaml");
    }

    [Fact]
    public void Ways_of_running_do_not_mix() =>
        Study(OneOfEach[0], "--job", "1", "--collect").IsRefused("cannot be used together");

    [Fact]
    public void No_input_is_replaced()
    {
        Write("out/results.csv", "origin,destination,trips\nA,B,1000\n");

        Study("vary: {demand.od: [out/results.csv]}").IsRefused("one of the inputs");
    }

    [Fact]
    public void A_nested_setting_keeps_the_rest_of_its_section()
    {
        Write("study.yaml", "set: {fixed: {price: 7}}\nvary: {demand.scale: {from: -0.3, to: 0.3, step: 0.1}}");

        Study study = StudyFile.Read(Folder, []);

        Assert.Equal((7, 160), study.Load([]).Scenario.Fixed is var charger ? (charger.Price, charger.Kw) : default);
        Assert.Equal(
            ["-0.3", "-0.2", "-0.1", "0", "0.1", "0.2", "0.3"],
            study.Vary[0].Values.Select(value => SettingValues.Text(value.Value)));
    }

    [Fact]
    public void A_mangled_study_is_read_or_refused()
    {
        Random random = new(1);
        string[] pieces =
            ["[", "]", "{", "}", ",", ": ", "\n", "- ", "null", "1e999", "-1", "2147483648", "&a ", "*a", ".", "\"", "\0", "x"];
        int refused = 0;
        for (int i = 0; i < 1500; i++)
        {
            StringBuilder text = new(OneOfEach[i % OneOfEach.Length]);
            for (int edits = random.Next(1, 3); edits > 0; edits--)
            {
                int at = random.Next(text.Length - 6);
                text.Remove(at, random.Next(6)).Insert(at, pieces[random.Next(pieces.Length)]);
            }

            Run run = Study(text.ToString(), "--list", "--threads", "1");
            Assert.True(run.Code is 0 or 2, $"{text}\n{run.Error}");
            refused += run.Code / 2;
        }

        Assert.InRange(refused, 500, 1490);
    }

    [Theory]
    [InlineData("sweep.yaml", 15)]
    [InlineData("stages.yaml", 3)]
    [InlineData("futures.yaml", 4)]
    public void The_examples_are_sound(string file, int jobs)
    {
        Run run = Layby("study", Repository.PathTo($"examples/nei-yi/{file}"), "--out", Out, "--list", "--json").Exits(0);

        Assert.Equal(Enumerable.Repeat("missing", jobs), run.Json["jobs"].AsArray().Select(job => (string)job["status"]));
        Assert.Empty(run.Error);
    }

    [Fact]
    public void Every_key_column_and_field_is_in_the_manual()
    {
        static IEnumerable<string> Keys(ValueKind kind) => kind switch
        {
            KeySection section => section.Keys.SelectMany(key => Keys(key.Kind).Append(key.Name)),
            ListKind list => Keys(list.Item),
            _ => [],
        };
        static IEnumerable<string> Fields(JsonNode node) => node switch
        {
            JsonObject fields => fields.SelectMany(field => Fields(field.Value).Append(field.Key)),
            JsonArray items => items.SelectMany(Fields),
            _ => [],
        };
        string page = File.ReadAllText(Repository.PathTo("docs/study-files.md"));

        string[] names =
        [
            .. new[] { StudyKeys.Study, StudyKeys.Steps, StudyKeys.Range }.SelectMany(Keys),
            .. OneOfEach[..3].SelectMany(yaml => Fields(Study(yaml, "--json").Exits(0).Json)),
            .. Directory.GetFiles(Out, "*.csv").SelectMany(csv => File.ReadLines(csv).First().Split(',')),
        ];

        Assert.All(names.Where(name => !name.Contains('.')).Distinct(), name => Assert.Matches($@"[`.]{name}(`|\[)", page));
    }
}
