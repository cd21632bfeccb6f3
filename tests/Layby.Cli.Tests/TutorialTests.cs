using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using Layby.Tests;

namespace Layby.Cli.Tests;

/// <summary>Follows docs/tutorial.md as a reader does, in an empty folder.</summary>
[Trait("Tier", "Slow")]
public sealed partial class TutorialTests : Workspace
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Every_command_runs_and_prints_what_the_page_quotes()
    {
        string page = File.ReadAllText(Repository.PathTo("docs/tutorial.md")).ReplaceLineEndings("\n");
        List<string> outputs = [];

        foreach (Match block in Block().Matches(page))
        {
            string content = block.Groups["content"].Value;
            switch (block.Groups["kind"].Value)
            {
                case "sh":
                    outputs.Add(await Run(content.Trim()));
                    break;
                case "yaml":
                    Write(FileName().Matches(page[..block.Index])[^1].Groups[1].Value, content);
                    break;
                default:
                    Assert.All(content.Split('…'), part => Assert.Contains(Words(part), outputs[^1]));
                    break;
            }
        }

        string prose = Block().Replace(page, "");
        string[] printed = [.. outputs.SelectMany(output => Number().Matches(output)).Select(number => number.Value)];
        Assert.NotEmpty(QuotedFigure().Matches(prose));
        Assert.All(QuotedFigure().Matches(prose), figure => Assert.Contains(figure.Value, printed));
        Assert.All(FileName().Matches(prose), file => Assert.True(File.Exists(At(file.Groups[1].Value)), file.Value));
    }

    private static string Words(string text) => new Run(0, text, "").Words;

    /// <summary>In a process of its own, because the page's paths are relative to the current folder.</summary>
    private async Task<string> Run(string command)
    {
        string[] words = command.Split(' ');
        Assert.Equal("layby", words[0]);
        using Process process = Process.Start(new ProcessStartInfo("dotnet", [typeof(App).Assembly.Location, .. words[1..]])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
        });
        try
        {
            Task<string> error = process.StandardError.ReadToEndAsync(Cancellation);
            if (words[1] == "serve")
            {
                using HttpClient browser = new(new SocketsHttpHandler { UseProxy = false });
                string address = await process.StandardOutput.ReadLineAsync(Cancellation) ?? throw new IOException(await error);
                string workbench = await browser.GetStringAsync($"{address}view", Cancellation);
                Assert.All(["EV share", "Pin this plan", "Fixed", "Optimise"], control => Assert.Contains(control, workbench));
                return "";
            }

            string output = await process.StandardOutput.ReadToEndAsync(Cancellation);
            await process.WaitForExitAsync(Cancellation);
            return new Run(process.ExitCode, output, await error).Exits(0).Words;
        }
        finally
        {
            process.Kill();
            process.WaitForExit();
        }
    }

    [GeneratedRegex(@"```(?<kind>\w+)\n(?<content>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"`([\w-]+/[\w.]+)`")]
    private static partial Regex FileName();

    [GeneratedRegex(@"\d+([,.]\d+)*")]
    private static partial Regex Number();

    [GeneratedRegex(@"\d+([,.]\d+)*(?= (EUR|chargers|min)\b)")]
    private static partial Regex QuotedFigure();
}
