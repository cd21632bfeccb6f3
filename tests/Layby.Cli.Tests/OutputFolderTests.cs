namespace Layby.Cli.Tests;

public sealed class OutputFolderTests : Workspace
{
    private const string Trips = "origin,destination,trips\nA,B,1200\n";

    [Theory]
    [InlineData("scenario.yaml")]
    [InlineData("scenario.yaml/deeper")]
    public void A_folder_that_cannot_be_made_is_refused_before_the_search(string folder)
    {
        Run run = Layby("plan", Folder, "--out", At(folder));

        run.IsRefused("a folder is needed", "--out");
        Assert.DoesNotContain("Planning", run.Error);
    }

    [Fact]
    public void A_folder_in_place_of_a_result_is_refused()
    {
        Directory.CreateDirectory(At("out/result.json"));

        Plan().IsRefused("result.json", "is a folder");
    }

    [Theory]
    [InlineData(".")]
    [InlineData("elsewhere/..")]
    [InlineData("link")]
    public void A_table_of_the_scenario_is_never_replaced(string folder)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows() && folder == "link", "Links need special rights on Windows.");
        Write("scenario.yaml", Tiny.Replace("[{origin: A, destination: B, trips: 1200}]", "plan.csv"));
        Write("plan.csv", Trips);
        if (folder == "link")
        {
            Directory.CreateSymbolicLink(At("link"), ".");
        }

        Layby("plan", Folder, "--out", At(folder)).IsRefused("plan.csv", "one of the inputs");
        Evaluate("s1,3,0", "--out", At(folder)).IsRefused("plan.csv", "one of the inputs");

        Assert.Equal(Trips, File.ReadAllText(At("plan.csv")));
    }

    [Fact]
    public void A_plan_judged_in_its_own_folder_is_left_as_typed()
    {
        const string Typed = "site,fixed,mobile\r\ns1, 3, 0\r\n";
        string plan = Write("out/plan.csv", Typed);

        Layby("evaluate", Folder, "--plan", plan, "--out", Out).Exits(0);

        Assert.Equal(Typed, File.ReadAllText(plan));
        Assert.True(File.Exists(At("out/result.json")));
    }

    [Fact]
    public void Earlier_results_outlive_bad_input_and_give_way_to_new_ones()
    {
        string result = Write("out/result.json", "earlier");

        Plan("--set", "limits.budget=-1").IsRefused("budget");
        Assert.Equal("earlier", File.ReadAllText(result));

        Plan().Exits(0);
        Assert.StartsWith("{", File.ReadAllText(result));
    }
}
