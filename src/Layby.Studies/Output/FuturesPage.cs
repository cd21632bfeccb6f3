using Layby.Domain.Plans;
using Layby.Files;
using Layby.Formatting;
using Layby.Reports.Elements;
using Layby.Studies.Definition;
using Layby.Studies.Jobs;
using Layby.Studies.Results;
using static Layby.Reports.Elements.HtmlParts;

namespace Layby.Studies.Output;

/// <summary>The files, words and charts for one plan in many futures.</summary>
/// <param name="study">The study.</param>
/// <param name="scenario">The scenario as written.</param>
/// <param name="futures">How plans fare in each future.</param>
/// <param name="forecast">The best plan for the scenario as written.</param>
internal sealed class FuturesPage(Study study, Scenario scenario, FutureResult[] futures, IReadOnlyList<SitePlan> forecast)
{
    private const int MostLabels = 8;

    private readonly StudyPhrases _say = new(scenario.Currency, futures[0].Result.Total);
    private readonly IReadOnlyList<SitePlan> _plan = futures[0].Result.Plan;
    private readonly string[] _keys =
        [.. futures.SelectMany(future => future.Future.Set).Select(setting => setting.Key).Distinct()];

    public StudyOutput Conclude()
    {
        DataTable results = new(
            [
                "future", "weight", .. _keys.Select(DataTable.Heading), .. ResultSummary.Headings,
                "regret", "best_total", "best_investment",
                "best_mean_wait_min", "best_feasible", "forecast_total", "forecast_feasible", "job", "best_job",
                .. ResultSummary.VerdictHeadings,
            ],
            futures.Select(IEnumerable<object?> (f) =>
            [
                f.Future.Id, f.Weight, .. _keys.Select(key => Cell(f, key)), .. ResultSummary.Cells(f.Result),
                f.Regret, f.Best.Total,
                f.Best.Investment, f.Best.MeanWaitMin, f.Best.Feasible, f.Forecast?.Total,
                f.Forecast?.Feasible, f.Job, f.Own.Job!.Name, .. ResultSummary.VerdictCells(f.Result),
            ]));
        FutureRow chosen = FateOf(future => future.Result);
        FutureRow? unhedged = futures.All(future => future.Forecast is not null) ? FateOf(future => future.Forecast!) : null;
        DisplayTable sites = Sites();
        const string Beside =
            "The last two columns give the best plan for the scenario's own forecast, and the range of the futures' best plans.";
        const string Unset = "This plan compared with each future's best plan. A blank key has the scenario's value.";
        return new StudyOutput("futures", scenario, results, PlanFile.ToCsv(_plan))
        {
            Findings = [.. Answer(chosen, unhedged)],
            StudyVerdict = new([.. futures.Select(future => ($"'{future.Future.Id}'", future.Result))]),
            Feasible = chosen.Feasible,
            Cautions = [.. StudyPhrases.Unconverged(futures.SelectMany(future => new[] { future.Result, future.Best }))],
            Tables = [sites, Futures(keys: [])],
            Panels =
            [
                new("plan", "The plan", Html($"{Caption(Beside)}{sites.Draw()}")),
                new("regret", "Regret", Regrets()),
                new("futures", "Each future", Html($"{Caption(Unset)}{Futures(_keys.Length <= 4 ? _keys : []).Draw()}")),
            ],
            Figures = new
            {
                study.Minimise,
                chosen.Feasible,
                chosen.ExpectedCost,
                chosen.WorstRegret,
                Plan = _plan,
                Forecast = unhedged,
            },
        };
    }

    private static object? Cell(FutureResult future, string key) =>
        future.Future.Set.LastOrDefault(setting => setting.Key == key) is { } given ? SettingValues.Cell(given.Value) : null;

    private FutureRow FateOf(Func<FutureResult, ResultSummary> result) => new(
        futures.All(future => result(future).Feasible),
        futures.Sum(future => future.Weight * result(future).Total),
        futures.Max(future => result(future).Total - future.Best.Total));

    private string Breaking(Func<FutureResult, ResultSummary> result) =>
        $"{futures.Count(future => !result(future).Feasible)} of the {futures.Length} futures";

