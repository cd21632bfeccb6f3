using Layby.Tests;

namespace Layby.Cli.Tests;

public sealed class InitTests : Workspace
{
    [Theory]
    [InlineData("starter")]
    [InlineData("nei-yi")]
    [InlineData("holiday")]
    [InlineData("observed")]
    public void Each_example_is_written_whole_and_passes_check_without_warnings(string example)
    {
        Layby("init", At("a/b"), "--example", example).Exits(0);

        Assert.All(Directory.GetFiles(Repository.PathTo($"examples/{example}")), source =>
            Assert.EndsWith(File.ReadAllText(source), File.ReadAllText(At($"a/b/{Path.GetFileName(source)}"))));
        Assert.Empty(Layby("check", At("a/b")).Exits(0).Error);
    }

    [Fact]
    public void The_starter_still_works_with_its_mobile_line_uncommented()
    {
        Layby("init", Out).Exits(0);
        Write("out/scenario.yaml", File.ReadAllText(At("out/scenario.yaml")).Replace("# mobile:", "mobile:"));

        Assert.Contains("Mobile 150 kW", Layby("check", Out).Exits(0).Words);
    }

    [Fact]
    public void One_file_in_the_way_stops_them_all()
    {
        string mine = Write("out/sites.csv", "mine");

        Layby("init", Out).IsRefused("sites.csv", "exists already");

        Assert.Single(Directory.GetFiles(Out));
        Assert.Equal("mine", File.ReadAllText(mine));
    }

    [Fact]
    public void A_file_is_no_folder() => Layby("init", At("scenario.yaml/new")).IsRefused("a folder is needed");
}
