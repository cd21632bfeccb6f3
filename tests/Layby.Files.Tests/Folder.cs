using System.Text;

namespace Layby.Files.Tests;

/// <summary>A scratch folder with a small valid scenario, whose line numbers the tests rely on.</summary>
public abstract class Folder : IDisposable
{
    protected const string Yaml = """
        format: 1
        road:
          interchanges:
            - {id: A, km: 0}
            - {id: B, km: 100}
            - {id: C, km: 2000}
        sites:
          - {id: s1, km: 30}
          - {id: s2, km: 60, existing: 2}
        demand:
          od:
            - {origin: A, destination: C, trips: 240}
          profile: [1, 2, 1]
          ev_share: 0.2
        vehicles:
          - {id: car, battery_kwh: 60, kwh_per_100km: 20, soc: {mean: 0.6, sd: 0.2}}
        charging: {minutes: 20}
        fixed: {kw: 160, price: 175000, life_years: 8, upkeep_per_day: 40}
        mobile: {kw: 160, price: 700000, life_years: 5, upkeep_per_day: 200, cost_per_km: 3}
        costs: {time_per_hour: 25, anxiety_per_hour: 37.5, failure: 500, discount_rate: 0.08}

        """;

    protected Folder()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Write("scenario.yaml", Yaml);
    }

    protected string Root { get; } = Directory.CreateTempSubdirectory("layby-").FullName;

    public void Dispose()
    {
        Directory.Delete(Root, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    protected string Write(string name, byte[] bytes)
    {
        string path = Path.Combine(Root, name);
        File.WriteAllBytes(path, bytes);
        return path;
    }

    protected void Edit(string old, string replacement)
    {
        string text = File.ReadAllText(Path.Combine(Root, "scenario.yaml"));
        Assert.Contains(old, text, StringComparison.Ordinal);
        Write("scenario.yaml", text.Replace(old, replacement, StringComparison.Ordinal));
    }

    protected Scenario Load(params string[] settings) => ScenarioFile.Load(Root, settings);

    protected IReadOnlyList<Fault> Faults(params string[] settings) => Assert.Throws<InputException>(() => Load(settings)).Faults;

    protected IReadOnlyList<Fault> Warnings(params string[] settings) => ScenarioFile.Read(Root, settings).Warnings;

    protected static string Where(Fault fault) => $"{Path.GetFileName(fault.File)}:{fault.Line}";

    /// <summary>Exactly one fault, at this place and with these words.</summary>
    protected static void AssertOnly(IReadOnlyList<Fault> faults, string where, string words)
    {
        Fault fault = Assert.Single(faults);
        Assert.Contains(words, $"{fault.Cause} {fault.Remedy}", StringComparison.Ordinal);
        Assert.Equal(where, Where(fault));
    }
}
