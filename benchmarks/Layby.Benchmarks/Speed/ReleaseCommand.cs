using System.CommandLine;
using System.Text.Json.Nodes;
using static Layby.Benchmarks.Markdown;

namespace Layby.Benchmarks;

/// <summary>release: whole commands of today's build, each beside the same of release 0.1.0.</summary>
internal sealed class ReleaseCommand(Tool first, string folder)
{
    // Quick work is timed this often in turn, and the least time counts.
    private const int Repeats = 3;
    private const double QuickS = 30;

    private readonly Tool[] _tools = [first, Tool.Today];

    public static Command Create()
    {
        Option<string> corridor = new("--corridor") { Description = "A scenario to plan." };
        Option<string> network = new("--network") { Description = "A scenario to plan, and to edit in the workbench." };
        Option<string> country = new("--country") { Description = "A scenario that is too large for 0.1.0 to search." };
        Command command = new("release", "Measure whole commands against release 0.1.0.") { corridor, network, country };
        command.SetAction(line =>
        {
            DirectoryInfo folder = Directory.CreateTempSubdirectory("layby-");
            ReleaseCommand runs = new(FirstRelease.Build(folder.FullName), folder.FullName);
            Table("Against release 0.1.0", "Work", "0.1.0", "Today", "Ratio");
            runs.Plan(line.GetValue(corridor) ?? Tool.Example("nei-yi"));
            if (line.GetValue(network) is { } edited)
            {
                runs.Plan(edited);
                runs.Edit(edited);
            }

            if (line.GetValue(country) is { } large)
            {
                runs.Country(large);
            }

            folder.Delete(recursive: true);
        });
        return command;
    }

    private static double Total(string json) => (double)JsonNode.Parse(json)!["cost_per_day"]!["total"]!;

    private static void Times(string work, double[] seconds) =>
        Row(work, $"{seconds[0]:0.00} s", $"{seconds[1]:0.00} s", $"{seconds[0] / seconds[1]:0.0}");

    private string Out(Tool tool) => Path.Combine(folder, tool == first ? "first" : "today");

    private string PlanOf(Tool tool) => Path.Combine(Out(tool), "plan.csv");

    private double[] Seconds(Func<Tool, string[]> arguments)
    {
        double[] least = [double.PositiveInfinity, double.PositiveInfinity];
        for (int round = 0; round < Repeats; round++)
        {
            foreach ((int i, Tool tool) in _tools.Index().Where(tool => round == 0 || least[tool.Index] < QuickS))
            {
                least[i] = Math.Min(least[i], Timing.Once(() => tool.Run(null, arguments(tool))).Seconds);
            }
        }

        return least;
    }

    private void Plan(string scenario)
    {
        string name = Tool.Name(scenario);
        Times($"`plan --no-verify` on {name}", Seconds(tool => ["plan", scenario, "--no-verify", "--out", Out(tool)]));
        Times($"`plan` on {name}", Seconds(tool => ["plan", scenario, "--out", Out(tool)]));
        double[] costs = Array.ConvertAll(_tools, tool => Total(Tool.Today.Run(
            null, "evaluate", scenario, "--plan", PlanOf(tool), "--json", "--set", "method.shortcuts=false").Output));
        Row("Its plan's cost, by today's build in full", $"{costs[0]:N0}", $"{costs[1]:N0}", Change(costs[1] / costs[0]));
    }

    private void Edit(string scenario) => Times(
        $"A workbench edit of one site on {Tool.Name(scenario)}",
        Array.ConvertAll(_tools, tool => WorkbenchSpeed.MedianEditS(tool, scenario, PlanOf(first)).GetAwaiter().GetResult()));

    private void Country(string scenario)
    {
        string name = Tool.Name(scenario);
        (_, double ruleS) = Timing.Once(
            () => first.Run(null, "plan", scenario, "--solver", "proportional", "--no-verify", "--out", Out(first)));
        Times($"`evaluate` on {name}", Seconds(_ => ["evaluate", scenario, "--plan", PlanOf(first), "--json"]));
        double TotalWith(string shortcuts) => Total(Tool.Today.Run(
            null, "evaluate", scenario, "--plan", PlanOf(first), "--json", "--set", $"method.shortcuts={shortcuts}").Output);
        Row("What the shortcuts change in its total", "", "", Change(TotalWith("true") / TotalWith("false")));
        ((string json, Footprint memory), double planS) =
            Timing.Once(() => Tool.Today.Run(null, "plan", scenario, "--json", "--out", Out(Tool.Today)));
        Row($"`plan` on {name}, against the baseline alone", $"{ruleS:0} s", $"{planS:0} s", $"{planS / ruleS:0.0} as long");
        Row("Its peak memory", "", $"{memory.PeakBytes >> 20:N0} MB", "");
        Row("Its cost, against the baseline's", "", $"{Total(json):N0}",
            Change(Total(json) / Total(JsonNode.Parse(json)!["baseline"]!.ToJsonString())));
        Row("The most that one charger more or fewer saves, in chargers' costs", "",
            $"{ShortcutErrors.LargestSaving(scenario, PlanOf(Tool.Today)):0.00}", "");
    }
}
