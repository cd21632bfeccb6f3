using Layby.Domain.Plans;
using Layby.Formatting;
using Layby.Reports.Elements;
using Layby.Reports.Pages;
using Layby.Studies.Jobs;
using Layby.Studies.Results;
using static Layby.Reports.Elements.HtmlParts;

namespace Layby.Studies.Output;

/// <summary>A schedule's files, words and charts.</summary>
/// <param name="scenario">The first stage's.</param>
/// <param name="stages">The schedule.</param>
/// <param name="shortSighted">What planning each stage by itself would give.</param>
internal sealed class StagesPage(Scenario scenario, StageResult[] stages, StageResult[]? shortSighted)
{
    private readonly StudyPhrases _say = new(scenario.Currency, stages[0].Result.Total);
    private readonly double _present = stages.Sum(stage => stage.PresentCost);
    private readonly int[] _stages = [.. Enumerable.Range(0, stages.Length)];
    private readonly int[] _sites = [.. Enumerable.Range(0, scenario.Sites.Count)];

    public StudyOutput Conclude(bool carryOver)
    {
        DataTable results = new(
            [
                "year", "last_year", .. ResultSummary.Headings, "budget", "added_fixed", "present_cost", "job",
                .. ResultSummary.VerdictHeadings,
            ],
            stages.Select(IEnumerable<object?> (stage, i) =>
                [
                    stage.Year, stage.LastYear, .. ResultSummary.Cells(stage.Result), stage.Accounts.Available,
                    Added(i), stage.PresentCost, stage.Job, .. ResultSummary.VerdictCells(stage.Result),
                ]));
        DataTable schedule = new(
            ["site", "year", "added_fixed", .. StudyPhrases.EquipmentHeadings],
            from site in _sites
            from stage in _stages
            let row = stages[stage].Result.Plan[site]
            select (object?[])[row.Site, stages[stage].Year, Added(stage, site), .. StudyPhrases.EquipmentCells(row)]);
        (DisplayTable sites, DisplayTable years) = (Sites(), Years(stages));
        string costs = "Total cost includes capital for all that is built so far, at the prices of the year of purchase. "
            + $"Present costs are discounted to the start of {stages[0].Year} "
            + $"at {NumberText.Share(scenario.Costs.DiscountRate)}. "
            + (carryOver ? "A budget includes what earlier stages did not spend." : "Unspent budget is not carried over.");
        bool feasible = stages.All(stage => stage.Result.Feasible);
        return new StudyOutput("stages", scenario, results, schedule.ToCsv())
        {
            Findings = [.. Answer()],
            StudyVerdict = new([.. stages.Select(stage => ($"{stage.Year}", stage.Result))]),
            Feasible = feasible,
            Cautions = [.. StudyPhrases.Unconverged(stages.Select(stage => stage.Result))],
            Tables = [sites, years],
            Panels =
            [
                new("schedule", "What to build, and when", Schedule(sites)),
                new("years", "Cost and service in each stage", Html($"{Caption(costs)}{years.Draw()}")),
                .. shortSighted is null ? Array.Empty<Panel>()
                    : [new Panel("alone", "Planning each stage by itself", Alone(shortSighted))],
            ],
            Figures = new
            {
                Feasible = feasible,
                PresentCost = _present,
                StageByStage = shortSighted is null ? null : new
                {
                    Feasible = shortSighted.All(stage => stage.Result.Feasible),
                    PresentCost = shortSighted.Sum(stage => stage.PresentCost),
                },
                Schedule = schedule.Records,
            },
        };
    }

    private static string Breaking(StageResult[] schedule) =>
        Wording.List(schedule.Where(stage => !stage.Result.Feasible).Select(stage => $"{stage.Year}"));

    private static string Supporting(EquipmentType type, SitePlan row) =>
        type == EquipmentTypes.Connection ? $", +{type.WithUnit(type.In(row))}" : $", {type.Described(type.In(row))}";

    private int Added(int stage, int site) =>
        stages[stage].Result.Plan[site].Fixed
            - (stage > 0 ? stages[stage - 1].Result.Plan[site].Fixed : scenario.Sites[site].Existing);

    private int Added(int stage) => _sites.Sum(site => Added(stage, site));

