using System.Text.Json.Nodes;
using Layby.Files;

namespace Layby.Cli.Tests;

/// <summary>Runs imports, and puts what they print in the tiny scenario.</summary>
public abstract class Importing(string kind) : Workspace
{
    protected Run Import(string file, params string[] flags) => Layby(["import", kind, file, .. flags]);

    protected JsonNode Figures(string file, params string[] flags) => Import(file, [.. flags, "--json"]).Exits(0).Json;

    /// <summary>Each key printed takes the place of the scenario's own, as a user would paste it.</summary>
    protected Scenario Pasted(string file, params string[] flags)
    {
        string yaml = Import(file, flags).Exits(0).Out;
        string[] lines = Tiny.Split('\n');
        string Own(string key) => string.Concat(lines.SkipWhile(line => !line.StartsWith($"{key}:", StringComparison.Ordinal))
            .TakeWhile((line, i) => i == 0 || line.StartsWith(' ')).Select(line => line + "\n"));

        string rest = yaml.Contains("max_kw:") ? Tiny.Replace("minutes: 20, ", "") : Tiny;
        foreach (string key in new[] { "vehicles", "charging", "demand" }.Where(key => yaml.Contains($"\n{key}:")))
        {
            rest = rest.Replace(Own(key), "");
        }

        string trips = string.Join('\n', Own("demand").TrimEnd().Split('\n').Where(line => !line.Contains("profile")));
        Write("scenario.yaml", rest + yaml.Replace("\ndemand:", $"\n{trips}"));
        Assert.Empty(Layby("check", Folder, "--json").Exits(0).Json["warnings"].AsArray());
        return ScenarioFile.Load(Folder);
    }

    /// <summary>Whatever is done to a sound file, the outcome is a result or a clear refusal.</summary>
    protected void AssertSurvivesMangling(string name, string sound)
    {
        string[] scraps =
            ["", ",", "\n", "\"", "-", "0", "1e308", "-5", ":", "24:00", "[", "{", "null", "9999", "\u2028", "%", ";"];
        Random random = new(11);
        for (int trial = 0; trial < 60; trial++)
        {
            string text = sound;
            for (int edit = random.Next(1, 5); edit > 0; edit--)
            {
                int at = random.Next(trial % 2 == 0 ? text.Length : Math.Min(text.Length, 80));
                text = text[..at] + scraps[random.Next(scraps.Length)] + text[Math.Min(text.Length, at + random.Next(6))..];
            }

            Run run = Import(Write(name, text), "--json");
            Assert.True(run.Code is 0 or 2, $"{run.Error}\n{text}");
        }
    }
}
