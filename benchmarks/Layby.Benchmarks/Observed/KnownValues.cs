using Layby.Calibration;
using Layby.Files;
using Layby.Files.Keys;
using Layby.Tests;
using MathNet.Numerics.Distributions;

namespace Layby.Benchmarks;

/// <summary>
/// Calibrates the observed example to days that are simulated with known values, and counts the intervals that hold them.
/// </summary>
internal static class KnownValues
{
    public static void Run(int seed, int trials)
    {
        LoadedScenario given = ScenarioFile.Read(Tool.Example("observed"));
        IReadOnlyList<SitePlan> plan = PlanFile.Load(Path.Combine(Tool.Example("observed"), "built.csv"), given.Scenario);
        (string Kind, FittedValue Fit, double Truth)[] all =
            [.. Enumerable.Range(1000 * seed, trials).AsParallel().AsOrdered().SelectMany(trial => Trial(given, plan, trial))];
        Markdown.Table(
            $"{trials} calibrations", "Value", "Intervals", "Hold the true value", "Mean error, before", "Mean error, fitted");
        foreach (var kind in all.GroupBy(each => each.Kind))
        {
            Markdown.Row(
                kind.Key, $"{kind.Count()}",
                Markdown.Percent(kind.Average(each => each.Fit.Low <= each.Truth && each.Truth <= each.Fit.High ? 1 : 0)),
                $"{kind.Average(each => Math.Abs(each.Fit.Before - each.Truth)):G2}",
                $"{kind.Average(each => Math.Abs(each.Fit.Value - each.Truth)):G2}");
        }
    }

    /// <summary>
    /// The true values lie about as far from the scenario's as the priors allow. A quarter of the sites never report.
    /// </summary>
    private static IEnumerable<(string, FittedValue, double)> Trial(LoadedScenario given, IReadOnlyList<SitePlan> plan, int seed)
    {
        (Random random, Scenario s) = (new(seed), given.Scenario);
        double Normally(double sd) => Normal.Sample(random, 0, sd);
        SiteColumn[] columns = [.. new CalibrationSetup(given, plan, []).Input.Columns];
        Dictionary<string, double> effectMin =
            columns.SelectMany(column => column.Texts).Distinct().ToDictionary(text => text, _ => Normally(3));
        KeyValue[] truth =
        [
            new("demand.ev_share", s.Demand.EvShare * Math.Exp(Normally(0.4))),
            new("road.beyond_km", s.Road.BeyondKm!.Value * Math.Exp(Normally(0.5))),
            new("demand.long_trips.share", 1 / (1 + (0.7 / 0.3 * Math.Exp(Normally(0.6))))),
            new("vehicles.car.soc.mean", 0.7 + Normally(0.08)),
            new("vehicles.car.target_soc", 0.8 + Normally(0.05)),
            .. s.Sites.Select((site, i) =>
                new KeyValue($"sites.{site.Id}.attraction_min", columns.Sum(column => effectMin[column.Texts[i]]) + Normally(4))),
        ];
        int[] silent = [.. Enumerable.Range(0, s.Sites.Count).OrderBy(_ => random.Next()).Take(s.Sites.Count / 4)];
        Observation[] seen =
        [
            .. SimulatedObservations.Of(given.With(truth.Select(Setting.Of)).Scenario, plan, dates: 2 + (seed % 7), seed)
                .Where(each => !silent.Contains(each.Site)),
        ];
        CalibrationInput input = new CalibrationSetup(given, plan, seen).Input;
        Calibrator calibrator = new(input, threads: 1, CancellationToken.None);
        Dictionary<string, FittedValue> fitted =
            new FitSummary(input, calibrator.Layout, calibrator.Fit()).Values().ToDictionary(value => value.Key);
        string Kind(int i) => (i - truth.Length + s.Sites.Count) is >= 0 and int site
            ? $"`attraction_min`, {(silent.Contains(site) ? "not observed" : "observed")}"
            : $"`{truth[i].Key}`";
        return [.. truth.Select((key, i) => (Kind(i), fitted[key.Key], key.Value))];
    }
}
