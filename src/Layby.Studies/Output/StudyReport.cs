using Layby.Formatting;
using Layby.Reports.Elements;
using Layby.Reports.Pages;
using Layby.Studies.Definition;
using Layby.Studies.Jobs;

namespace Layby.Studies.Output;

/// <summary>A study's report.html: one file, with no script and nothing to fetch.</summary>
internal static class StudyReport
{
    public static string Title(Study study, StudyOutput conclusion) =>
        string.IsNullOrWhiteSpace(study.Name) ? Report.Title(conclusion.Scenario) : study.Name;

    public static string Of(Study study, StudyOutput conclusion)
    {
        string tone = HtmlParts.Tone(conclusion.Feasible, conclusion.IsUnqualified);
        Markup opening = $"""
            <div class='verdict {tone}'><p class='answer'>{conclusion.Answer[0]}</p>
            {HtmlParts.Paragraphs(conclusion.Answer.Skip(1))}</div>{HtmlParts.Paragraphs(conclusion.Cautions, "caution")}
            """;
        string provenance =
            $"Layby {Job.Version} · study · {Wording.Name(study.Solver)} solver, seed {study.Seed} · fluid model";
        return Report.Page(
            Title(study, conclusion), provenance, opening,
            [.. conclusion.Panels, new("inputs", "Inputs", Inputs(study, conclusion))],
            Asset(typeof(StudyReport).Assembly, "study.css"));
    }

    private static Markup Inputs(Study study, StudyOutput conclusion)
    {
        static string Range(KeyRange range) => $"{NumberText.AsGiven(range.Min)} to {NumberText.AsGiven(range.Max)}, "
            + (range.Likeliest is double peak ? $"likeliest {NumberText.AsGiven(peak)}" : "uniform");
        string[][] rows =
        [
            [
                "Scenario",
                $"{Report.Title(conclusion.Scenario)} ({Path.GetFileName(Path.TrimEndingDirectorySeparator(study.Scenario))})",
            ],
            ["Changed in every case", SettingValues.Label(study.Set)],
            .. study.Vary
                .Select(axis => new[] { axis.Key, Spelling.List(axis.Values.Select(value => SettingValues.Text(value.Value))) }),
            .. study.Stages.Select(stage => new[] { $"From {stage.Year}", SettingValues.Label(stage.Set) }),
            .. study.Draws is { } draws
                ? draws.Ranges.Select(range => new[] { range.Key, Range(range) })
                    .Prepend(["Draws", $"{draws.Count}, seed {draws.Seed}"])
                : study.Futures.Select(future => new[] { future.Id, SettingValues.Label(future.Set) }),
            ["Effort", NumberText.AsGiven(study.Effort)],
        ];
        const string Caption = "Figures come from the fluid model, unless the simulation is named. "
            + "The report of layby plan or layby evaluate lists a scenario's other inputs.";
        return $"""
            {HtmlParts.Table(["Input", "Value"], rows.Where(row => row[1].Length > 0), words: 2)}
            {HtmlParts.Caption(Caption)}
            """;
    }
}
