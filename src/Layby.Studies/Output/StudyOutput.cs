using System.Text.Json;
using System.Text.Json.Nodes;
using Layby.Files;
using Layby.Files.Exports;
using Layby.Reports.Elements;
using Layby.Reports.Pages;

namespace Layby.Studies.Output;

/// <summary>A table for programs: numbers, flags and text, unrounded.</summary>
internal sealed record DataTable(IReadOnlyList<string> Headings, IEnumerable<IEnumerable<object?>> Rows)
{
    /// <summary>A scenario key's column. Two keys are also the names of counts in a plan.</summary>
    public static string Heading(string key) => key is "fixed" or "mobile" ? $"scenario.{key}" : key;

    public string ToCsv() => Csv.Of(Headings, Rows);

    /// <summary>An object for each row, without its empty cells.</summary>
    public IEnumerable<OrderedDictionary<string, object>> Records => Rows.Select(row => new OrderedDictionary<string, object>(
        Headings.Zip(row).Where(cell => cell.Second is not null).Select(cell => KeyValuePair.Create(cell.First, cell.Second!))));
}

/// <summary>A table for people. Its first <paramref name="Words"/> columns are text, and the rest figures.</summary>
internal sealed record DisplayTable(IReadOnlyList<string> Headings, IReadOnlyList<string[]> Rows, int Words = 1)
{
    /// <summary>A column whose cells are all empty is left out.</summary>
    public static DisplayTable Of<T>(
        IEnumerable<T> rows, int words, params IEnumerable<(string Heading, Func<T, string> Cell)> columns)
    {
        T[] all = [.. rows];
        (string Heading, Func<T, string> Cell)[] used =
            [.. columns.Where((column, i) => i < words || all.Any(row => column.Cell(row).Length > 0))];
        return new DisplayTable(
            [.. used.Select(column => column.Heading)], [.. all.Select(row => used.Select(c => c.Cell(row)).ToArray())], words);
    }

    public Markup Draw() => HtmlParts.Table(Headings, Rows, Words);
}

/// <summary>All that a study has to say.</summary>
/// <param name="Kind">sweep, stages or futures.</param>
/// <param name="Scenario">One of its scenarios, for names and the currency.</param>
/// <param name="Results">results.csv.</param>
/// <param name="Plans">The CSV that says what to build.</param>
internal sealed record StudyOutput(string Kind, Scenario Scenario, DataTable Results, string Plans)
{
    /// <summary>In plain words, the answer first.</summary>
    public required IReadOnlyList<string> Findings { private get; init; }

    public required StudyVerdict StudyVerdict { get; init; }

    /// <summary>The findings, with what qualifies them.</summary>
    public IReadOnlyList<string> Answer => StudyVerdict.Qualified(Findings);

    /// <summary>Whether it meets the limits, and no simulation fails to confirm it.</summary>
    public bool IsUnqualified => Feasible && !StudyVerdict.IsUnconfirmed;

    /// <summary>What the terminal shows.</summary>
    public required IReadOnlyList<DisplayTable> Tables { get; init; }

    public required IReadOnlyList<Panel> Panels { get; init; }

    /// <summary>The fields of summary.json that are this kind's own.</summary>
    public required object Figures { get; init; }

    public IReadOnlyList<string> Cautions { get; init; } = [];

    /// <summary>False where the one plan or schedule that it gives breaks a limit.</summary>
    public bool Feasible { get; init; } = true;

    public string ToJson()
    {
        JsonObject json = JsonSerializer.SerializeToNode(Figures, ResultFile.Options)!.AsObject();
        json.Insert(0, "format", 1);
        json.Insert(1, "kind", Kind);
        json["verdict"] = string.Join(' ', Answer);
        json["warnings"] = JsonSerializer.SerializeToNode(Cautions);
        if (StudyVerdict.Confirmed is bool confirmed)
        {
            json["confirmed"] = confirmed;
        }

        json["results"] = JsonSerializer.SerializeToNode(Results.Records, ResultFile.Options);
        return json.ToJsonString(ResultFile.Options);
    }
}
