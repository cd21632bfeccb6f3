using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Layby.Tests;

namespace Layby.Cli.Tests;

/// <summary>Keeps the reference pages complete as fields and flags are added.</summary>
public sealed partial class ManualTests : Workspace
{
    public static TheoryData<string> Commands =>
    [
        "init", "check", "plan", "evaluate", "calibrate", "site", "serve", "study", "worker",
        "import counts", "import charges", "import vehicles",
    ];

    [Fact]
    public void Every_json_field_is_on_the_results_page()
    {
        // Some trips are out of reach and the budget is too small, so that every list has an entry.
        Write("scenario.yaml",
            Tiny.Replace("sd: 0}", "sd: 0.1}") + "limits: {budget: 36500, turned_away: 0.05, wait: {minutes: 5, hourly: true}}");
        string page = File.ReadAllText(Repository.PathTo("docs/results.md"));

        string[] fields = [.. Fields(Plan("--json").Exits(3).Json, ""), .. Fields(Layby("check", Folder, "--json").Json, "")];

        Assert.Contains("unservable[].gap_km", fields);
        Assert.All(fields.Select(field => field.Replace("baseline.", "").Replace("verification.replay.", "")).Distinct(), field =>
            Assert.True(page.Contains($"`{field}`") || page.Contains($"`{field}.") || page.Contains($"`{field}[]"), field));
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_flag_is_on_the_commands_page(string command)
    {
        string[] page = File.ReadAllLines(Repository.PathTo("docs/commands.md"));

        string[] flags =
            [.. Flag().Matches(Layby([.. command.Split(' '), "--help"]).Out).Select(match => match.Value).Except(["--help"])];

        Assert.NotEmpty(flags);
        Assert.All(flags, flag =>
            Assert.Contains(page, row => row.StartsWith($"| `{flag}", StringComparison.Ordinal)
                && (row.Contains($"`{command}`") || row.Contains($"`{command.Split(' ')[0]}`"))));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        static IEnumerable<string> Anchors(string page) => File.ReadLines(page).Where(line => line.StartsWith('#'))
            .Select(line => string.Concat(line.Where(c => char.IsLetterOrDigit(c) || c is ' ' or '-' or '_')))
            .Select(heading => heading.Trim().Replace(' ', '-').ToLowerInvariant());

        string[] pages = [Repository.PathTo("README.md"), .. Directory.GetFiles(Repository.PathTo("docs"), "*.md")];

        Assert.Empty(
            from page in pages
            from link in Link().Matches(File.ReadAllText(page))
            let target = link.Groups["file"].Length == 0 ? page : Path.Combine(page, "..", link.Groups["file"].Value)
            let path = Path.GetFullPath(target)
            where !Path.Exists(path) || (link.Groups["anchor"].Success && !Anchors(path).Contains(link.Groups["anchor"].Value))
            select $"{Path.GetFileName(page)}: {link.Value}");
    }

    private static IEnumerable<string> Fields(JsonNode node, string path) => node switch
    {
        JsonObject when path.EndsWith("intervals", StringComparison.Ordinal) => [path],
        JsonObject fields => fields.SelectMany(field => Fields(field.Value, path == "" ? field.Key : $"{path}.{field.Key}")),
        JsonArray and [JsonObject first, ..] => Fields(first, $"{path}[]"),
        _ => [path],
    };

    [GeneratedRegex("--[a-z-]+")]
    private static partial Regex Flag();

    [GeneratedRegex(@"\]\((?<file>[^):#]*)(#(?<anchor>[^)]+))?\)")]
    private static partial Regex Link();
}
