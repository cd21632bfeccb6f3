using System.Text.Json;
using System.Text.RegularExpressions;
using Layby.Files.Binding;
using Layby.Files.Keys;
using Layby.Files.Tables;

namespace Layby.Files.Tests;

/// <summary>Changes each key in turn, in several kinds of scenario. The result or the warnings must show it.</summary>
[Trait("Tier", "Slow")]
public sealed class EveryKeyTests : Folder
{
    /// <summary>Busy enough for queues, refusals and congestion, and with every limit broken, so that all can matter.</summary>
    private const string Busy = """
        road:
          interchanges: [{id: A, km: 0}, {id: B, km: 100}, {id: C, km: 200}]
          lanes: 1
        sites:
          - {id: s1, km: 40, max_fixed: 6, waiting_bays: 3}
          - {id: s2, km: 110, existing: 2, waiting_bays: 3}
        demand:
          od: [{origin: A, destination: C, trips: 22000}]
          profile: [1, 6, 2, 1]
          ev_share: 0.01
        vehicles:
          - {id: car, battery_kwh: 60, kwh_per_100km: 20, soc: {mean: 0.4, sd: 0.1}}
        charging: {minutes: 30}
        fixed: {kw: 150, price: 100000, life_years: 8, upkeep_per_day: 10}
        costs: {time_per_hour: 20, anxiety_per_hour: 30, failure: 200, discount_rate: 0.05}
        limits: {budget: 100000, turned_away: 0.001, wait: {minutes: 1}, spacing: {max_gap_km: 20, min_chargers: 9}}
        method: {step_min: 60}
        """;

    private const string Mobile = "mobile={kw: 120, price: 1e5, life_years: 5, upkeep_per_day: 50, cost_per_km: 2}";
    private const string Days = "days=[{id: a, per_year: 345}, {id: b, per_year: 20, scale: 1.1}]";
    private const string OwnDay = "profile: [1, 7, 2, 1], ev_share: 0.012, od: [{origin: A, destination: C, trips: 22000}], "
        + "limits: {turned_away: 0.002, wait: {minutes: 2}}";

    private static readonly Dictionary<string, string[]> Kinds = new()
    {
        ["plain"] = [],
        ["by hour"] = ["demand.od=[{origin: A, destination: C, trips: 5000, hour: 8}]", "demand.profile=null", Days],
        ["one site"] = ["sites.s2=null", "costs.anxiety_per_hour=0"],
        ["own days"] = [$"days=[{{id: a, per_year: 345, {OwnDay}}}, {{id: b, per_year: 20, {OwnDay}}}]", "drivers.comfort_soc=0"],
        ["spill"] = ["drivers.when_full=spill"],
        ["equipped"] =
        [
            Mobile, Days, "charging=null", "mobile.battery_kwh=150", "sites.s1.grid_kw=200",
            "grid={price_per_kw: 500, tariff_per_kwh: 0.2, demand_charge_per_kw_month: 9}", "prices=[{per_kwh: 0.5}]",
        ],
    };

