using Layby.Cli.Display;
using Layby.Files;
using Layby.Formatting;
using Layby.Studies.Definition;
using Layby.Studies.Jobs;
using Layby.Studies.Output;
using Layby.Studies.Results;
using Spectre.Console;

namespace Layby.Cli.Views;

/// <summary>A study's answer and its jobs, on the terminal.</summary>
internal static class StudyView
{
    private const int MostRows = 100;

    // Keys' values are often numbers, which must not be broken across lines to fit.
    private const int WidestTable = 160;

    public static void Show(Terminal terminal, Study study, StudyOutput conclusion, bool json)
    {
        Screen screen = terminal.Out;
        if (json)
        {
            screen.Document(conclusion.ToJson());
        }
        else
        {
            screen.Heading(StudyReport.Title(study, conclusion));
            foreach (DisplayTable display in conclusion.Tables)
            {
                Table table = TableStyle.Create([.. display.Headings.Select(Stacked)], display.Words);
                display.Rows.Take(MostRows).ToList().ForEach(row => table.Add(row));
                screen.Table(table, WidestTable);
            }

            if (conclusion.Tables.Any(display => display.Rows.Count > MostRows))
            {
                screen.Prose($"Only the first {MostRows} rows are shown. The files have every row.", Palette.Quiet);
            }

            screen.Line();
            screen.Prose(conclusion.Answer[0], Palette.Of(conclusion.Feasible, conclusion.IsUnqualified));
            conclusion.Answer.Skip(1).ToList().ForEach(sentence => screen.Prose(sentence));
        }

        bool unseen = !conclusion.IsUnqualified && (json || !screen.IsTerminal);
        conclusion.Answer.Take(unseen ? 1 : 0).Concat(conclusion.Cautions).ToList().ForEach(terminal.Warn);
    }

    /// <summary>With no heading, so that the lines can be counted.</summary>
    public static void List(Screen screen, PlanningJob[] jobs, JobFolder folder, bool json)
    {
        string Status(Job? job) =>
            job is null ? "failed" : folder.Read(job) is not null ? "done"
                : folder.LastFailure(job) is null ? "missing" : "failed";
        var rows = jobs.Select((job, i) => new { Number = i + 1, Status = Status(job.Job), Job = job.Job?.Name, job.Label });
        screen.Document(json
            ? ResultFile.Document(new { Jobs = rows })
            : string.Join(
                '\n', rows.Select(row => $"{row.Number}\t{row.Status}\t{row.Job ?? "-"}\t{Wording.Printable(row.Label)}")));
    }

    /// <summary>A long heading on two lines, to keep its column narrow.</summary>
    private static string Stacked(string heading)
    {
        heading = Wording.Printable(heading);
        int[] gaps = [.. Enumerable.Range(1, Math.Max(0, heading.Length - 1)).Where(i => heading[i - 1] is ' ' or '.')];
        return heading.Length <= 8 || gaps.Length == 0
            ? heading
            : heading.Insert(gaps.MinBy(i => Math.Abs((2 * i) - heading.Length)), "\n")
                .Replace(" \n", "\n", StringComparison.Ordinal);
    }
}
