namespace Layby.Files.Tests;

public sealed class CutOffTableTests : Folder
{
    private const string Matrix = "from,A,B,C\nA,0,100,200\n";
    private const string Sites = "id,km,existing,notes\ns1,30,2,x\n";

    [Theory]
    [InlineData("demand.od", Matrix + "B,100,0,300\nC,20\n", 4)]
    [InlineData("demand.od", Matrix + "B,100,0,300\nC,200,30", 4)]
    [InlineData("demand.od", Matrix + "B,10\nC,200,300,0\n", 3)]
    [InlineData("demand.od", "from;A;B;C\r\nA;;100;200\r\nB;100;;300\r\nC;20\r\n", 4)]
    [InlineData("demand.od", "origin,destination,trips,hour\nA,C,240,7\nC,A,240,8\nA,B,24", 4)]
    [InlineData("demand.od", "hour,from,A,C\n7,A,0,5\n7,C,5,0\n8,A,0,5\n", 4)]
    [InlineData("sites", Sites + "s2,6", 3)]
    [InlineData("sites", Sites + "s2,60,1,\ns3,9\n", 4)]
    public void A_row_that_stops_early_brings_a_warning(string table, string text, int line)
    {
        Write("table.csv", text);
        AssertOnly([.. Warnings($"{table}=table.csv").Where(w => w.Key == "")], $"table.csv:{line}", "cut off");
    }

    [Theory]
    [InlineData("demand.od", "from,A,B,C\nA,,100,200\nB,100,,300\nC,200,300\n")]
    [InlineData("demand.od", "from,A,B,C\nA,,100,200\nB,,,300\nC\n")]
    [InlineData("demand.od", Matrix + "B,100,0,300\nC,200,300,0")]
    [InlineData("sites", Sites + "s2,60,1,y\ns3,90,1\n")]
    [InlineData("sites", Sites + "s2,60\ns3,90,1\ns4,95")]
    [InlineData("sites", "id,km,existing,\ns1,30,2\ns2,60,1")]
    public void A_file_that_leaves_out_empty_cells_brings_none(string table, string text)
    {
        Write("table.csv", text);
        Assert.Empty(Warnings($"{table}=table.csv"));
    }

    [Fact]
    public void A_row_that_lost_the_cell_which_would_keep_it_is_noticed()
    {
        Write("sites.csv", "id,km,road\ns1,30,A1\ns2,60,A1\ns3,9");
        AssertOnly(Warnings("sites={file: sites.csv, where: {road: A1}}"), "sites.csv:4", "cut off");
    }

    [Fact]
    public void A_plan_is_checked_too() => AssertOnly(
        PlanFile.Read(Write("plan.csv", "site,fixed,mobile\ns1,12,1\ns2,1"), Load()).Warnings, "plan.csv:3", "cut off");
}