    private static readonly string[] Changes = """
        road.lanes=2; road.speed_kmh=90; road.fuel_headway_s=1.9; road.ev_headway_s=3; road.interchanges[0].lanes=2
        road.interchanges[0].speed_kmh=90; road.interchanges[2].lanes=2; road.interchanges[2].speed_kmh=90
        road.interchanges[2].km=210; road.interchanges[0].lat=50; road.interchanges[0].lon=8
        sites[0].km=50; sites[0].direction=decreasing; sites[0].existing=1; sites[0].max_fixed=2; sites[0].waiting_bays=1
        sites[0].detour_min=5; sites[0].existing_kw=50; sites[1].existing_kw=50; sites[0].grid_kw=100; sites[0].max_grid_kw=210
        sites[0].opening_cost=9000; sites[1].opening_cost=9000; sites[0].cluster=x; sites[0].lat=50; sites[0].lon=8
        sites[0].attraction_min=8; road.beyond_km=40; road.interchanges[0].beyond_km=40; demand.day_cv=0.2
        drivers.drive_on_share=0.5; drivers.partial_charge_share=0.5; demand.long_trips={mean_km: 200, share: 0.3}
        demand.od[0].trips=4000; demand.od[0].hour=9; demand.per=peak_hour; demand.profile=[1, 2]; demand.ev_share=0.02
        demand.scale=0.9; demand.mean_trip_km=50
        vehicles[0].battery_kwh=70; vehicles[0].kwh_per_100km=18; vehicles[0].soc.mean=0.5; vehicles[0].soc.sd=0.2
        vehicles[0].soc.min=0.3; vehicles[0].soc.max=0.5; vehicles[0].soc.at=first_site; vehicles[0].floor_soc=0.15
        vehicles[0].exit_soc=0.3; vehicles[0].target_soc=0.9; vehicles[0].max_kw=70; vehicles[0].charging_curve=[[0.5, 60]]
        vehicles[0].speed_factors=[[100, 1.1]]
        drivers.information=none; drivers.sensitivity_per_min=0.02; drivers.extra_stop_min=5; drivers.comfort_soc=0.5
        drivers.max_routes=1; drivers.max_detour=0.01; drivers.give_up_min=10
        charging.minutes=40; charging.cv=1; charging.plug_min=4; charging.handover_min=3
        fixed.price=9e4; fixed.life_years=9; fixed.upkeep_per_day=5; fixed.uptime=0.9
        mobile.kw=60; mobile.price=2e5; mobile.life_years=6; mobile.rent_per_day=5; mobile.upkeep_per_day=9; mobile.cost_per_km=1
        mobile.call_out_km=3; mobile.call_out_min=9; mobile.max_ratio=0.2; mobile.trigger=2; mobile.battery_kwh=90
        mobile.recharge_kw=20
        grid.price_per_kw=100; grid.life_years=30; grid.tariff_per_kwh=-0.1; grid.demand_charge_per_kw_month=3
        prices=[{per_kwh: 2}]; prices=[{per_kwh: 9, site: s1}, {per_kwh: 0.5}]
        days[1].per_year=19; days[1].scale=0.7; days[1].profile=[2, 1]; days[1].ev_share=0.02; days[1].consumption_scale=1.2
        days[1].spells=2; days[1].od=[{origin: A, destination: C, trips: 900}]; days[1].limits.turned_away=0.003
        days[1].limits.wait={minutes: 3}
        costs.time_per_hour=9; costs.anxiety_per_hour=9; costs.failure=90; costs.turned_away=9; costs.discount_rate=0.1
        limits.budget=110000; limits.turned_away=0.003; limits.wait.minutes=3; limits.wait.share=0.99; limits.wait.hourly=true
        limits.spacing.max_gap_km=30; limits.spacing.min_kw=5000; limits.spacing.min_chargers=8; method.step_min=30
        """.Split([';', '\n'], StringSplitOptions.TrimEntries);

    /// <summary>Labels, keys that only place a row, and those that need a search, a larger road or a time from power.</summary>
    private static readonly string[] Untried =
    [
        "format", "name", "currency", "id", "origin", "destination", "node", "nodes", "links", "gmns", "from", "to", "counts",
        "share", "when_full", "jam_per_lane_km", "baseline_utilisation", "spsa_iterations", "spsa_stop_change",
        "fixed.kw", "route", "calibration", "shortcuts",
    ];

    public static TheoryData<string> KindNames => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(KindNames))]
    public void A_key_changes_the_result_or_brings_a_warning(string kind)
    {
        Write("scenario.yaml", Busy);
        LoadedScenario before = ScenarioFile.Read(Root, Kinds[kind]);
        string result = Outcome(before.Scenario);

        string[] silent = [.. Changes.Where(IsSilent)];
        Assert.True(silent.Length == 0, string.Join("; ", silent));

        bool IsSilent(string change)
        {
            try
            {
                LoadedScenario after = ScenarioFile.Read(Root, [.. Kinds[kind], change]);
                string key = change.Split('=')[0];
                return !after.Warnings.Any(w => w.File == $"--set {change}"
                        || (w.Key.Length > 0 && key.StartsWith(w.Key, StringComparison.Ordinal)))
                    && Outcome(after.Scenario) == result;
            }
            catch (InputException)
            {
                return false;
            }
        }
    }

    [Fact]
    public void Every_key_is_tried()
    {
        static IEnumerable<string> Paths(string path, ValueKind kind) => kind switch
        {
            KeySection section => section.Keys.Where(key => !Untried.Contains(key.Name))
                .SelectMany(key => Paths(KeySection.Join(path, key.Name), key.Kind)),
            TableKind table => Paths(path, table.Row),
            _ => [path],
        };

        // A change of a whole table or section tries all the keys in it.
        string[] tried = [.. Changes.Select(change => Regex.Replace(change.Split('=')[0], @"\[\d+\]", ""))];
        Assert.DoesNotContain(
            Paths("", ScenarioKeys.Scenario).Except(Untried),
            path => !tried.Any(key => $"{path}.".StartsWith($"{key}.", StringComparison.Ordinal)));
    }

    private static string Outcome(Scenario s)
    {
        SitePlan[] plan =
        [
            .. s.Sites.Select(site => new SitePlan(site.Id, 3, s.Mobile is null ? 0 : 1)
            {
                ExtraGridKw = site.GridKw is not null && s.Grid.PricePerKw is not null ? 50 : null,
            }),
        ];
        Result result = new Planner(s).Evaluate(plan, new EvaluationOptions { Threads = 1 });
        return JsonSerializer.Serialize(
            new { result.CostPerDay, result.Violations, result.Sites, result.Road }, ResultFile.Options);
    }
}
