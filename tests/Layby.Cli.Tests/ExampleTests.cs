using System.Text.Json.Nodes;
using Layby.Files;
using Layby.Tests;

namespace Layby.Cli.Tests;

[Trait("Tier", "Slow")]
public sealed class ExampleTests : Workspace
{
    [Fact]
    public void Nei_yi_holds_the_figures_of_the_paper()
    {
        JsonNode check = Layby("check", Repository.PathTo("examples/nei-yi"), "--json").Exits(0).Json;
        Scenario scenario = ScenarioFile.Load(Repository.PathTo("examples/nei-yi"));

        Assert.Equal(135, (double)check["road"]["km"], 1e-9);
        Assert.Equal(18, (int)check["road"]["interchanges"]);
        Assert.Equal(9843, (double)check["trips"]["all"], 1e-6);
        Assert.Equal(1571, (double)check["trips"]["peak_hour"], 1e-6);
        Assert.Equal(1571, scenario.Demand.Profile[17]);
        Assert.Equal([("Yibin East", 8)], scenario.Sites.Where(s => s.Existing > 0).Select(s => (s.Name, s.Existing)));
        Assert.Equal((175_000, 700_000, 10_000_000), (scenario.Fixed.Price, scenario.Mobile.Price, scenario.Limits.Budget.Value));
    }

    [Theory]
    [InlineData("nei-yi", false)]
    [InlineData("holiday", true)]
    public void A_plan_within_the_limits_is_found_and_has_mobile_units_only_for_holidays(string example, bool mobile)
    {
        JsonNode result = Layby("plan", Repository.PathTo($"examples/{example}"), "--out", Out, "--effort", "0.2", "--json")
            .Exits(0).Json;

        Assert.True((bool)result["equilibrium"]["converged"]);
        Assert.Equal(mobile, result["plan"].AsArray().Any(site => (int)site["mobile"] > 0));
    }
}
