using Layby.Checks;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Files.Text;

namespace Layby.Files.Tables;

/// <summary>A key as a table's column. One within a section is named as in soc.mean.</summary>
internal sealed record Column(string Name, Key Key, string Heading)
{
    public bool IsRenamed { get; init; }

    /// <summary>Where it stands in the file, if it does.</summary>
    public int? Index { get; init; }

    public bool MustExist => Key.IsRequired || IsRenamed;

    public static Column[] Of(Section row, TableSource source, string parent = "") =>
    [
        .. row.Keys.SelectMany(key =>
        {
            string name = Section.Join(parent, key.Name);
            Pair? renamed = source.Columns.FirstOrDefault(pair => pair.Name == name);
            return key.Kind is Section inner
                ? Of(inner, source, name).Select(c => key.IsRequired ? c : c with { Key = c.Key with { IsRequired = false } })
                : [new Column(name, key, renamed?.Values[0] ?? name) { IsRenamed = renamed is not null }];
        }),
    ];
}

/// <summary>The row that names the columns: the first with the most of the headings wanted.</summary>
internal sealed class Header
{
    private readonly IReadOnlyList<Column> wanted;

    public Header(Grid grid, IReadOnlyList<Column> wanted)
    {
        this.wanted = wanted;
        HashSet<string> headings = [.. wanted.Select(column => Fold(column.Heading))];
        GridRow[] top = [.. grid.Rows.Take(Grid.MostTitleRows)];
        int[] matches = [.. top.Select(row => row.Cells.Select(Fold).Distinct().Count(headings.Contains))];
        Matches = matches.Max();

        // Where nothing matches, the first row with several cells is the one to show the user.
        RowIndex = Matches > 0 ? Array.IndexOf(matches, Matches) : Math.Max(0, Array.FindIndex(top, row => row[1].Length > 0));
        Row = top[RowIndex];
    }

    public int Matches { get; }

    public int RowIndex { get; }

    public GridRow Row { get; }

    public string Listed => Spelling.List(Row.Cells.Select(Typed.Clean).Where(cell => cell.Length > 0).Select(Spelling.Quote));

    /// <summary>A heading of symbols alone, such as #, is kept as it is.</summary>
    public static string Fold(string heading) =>
        Spelling.Fold(Typed.Plain(heading)) is { Length: > 0 } folded ? folded : Typed.Clean(heading);

    public int? Find(string heading)
    {
        int[] alike = [.. Enumerable.Range(0, Row.Cells.Length).Where(i => Fold(Row[i]) == Fold(heading))];

        // Headings such as "Cars (+)" and "Cars (-)" fold alike, and are told apart by their spelling.
        int[] same = Array.FindAll(alike, i => Typed.Same(Row[i], heading));
        return (same.Length == 1 ? same : alike) switch
        {
            [] => null,
            [int only] => only,
            _ => throw Row.Place.Refuse(
                $"Columns {alike[0] + 1} and {alike[1] + 1} are both headed {Spelling.Quote(heading)}.", "Rename or remove one."),
        };
    }

    /// <summary>Finds each column, reporting those that must exist and do not, and headings that look misspelt.</summary>
    public Column[] Match(TableSource source, Reading reading)
    {
        Column[] columns = [.. wanted.Select(column => column with { Index = Find(column.Heading) })];
        string[] spare = [.. Row.Cells.Where((_, i) => columns.All(column => column.Index != i)).Select(Typed.Clean)];
        foreach (Column column in columns.Where(column => column.Index is null))
        {
            string? near = Spelling.Nearest(column.Heading, spare);
            string mapping = source.HasSettings
                ? $", or write {{file: {Path.GetFileName(source.File)}, columns: {{{column.Name}: {near ?? "HEADING"}}}}}"
                : "";
            if (column.MustExist)
            {
                reading.Faults.Add(Row.Place.Fault(
                    $"There is no column {Spelling.Quote(column.Heading)} among {Listed}.",
                    near is null ? $"Add it{mapping}." : $"If {Spelling.Quote(near)} is it, rename that{mapping}."));
            }
            else if (near is not null)
            {
                reading.Warnings.Add(Row.Place.Fault(
                    $"The column {Spelling.Quote(near)} is ignored.",
                    $"If it means {column.Name}, rename it{mapping}.",
                    column.Name));
            }
        }

        return columns;
    }
}