    private IEnumerable<string> Answer()
    {
        string Count(int stage) =>
            stage == 0 ? Wording.Count(Added(0), "fixed charger") : Added(stage) > 0 ? $"{Added(stage)}" : "none";
        string build = $"{Wording.List(_stages.Select(stage => $"{Count(stage)} in {stages[stage].Year}"))}.";
        yield return Breaking(stages) is [_, ..] years
            ? $"No schedule was found that meets the limits. The nearest breaks one in {years}, and builds {build}"
            : $"Build {build}";
        string[] supporting =
        [
            .. from type in EquipmentTypes.Supporting
               let quantity = stages[^1].Result.Plan.Sum(type.In)
               where quantity > 0
               select type.Described(quantity),
        ];
        if (supporting.Length > 0)
        {
            yield return $"By {stages[^1].Year} the schedule also adds {Wording.List(supporting)}.";
        }

        int fleet = stages.Max(stage => stage.Result.Mobile);
        yield return $"The total investment is {_say.Money(stages.Sum(stage => stage.Result.Investment))}"
            + (fleet > 0 ? $", and the schedule uses up to {Wording.Count(fleet, "mobile unit")}" : "")
            + $". The present cost to operator and drivers, to the end of {stages[^1].LastYear}, is {_say.Money(_present)}.";
        if (shortSighted is not null)
        {
            double more = shortSighted.Sum(stage => stage.PresentCost) - _present;
            string cost = _say.Sum(Math.Abs(more)) == _say.Sum(0)
                ? "cost the same"
                : $"cost {_say.Money(Math.Abs(more))} {(more > 0 ? "more" : "less")}";
            yield return $"Planning each stage by itself, ignoring later stages, would {cost}"
                + (Breaking(shortSighted) is [_, ..] broken ? $", and break a limit in {broken}."
                    : Array.Find(shortSighted, stage => stage.Result.Objection is not null) is { } doubted
                        ? $", but the simulation does not confirm that for {doubted.Year}: {doubted.Result.Objection}."
                        : ".");
        }
    }

    private DisplayTable Sites()
    {
        string Cell(int stage, int site) => stages[stage].Result.Plan[site] is var row && row.Fixed == 0 ? "–"
            : $"{row.Fixed}" + (Added(stage, site) > 0 ? $" (+{Added(stage, site)})" : "")
                + (row.Mobile > 0 ? $", {row.Mobile} mobile" : "")
                + string.Concat(EquipmentTypes.Supporting.Where(type => type.In(row) > 0).Select(type => Supporting(type, row)));
        return DisplayTable.Of(
            _sites,
            words: 1,
            [
                ("Site", site => Wording.Name(scenario.Sites[site])),
                ("Existing", site => scenario.Sites[site].Existing is > 0 and int existing ? $"{existing}" : ""),
                .. _stages.Select(stage => ($"{stages[stage].Year}", (Func<int, string>)(site => Cell(stage, site)))),
            ]);
    }

    private DisplayTable Years(StageResult[] schedule) => DisplayTable.Of(
        schedule,
        words: 1,
        ("Years", stage => stage.LastYear > stage.Year ? $"{stage.Year}–{stage.LastYear}" : $"{stage.Year}"),
        ("Fixed", stage => $"{stage.Result.Fixed}"),
        ("Budget", stage => _say.Sum(stage.Accounts.Available)),
        (_say.In("Investment"), stage => _say.Sum(stage.Result.Investment)),
        ("Total a day", stage => _say.Sum(stage.Result.Total)),
        ("Mean wait, min", stage => StudyPhrases.Wait(stage.Result)),
        ("Present cost", stage => _say.Sum(stage.PresentCost)),
        ("Limits", stage => StudyPhrases.Limits(stage.Result)));

    private Markup Schedule(DisplayTable sites)
    {
        string Shade(int stage) => $"t{4 * stage / (stages.Length - 1)}";
        double most = Math.Max(1, stages[^1].Result.Plan.Max(row => row.Fixed));
        Markup Bar(string style, int chargers) => $"<rect class='{style}' height='8' width='{100 * chargers / most}'/>";

        // The last stage first, so that each earlier one is drawn over it.
        Markup Bars(int site) => $"""
            <svg aria-hidden='true' viewBox='0 0 100 8' preserveAspectRatio='none'>
            {Enumerable.Reverse(_stages).Select(stage => Bar(Shade(stage), stages[stage].Result.Plan[site].Fixed))}
            {Bar("kept", scenario.Sites[site].Existing)}</svg>
            """;
        Markup Row(string[] cells, int site) => $"""
            <tr><th scope='row'>{cells[0]}</th>{cells.Skip(1).Select(cell => Html($"<td>{cell}</td>"))}<td class='bars'>{Bars(site)}</td></tr>
            """;
        const string Note = "The fixed chargers at each site from the start of each year. "
            + "Those added in that year are in brackets. No charger is removed.";
        return $"""
            {Caption(Note)}
            <div class='scroll'><table><thead><tr>
            {sites.Headings.Select((heading, i) => Html($"<th scope='col' class='{(i == 0 ? "word" : "")}'>{heading}</th>"))}
            <td class='bars'>{Legend([("kept", "Existing"), .. _stages.Select(stage => (Shade(stage), $"{stages[stage].Year}"))])}</td></tr></thead>
            <tbody>{sites.Rows.Select(Row)}</tbody></table></div>
            """;
    }

    private Markup Alone(StageResult[] schedule) => $"""
        {Caption("For comparison: each stage takes the best plan for its own years, in addition to what earlier stages built.")}
        {Years(schedule).Draw()}
        """;
}
