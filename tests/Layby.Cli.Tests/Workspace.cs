using System.Text.Json.Nodes;
using Layby.Cli.Display;
using Layby.Cli.Lifetime;

namespace Layby.Cli.Tests;

/// <summary>A scratch folder holding a tiny scenario, and the command run in this process.</summary>
public abstract class Workspace : IDisposable
{
    /// <summary>120 EVs a day, evenly spread, each of which must charge once at s1: an offered load of 5/3 chargers.</summary>
    protected const string Tiny = """
        format: 1
        name: Tiny road
        currency: EUR
        road:
          interchanges: [{id: A, km: 0}, {id: B, km: 150}]
        sites:
          - {id: s1, km: 60, direction: increasing, max_fixed: 8, waiting_bays: 3}
        demand:
          od: [{origin: A, destination: B, trips: 1200}]
          profile: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
          ev_share: 0.1
        vehicles:
          - {id: car, battery_kwh: 60, kwh_per_100km: 20, soc: {mean: 0.3, sd: 0}}
        charging: {minutes: 20, cv: 1}
        fixed: {kw: 160, price: 36500, life_years: 10, upkeep_per_day: 5}
        costs: {time_per_hour: 25, anxiety_per_hour: 37.5, failure: 500, discount_rate: 0}

        """;

    protected const string MobileOnOffer =
        "mobile: {kw: 160, price: 9000000, life_years: 5, upkeep_per_day: 200, cost_per_km: 3}\n";

    protected Workspace() => Write("scenario.yaml", Tiny);

    protected string Folder { get; } = Directory.CreateTempSubdirectory("layby-").FullName;

    protected string Out => At("out");

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static Run Layby(params string[] args) => Layby(TestContext.Current.CancellationToken, args);

    protected static Run Layby(CancellationToken cancellation, params string[] args)
    {
        using StringWriter output = new(), error = new();
        ExitCode code = App.Run(args, new Terminal(new Screen(output), new Screen(error)), cancellation);
        return new Run((int)code, output.ToString(), error.ToString());
    }

    protected Run Plan(params string[] flags) => Layby(["plan", Folder, "--out", Out, .. flags]);

    protected Run Evaluate(string rows, params string[] flags) =>
        Layby(["evaluate", Folder, "--plan", Write("given.csv", $"site,fixed,mobile\n{rows}\n"), .. flags]);

    protected string At(string relative) => Path.Combine(Folder, relative);

    protected string Write(string relative, string content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(relative)));
        File.WriteAllText(At(relative), content);
        return At(relative);
    }
}

public sealed record Run(int Code, string Out, string Error)
{
    public JsonNode Json => JsonNode.Parse(Out);

    /// <summary>Standard output with wrapping and alignment taken out.</summary>
    public string Words => string.Join(' ', Out.Split((char[])null, StringSplitOptions.RemoveEmptyEntries));

    public Run Exits(int expected)
    {
        Assert.True(Code == expected, $"Exit code {Code}, not {expected}.\n{Error}\n{Out}");
        return this;
    }

    /// <summary>Bad input: code 2, no result, no stack trace, and a message with each of these parts.</summary>
    public void IsRefused(params string[] parts)
    {
        Exits(2);
        Assert.Empty(Out);
        Assert.DoesNotContain("Exception", Error);
        Assert.All(parts, part => Assert.Contains(part, Error));
    }
}
