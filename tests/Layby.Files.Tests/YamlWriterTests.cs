using System.Text.Json;
using Layby.Files.Documents;
using Layby.Tests;

namespace Layby.Files.Tests;

public sealed class YamlWriterTests : Folder
{
    [Theory]
    [InlineData("examples/holiday")]
    [InlineData("examples/nei-yi")]
    [InlineData("examples/observed")]
    [InlineData("tests/cases/files/gmns-uses")]
    [InlineData("tests/cases/files/tntp")]
    [InlineData("tests/cases/files/omx-dim")]
    [InlineData("tests/cases/files/side-by-side-tables")]
    [InlineData("tests/cases/files/json-records-under-a-key")]
    public void A_scenario_written_as_one_file_reads_back_the_same(string folder) =>
        AssertRoundTrip(ScenarioFile.Read(Repository.PathTo(folder)));

    [Theory]
    [Trait("Tier", "Slow")]
    [InlineData("cases/ireland")]
    [InlineData("cases/france-a6-a7")]
    public void So_does_a_real_one(string folder) => AssertRoundTrip(ScenarioFile.Read(Repository.Shared(folder)));

    [Theory]
    [InlineData("a: b # c")]
    [InlineData("007")]
    [InlineData("[x], {y}")]
    [InlineData("it's \"so\" \\ *&!")]
    [InlineData("服务区 🚗")]
    [InlineData("- a")]
    [InlineData("true")]
    public void A_user_s_text_stays_text(string id)
    {
        Write("sites.csv", $"id,name,km\n\"{id.Replace("\"", "\"\"")}\",x,30\ns2,y,60\n");

        Assert.Equal(id, AssertRoundTrip(ScenarioFile.Read(Root, ["sites=sites.csv"])).Sites[0].Id);
    }

    private Scenario AssertRoundTrip(LoadedScenario given)
    {
        Directory.CreateDirectory(Path.Combine(Root, "elsewhere"));
        Scenario again = ScenarioFile.Load(
            Write("elsewhere/all.yaml", YamlWriter.Write(given.Source, new Dictionary<string, string>())));
        Assert.Equal(JsonSerializer.Serialize(given.Scenario), JsonSerializer.Serialize(again));
        return again;
    }
}
