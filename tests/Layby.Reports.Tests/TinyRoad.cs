using Layby.Files;
using Layby.Files.Documents;

namespace Layby.Reports.Tests;

/// <summary>
/// A scratch scenario in which 5 EVs an hour must charge at s1 for 20 minutes: an M/M/c/K queue with a load of 5/3.
/// </summary>
internal sealed class TinyRoad : IDisposable
{
    public const string Hostile = "</script><img src=x onerror='alert(1)'>\"&amp;";

    public const string Yaml = """
        format: 1
        name: "</script><img src=x onerror='alert(1)'>\"&amp;"
        currency: <b>
        road:
          interchanges: [{id: A, km: 0, name: 內江, lat: 29, lon: 105}, {id: B, km: 150, name: 부산, lat: 30, lon: 106}]
        sites:
          - {id: s1, name: 양산(서울) 自贡北, km: 60, direction: increasing, max_fixed: 8, waiting_bays: 3}
          - {id: "=1+1'", name: "</script><img src=x onerror='alert(1)'>\"&amp;", km: 70, direction: decreasing, max_fixed: 3}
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

    public const string Year = """
        days: [{id: ordinary, per_year: 345}, {id: <i>feast, per_year: 20, scale: 2}]
        mobile: {kw: 160, price: 900000, life_years: 5, upkeep_per_day: 200, cost_per_km: 3}

        """;

    public TinyRoad(string yaml = Yaml) => Write(yaml);

    public string Folder { get; } = Directory.CreateTempSubdirectory("layby-").FullName;

    public string ScenarioPath => Path.Combine(Folder, "scenario.yaml");

    /// <summary>The mean queue and the mean wait of those admitted, from the birth-death chain with 3 waiting bays.</summary>
    public static (double Cars, double WaitMin) Queue(int chargers, double perHour = 5)
    {
        List<double> weights = [1];
        for (int cars = 1; cars <= chargers + 3; cars++)
        {
            weights.Add(weights[^1] * perHour / (3 * Math.Min(cars, chargers)));
        }

        double waiting = weights.Select((weight, cars) => weight * Math.Max(0, cars - chargers)).Sum() / weights.Sum();
        return (waiting, 60 * waiting / (perHour * (1 - (weights[^1] / weights.Sum()))));
    }

    public void Write(string yaml) => AtomicFile.Write(ScenarioPath, yaml);

    public LoadedScenario Read() => ScenarioFile.Read(Folder);

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