    private IEnumerable<string> Answer(FutureRow chosen, FutureRow? unhedged)
    {
        int added = _plan.Sum(row => row.Fixed) - scenario.Sites.Sum(site => site.Existing);
        string units = StudyPhrases.Units(added, futures[0].Result.Mobile);
        string aim = study.Minimise == Criterion.ExpectedCost ? "lowest expected cost" : "lowest worst-case regret";
        yield return chosen.Feasible
            ? $"Add {units}, for the {aim} over {futures.Length} futures."
            : $"No single plan was found that meets the limits in every future. The nearest adds {units}, "
                + $"and breaks one in {Breaking(f => f.Result)}.";
        yield return $"The investment is {_say.Money(futures.Sum(future => future.Weight * future.Result.Investment))}, "
            + $"and the expected cost is {_say.Money(chosen.ExpectedCost)} a day. "
            + $"The worst regret is in '{futures.MaxBy(future => future.Regret)!.Future.Id}', "
            + $"where the plan costs {_say.Money(chosen.WorstRegret)} a day more than that future's best plan.";
        if (unhedged is not null)
        {
            yield return PlanFile.ToCsv(forecast) == PlanFile.ToCsv(_plan)
                ? "It is also the best plan for the forecast alone."
                : $"The best plan for the forecast alone has an expected cost of {_say.Money(unhedged.ExpectedCost)} "
                    + $"a day and a worst regret of {_say.Sum(unhedged.WorstRegret)}"
                    + (unhedged.Feasible ? "." : $", and breaks a limit in {Breaking(f => f.Forecast!)}.");
        }
    }

    private DisplayTable Sites()
    {
        string Range(int site) =>
            futures.Select(future => future.Best.Plan[site].Fixed).ToArray() is var all && all.Min() == all.Max()
                ? $"{all[0]}"
                : $"{all.Min()}–{all.Max()}";
        (string, Func<int, string>) Quantity(EquipmentType type) => (
            type.ShortHeading,
            site => type == EquipmentTypes.Fixed || type.In(_plan[site]) > 0 ? NumberText.AsGiven(type.In(_plan[site])) : "");
        return DisplayTable.Of(Enumerable.Range(0, _plan.Count), words: 1,
        [
            ("Site", site => Wording.Name(scenario.Sites[site])),
            ("Existing", site => scenario.Sites[site].Existing is > 0 and int existing ? $"{existing}" : ""),
            .. EquipmentTypes.All.Select(Quantity),
            ("Fixed, for the forecast", site => $"{forecast[site].Fixed}"),
            ("Fixed, in futures' best plans", Range),
        ]);
    }

    private DisplayTable Futures(string[] keys) => DisplayTable.Of(
        futures,
        words: 1,
        [
            ("Future", future => future.Future.Id),
            ("Weight", future => study.Draws is null ? NumberText.Percent(future.Weight) : ""),
            .. keys.Select(key => (key, (Func<FutureResult, string>)(future => SettingValues.Shown(Cell(future, key))))),
            (_say.In("Total a day"), future => _say.Sum(future.Result.Total)),
            ("Total, best plan", future => _say.Sum(future.Best.Total)),
            ("Regret", future => _say.Sum(future.Regret)),
            ("Mean wait, min", future => StudyPhrases.Wait(future.Result)),
            ("Wait, best plan", future => StudyPhrases.Wait(future.Best)),
            ("Limits", future => StudyPhrases.Limits(future.Result)),
        ]);

    private Markup Regrets()
    {
        ChartPoint[] Dots(Func<FutureResult, ResultSummary?> result) =>
        [
            .. futures.Where(future => result(future) is not null).Select(future =>
                new ChartPoint(
                    future.Best.Total, result(future)!.Total - future.Best.Total, future.Future.Id, result(future)!.Feasible)),
        ];
        bool same = PlanFile.ToCsv(forecast) == PlanFile.ToCsv(_plan);
        ChartPoint[] chosen =
            [.. Dots(future => future.Result).Select(dot => futures.Length <= MostLabels ? dot with { Label = dot.Tip } : dot)];
        ChartPoint[] unhedged = same ? [] : Dots(future => future.Forecast);
        const string Note = "Regret is a plan's total cost in a future, minus that of the best plan for that future. "
            + "Each point is one future. Regret can be negative if the plan breaks a limit.";
        Markup legend = XyChart.Legend(
            ["This plan", unhedged.Length > 0 ? "The best plan for the forecast" : ""],
            anyHollow: chosen.Concat(unhedged).Any(dot => !dot.Feasible));
        XyChart chart = new(
            _say.In("Total cost a day of the future's best plan"), _say.In("Regret a day"),
            Joined: false, FromZero: true, Width: 1000);
        return $"""
            {Caption(Note)}
            {legend}
            <figure>{chart.Draw([chosen, unhedged])}</figure>
            """;
    }

    private sealed record FutureRow(bool Feasible, double ExpectedCost, double WorstRegret);
}
