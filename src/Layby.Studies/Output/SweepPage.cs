using Layby.Formatting;
using Layby.Reports.Elements;
using Layby.Reports.Pages;
using Layby.Studies.Definition;
using Layby.Studies.Jobs;
using Layby.Studies.Results;
using static Layby.Reports.Elements.HtmlParts;

namespace Layby.Studies.Output;

/// <summary>A sweep's files, words and charts.</summary>
internal sealed class SweepPage(SweepResults sweep, Scenario scenario)
{
    private const int MostRows = 300;

    private const string OutsideLimits = "Where no plan meets the limits, the search looks for the plan nearest to them, "
        + "so a cheaper plan may exist. To see the effect of the budget alone, remove those limits, "
        + "for example with --set limits.turned_away=null.";

    private readonly StudyPhrases _say = new(scenario.Currency, sweep.Done[0].Result.Total);
    private readonly KeyEffect[] _effects = sweep.Effects(result => result.Total);
    private readonly string[] _keys = [.. sweep.Study.Vary.Select(axis => axis.Key)];

    public StudyOutput Conclude()
    {
        DataTable results = new(
            [
                .. _keys.Select(DataTable.Heading), .. ResultSummary.Headings, "frontier", .. PlanningJob.Headings,
                .. ResultSummary.VerdictHeadings,
            ],
            sweep.Points.Select(IEnumerable<object?> (point) =>
                [
                    .. point.Cells, .. ResultSummary.Cells(point.Job.Summary),
                    point.Job.Summary is null ? null : sweep.Frontier.Contains(point), .. point.Job.Cells,
                    .. ResultSummary.VerdictCells(point.Job.Summary),
                ]));
        DataTable plans = new(
            [.. _keys.Select(DataTable.Heading), "site", .. StudyPhrases.EquipmentHeadings],
            sweep.Done.SelectMany(point => point.Result.Plan.Select(
                IEnumerable<object?> (row) => [.. point.Cells, row.Site, .. StudyPhrases.EquipmentCells(row)])));
        int undone = sweep.Points.Length - sweep.Done.Length;
        string more = sweep.Points.Length > MostRows
            ? $"These are the first {MostRows} jobs. results.csv has all of them."
            : "results.csv has more columns.";
        DisplayTable jobs = Jobs();
        return new StudyOutput("sweep", scenario, results, plans.ToCsv())
        {
            Findings = [.. Answer()],
            StudyVerdict = new([.. sweep.Done.Select(point => (point.Job.Label, point.Result))]),
            Cautions =
            [
                .. undone > 0 ? [$"There is no result for {Wording.Count(undone, "job")}; results.csv says why."]
                    : Array.Empty<string>(),
                .. sweep.Done.All(point => point.Result.Feasible) ? Array.Empty<string>() : [OutsideLimits],
                .. StudyPhrases.Unconverged(sweep.Done.Select(point => point.Result)),
            ],
            Tables = [jobs],
            Panels =
            [
                new("frontier", sweep.VariesLimits ? "Effect of investment" : "Investment, waiting and cost", Frontier()),
                .. _effects.Length > 0 ? [new Panel("effects", "Sensitivity to each key", Effects())] : Array.Empty<Panel>(),
                new("jobs", "Every job", Html($"{Caption(more)}{jobs.Draw()}")),
            ],
            Figures = new
            {
                Effects = _effects.Select(effect => new
                {
                    effect.Key,
                    LeastAt = effect.Least.Value,
                    LeastTotal = effect.Least.Figure,
                    MostAt = effect.Most.Value,
                    MostTotal = effect.Most.Figure,
                }),
            },
        };
    }

    private IEnumerable<string> Answer()
    {
        string Range(Func<ResultSummary, double> figure, Func<double, string> low, Func<double, string> high) =>
            sweep.Done.Select(point => figure(point.Result)).ToArray() is var all && low(all.Min()) == low(all.Max())
                ? $"is {high(all.Max())}"
                : $"ranges from {low(all.Min())} to {high(all.Max())}";
        int within = sweep.Done.Count(point => point.Result.Feasible);
        yield return $"Over {Wording.Count(sweep.Done.Length, "plan")}, "
            + $"total cost {Range(r => r.Total, x => _say.Sum(x), _say.Money)} a day.";
        string unlessConfirmed = sweep.Done.All(point => point.Result.Confirmed == true) ? "" : " in the fluid model";
        yield return $"Investment {Range(r => r.Investment, x => _say.Sum(x), _say.Money)}, and the mean wait "
            + $"{Range(r => r.MeanWaitMin, x => NumberText.Fixed(x, 2), x => $"{NumberText.Fixed(x, 2)} min")}. "
            + (within == sweep.Done.Length ? $"Every plan meets its limits{unlessConfirmed}."
                : $"{sweep.Done.Length - within} of the plans break a limit.");
        if (_effects is [{ Swing: > 0 } first, _, ..])
        {
            yield return $"{first.Key} has the largest effect: it changes total cost by {_say.Money(first.Swing)} a day.";
        }
    }

