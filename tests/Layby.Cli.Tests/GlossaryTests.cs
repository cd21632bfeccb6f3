using System.IO.Compression;
using System.Text.RegularExpressions;

namespace Layby.Cli.Tests;

/// <summary>Keeps out of every output the words that docs/glossary.md replaces.</summary>
[Trait("Tier", "Slow")]
public sealed partial class GlossaryTests : Workspace
{
    [Theory]
    [InlineData("")]
    [MemberData(nameof(ManualTests.Commands), MemberType = typeof(ManualTests))]
    public void Help_has_no_retired_word(string command) =>
        AssertPlain(Layby([.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--help"]).Exits(0));

    [Theory]
    [InlineData("starter")]
    [InlineData("nei-yi")]
    [InlineData("holiday")]
    [InlineData("observed")]
    public void An_example_and_its_check_have_no_retired_word(string example)
    {
        AssertPlain(Layby("init", At(example), "--example", example).Exits(0));
        AssertPlain(Layby("check", At(example)).Exits(0));
        AssertPlain(Layby("check", At(example), "--set", "demand.ev_share=15").Exits(2));
        AssertFilesPlain(At(example));
    }

    [Theory]
    [InlineData(0, "--days", "20")]
    [InlineData(0, "--no-verify", "--solver", "proportional")]
    [InlineData(3, "--days", "20", "--set", "limits.budget=120000")]
    public void A_plan_and_its_evaluation_have_no_retired_word(int code, params string[] flags)
    {
        Layby("init", At("road")).Exits(0);

        AssertPlain(Layby(["plan", At("road"), "--out", Out, .. flags]).Exits(code));
        AssertFilesPlain(Out);
        AssertPlain(
            Layby("evaluate", At("road"), "--plan", At("out/plan.csv"), "--engine", "events", "--days", "5", "--out", Out)
                .Exits(0));
        AssertFilesPlain(Out);
    }

    [Theory]
    [InlineData("vary: {limits.budget: [73000, 146000], demand.scale: [1, 1.2]}")]
    [InlineData("stages: [{year: 2030}, {year: 2035, set: {demand.scale: 1.5}}]")]
    [InlineData("futures: [{id: low}, {id: high, set: {demand.scale: 1.5}}]")]
    public void A_study_has_no_retired_word(string study)
    {
        AssertPlain(Layby("study", Write("study.yaml", study), "--out", Out).Exits(0));
        AssertFilesPlain(Out);
    }

    [Fact]
    public void A_single_site_has_no_retired_word()
    {
        string arrivals = Write("arrivals.csv", "hour,arrivals\n8,12\n9,20\n");

        AssertPlain(Layby("site", "--arrivals", arrivals, "--engine", "events", "--days", "5").Exits(0));
    }

    private static void AssertPlain(Run run) => AssertPlain($"{run.Words}\n{run.Error}");

    private static void AssertPlain(string text) =>
        Assert.Empty(Retired().Matches(ReleasedName().Replace(text, "")).Select(found =>
            text.Split('\n').First(line => line.Contains(found.Value, StringComparison.Ordinal)) is { Length: < 300 } line
                ? line
                : found.Value));

    private static void AssertFilesPlain(string folder)
    {
        foreach (string file in Directory.GetFiles(folder))
        {
            if (Path.GetExtension(file) != ".xlsx")
            {
                AssertPlain(File.ReadAllText(file));
                continue;
            }

            using ZipArchive workbook = ZipFile.OpenRead(file);
            foreach (ZipArchiveEntry part in workbook.Entries)
            {
                using StreamReader reader = new(part.Open());
                AssertPlain(reader.ReadToEnd());
            }
        }
    }

    [GeneratedRegex(
        @"\b(replay(s|ed|ing)?|verif(y|ie[sd]|ication)|rules? of thumb|construction|faults?|mend|bears?|judge[sd]?"
        + @"|rough|refusals?|(fluid|events) engine|charges \(?a day|grid cap|vehicle.by.vehicle)\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex Retired();

    /// <summary>Flags, JSON fields, element ids and sheet names, on which scripts rely.</summary>
    [GeneratedRegex("""--no-verify|"\w+":|'#?replay'|name="Replay( warnings)?"|'Replay( warnings)?'!""")]
    private static partial Regex ReleasedName();
}