    private Markup Frontier()
    {
        // A spread of them, from the cheapest to the dearest.
        SweepPoint[][] all = [.. sweep.Curves.Where(curve => curve.Length > 1 || sweep.Curves.All(other => other.Length == 1))];
        SweepPoint[][] curves = all.Length <= XyChart.MostSeries ? all :
        [
            .. Enumerable.Range(0, XyChart.MostSeries).Select(i =>
                all.OrderBy(curve => curve[^1].Result.Total).ElementAt(i * (all.Length - 1) / (XyChart.MostSeries - 1))),
        ];
        Markup Chart(string title, Func<ResultSummary, double> figure, bool fromZero) =>
            new XyChart(_say.In("Investment"), title, Joined: true, fromZero).Draw(
            [
                .. curves.Select(curve => curve.Select(point => new ChartPoint(
                    point.Result.Investment, figure(point.Result), point.Job.Label,
                    point.Result.Feasible, sweep.Frontier.Contains(point))).ToArray()),
            ]);
        string caption = $"Each point is the best plan for one value of {Wording.List(sweep.Along.Select(axis => _keys[axis]))}."
            + (sweep.VariesLimits
                ? " Lines join the frontier: a plan is on it unless another is better on investment, waiting and cost together."
                : "")
            + (curves.Length < all.Length ? $" {curves.Length} of the {all.Length} sets of assumptions are shown." : "");
        bool anyHollow = curves.Any(curve => curve.Any(point => !point.Result.Feasible));
        Markup waits = Chart("Mean wait, min", r => r.MeanWaitMin, fromZero: true);
        Markup costs = Chart(_say.In("Total cost a day"), r => r.Total, fromZero: false);
        return $"""
            {Caption(caption)}
            {XyChart.Legend(curves.Select(curve => sweep.Name(curve[0], along: false)), anyHollow)}
            <figure class='two'>{waits}{costs}</figure>
            {(sweep.VariesLimits ? Gains(curves) : Nothing)}
            """;
    }

    private Markup Gains(SweepPoint[][] curves)
    {
        (SweepPoint From, SweepPoint To)[] steps =
        [
            .. curves.Select(curve => curve.Where(sweep.Frontier.Contains).DistinctBy(point => point.Result.Investment).ToArray())
                .SelectMany(frontier => frontier.Zip(frontier.Skip(1))).Take(MostRows),
        ];
        if (steps.Length == 0)
        {
            return Caption("The limits that were varied do not change the best plan's investment.");
        }

        static double Extra((SweepPoint From, SweepPoint To) step) => step.To.Result.Investment - step.From.Result.Investment;
        double sum = Math.Min(1e6, Math.Pow(10, Math.Round(Math.Log10(steps.Max(Extra)))));
        DisplayTable table = DisplayTable.Of(
            steps,
            words: 0,
            ("Assumptions", step => sweep.Name(step.To, along: false)),
            (_say.In("Investment"), step => $"{_say.Sum(step.From.Result.Investment)} to {_say.Sum(step.To.Result.Investment)}"),
            ("Mean wait, min", step => NumberText.Signed(step.To.Result.MeanWaitMin - step.From.Result.MeanWaitMin, 2)),
            ("Turned away a day", step => NumberText.Signed(step.To.Result["turned_away"] - step.From.Result["turned_away"], 1)),
            (_say.In("Total cost a day"), step => _say.Change(step.To.Result.Total - step.From.Result.Total)),
            ($"The same, for each {NumberText.AsGiven(sum)} invested",
                step => _say.Change((step.To.Result.Total - step.From.Result.Total) * sum / Extra(step))));
        const string Note = "Total cost includes capital, so a negative change is a net saving. "
            + "After a curve's last step, the looser limits that were tried gave no further improvement.";
        return $"<h3>Each step along the frontier</h3>{Caption(Note)}{(table with { Words = 1 }).Draw()}";
    }

    private Markup Effects()
    {
        SweepPoint? centre = sweep.Done.FirstOrDefault(point => point.At.All(value => value == Axis.Unchanged));
        Markup Chart(string title, Func<ResultSummary, double> figure) => TornadoChart.Draw(
            _say.In(title), sweep.Effects(figure), centre is null ? "mean of all jobs" : "the scenario as it is",
            centre is null ? sweep.Done.Average(point => figure(point.Result)) : figure(centre.Result));
        string caption = "Each bar shows the range over one key's values, with a new plan for each value. "
            + "Its ends are marked with those values. "
            + (sweep.Study.Combine == Combination.Grid ? "Figures are means over the other keys."
                : "The other keys do not change.");
        return $"{Caption(caption)}{Chart("Total cost a day", r => r.Total)}{Chart("Investment", r => r.Investment)}";
    }

    private DisplayTable Jobs()
    {
        static Func<SweepPoint, string> ValueOf(int axis) => point => SettingValues.Shown(point.Cells[axis]);
        static Func<SweepPoint, string> IfDone(Func<ResultSummary, string> cell) =>
            point => point.Job.Summary is { } done ? cell(done) : "";
        return DisplayTable.Of(
            sweep.Points.Take(MostRows),
            words: _keys.Length,
            [
                .. _keys.Select((key, axis) => (key, ValueOf(axis))),
                ("Fixed", IfDone(result => $"{result.Fixed}")),
                ("Mobile", IfDone(result => result.Mobile > 0 ? $"{result.Mobile}" : "")),
                (_say.In("Investment"), IfDone(result => _say.Sum(result.Investment))),
                (_say.In("Total a day"), IfDone(result => _say.Sum(result.Total))),
                ("Mean wait, min", IfDone(StudyPhrases.Wait)),
                ("Limits", point => point.Job.Summary is { } done ? StudyPhrases.Limits(done) : $"job {point.Job.Status}"),
            ]);
    }
}
