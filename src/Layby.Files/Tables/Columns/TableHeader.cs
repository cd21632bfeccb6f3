using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Columns;

/// <summary>The row that names the columns, with any rows of group names above it and of units below it.</summary>
internal sealed class TableHeader
{
    public const int MaxExtraRows = 3;

    private readonly IReadOnlyList<TableColumn> expected;
    private readonly HeaderPosition start;
    private readonly GridRow[] above;
    private readonly GridRow[] below;

    public TableHeader(CellGrid grid, IReadOnlyList<TableColumn> expected, KnownIds ids)
    {
        this.expected = expected;
        start = HeaderPosition.Find(grid, expected, ids);
        Matches = start.Matches + expected.Count(column => TableColumn.Position(column.Heading) is not null);

        // With no header, the first row may be shorter than the others.
        GridRow first = grid.Rows[start.Index];
        Row = !IsAbsent ? first : new GridRow(
            first.Location,
            [.. Enumerable.Repeat("", grid.Rows.Skip(start.Index).Take(CellGrid.MaxTitleRows).Max(r => r.Cells.Length))]);
        above = IsAbsent ? [] :
        [
            .. grid.Rows.Take(start.Index).Reverse().TakeWhile(row => row.Cells.Skip(1).Any(cell => cell.Length > 0))
                .Take(MaxExtraRows).Reverse(),
        ];
        below = IsAbsent ? [] : [.. grid.Rows.Skip(start.Index + 1).Take(MaxExtraRows).TakeWhile(ContinuesHeader)];
        RowIndex = IsAbsent ? start.Index - 1 : start.Index + below.Length;
    }

    /// <summary>Columns given by position need no header at all.</summary>
    public bool IsAbsent => start.IsData;

    public int Matches { get; }

    /// <summary>The header's own row, or with none the first of the data.</summary>
    public int FirstRowIndex => start.Index;

    /// <summary>The last row before the data.</summary>
    public int RowIndex { get; }

    public GridRow Row { get; }

    public string HeadingList =>
        Spelling.List(Row.Cells.Select(InputText.Clean).Where(cell => cell.Length > 0).Select(Spelling.Quote));

    /// <summary>A heading of symbols alone, such as #, is kept as it is.</summary>
    public static string Fold(string heading) =>
        Spelling.Fold(InputText.Normalise(heading)) is { Length: > 0 } folded ? folded : InputText.Clean(heading);

    /// <summary>A column by its heading in any header row, its headings joined downwards, or its position.</summary>
    public int? Find(string heading) =>
        below.Prepend(Row).Select(row => Find(heading, row.Cells)).FirstOrDefault(index => index is not null)
        ?? Joined().Select(cells => Find(heading, cells)).FirstOrDefault(index => index is not null)
        ?? (TableColumn.Position(heading) is { } position && position < Row.Cells.Length ? position : null);

    /// <summary>A column that a setting names.</summary>
    public int Require(string heading, SourceLocation setting) => Find(heading) ?? throw setting.Refuse(
        $"{Path.GetFileName(Row.Location.File)} has no column {Spelling.Quote(heading)}.",
        IsAbsent ? "Name it by position, as in 'column 3'." : Spelling.Suggest(heading, Row.Cells.Select(InputText.Clean)));

    /// <summary>What a setting would call a column.</summary>
    public string Name(int column) => InputText.Clean(Row[column]) is { Length: > 0 } heading ? heading : $"column {column + 1}";

    /// <summary>The indexes of the columns that no key uses.</summary>
    public int[] UnusedColumns(IEnumerable<TableColumn> columns) =>
        [.. Enumerable.Range(0, Row.Cells.Length).Except(columns.Select(column => column.Index).OfType<int>())];

    /// <summary>A column's heading, with any unit written beneath it.</summary>
    public string WithUnit(int column) => string.Join(' ', below.Prepend(Row).Select(row => InputText.Clean(row[column]))).Trim();

    /// <summary>Finds each column, reporting those that must exist and do not, and headings that look misspelt.</summary>
    public TableColumn[] Match(TableSource source, ReadContext context)
    {
        TableColumn[] columns = [.. expected.Select(column => Locate(column, source))];
        if (start.IsGuess)
        {
            context.Warnings.Add(Row.Location.Fault(
                $"This row is read as a header, not as data: {HeadingList}.",
                $"If it is data, say so, as in {source.Example("header: none")}."));
        }

        if (columns.Any(column => column.MustExist && column.Index is null))
        {
            UncomputedFormulas.Refuse([Row], [.. Enumerable.Range(0, Row.Cells.Length)]);
        }

        // A heading that the user has given to one key is not also matched by name to node, from or to.
        columns = [.. columns.Select(c =>
            IsEasilyConfused(c) && columns.Any(o => o.IsRenamed && o.Index == c.Index) ? c with { Index = null } : c)];
        foreach (TableColumn column in columns.Where(c => c is { IsRenamed: false, Index: not null }))
        {
            if (Name(column.Index!.Value) is var found && !IsAbsent && Fold(found) != Fold(column.Heading))
            {
                context.Note(Row.Location, $"{column.Name} is read from {Spelling.Quote(found)}.");
            }
        }

        string[] unused = [.. UnusedColumns(columns).Select(i => InputText.Clean(Row[i]))];
        foreach (TableColumn column in columns.Where(column => column.Index is null))
        {
            string? similar = Array.Find(unused, heading => IsInOtherUnit(heading, column))
                ?? Spelling.Nearest(column.Heading, unused);
            if (column.MustExist)
            {
                context.Faults.Add(Row.Location.Fault(
                    $"There is no column {Spelling.Quote(column.Heading)}{(IsAbsent ? "" : $" among {HeadingList}")}.",
                    IsAbsent || (Matches == 0 && Row.Cells.Any(IsNumber))
                        ? NoHeaderRemedy(column, source)
                        : Remedy(column, similar, source)));
            }
            else if (similar is not null && !(IsEasilyConfused(column) && similar.Length <= column.Name.Length)
                && !column.Key.IsRare)
            {
                context.Warnings.Add(Row.Location.Fault(
                    $"The column {Spelling.Quote(similar)} is ignored.", Remedy(column, similar, source), column.Name));
            }
        }

        return columns;
    }

    /// <summary>A heading of one letter, such as M, is too ambiguous to match by unit.</summary>
    private static bool IsInOtherUnit(string heading, TableColumn column) =>
        column is { IsRenamed: false, Key.Kind: NumberKind }
        && heading.Length > 1 && UnitAdvice.IsSameQuantity(heading, column.Name);

    private static string NoHeaderRemedy(TableColumn column, TableSource source) => source.HasSettings
        ? "If the table has no header, name each column by its position, as in "
            + $"{source.ColumnExample(column.Name, "column 1")}."
        : "If the table has no header, add one.";

    /// <summary>Renaming a column drops the unit in its heading, which naming it under columns keeps.</summary>
    private static string Remedy(TableColumn column, string? similar, TableSource source)
    {
        string mapping = $"write {source.ColumnExample(column.Name, similar ?? "HEADING")}";
        string orMap = source.HasSettings ? $", or {mapping}" : "";
        if (similar is null)
        {
            return $"Add it{orMap}.";
        }

        string condition = column.MustExist ? $"If {Spelling.Quote(similar)} is that column" : $"If it means {column.Name}";
        return (column.Key.Kind is NumberKind ? UnitAdvice.HowToConvert(similar, column.Name) : null) switch
        {
            null => $"{condition}, rename it{orMap}.",
            _ when source.HasSettings && UnitAdvice.FullConversion(similar, column.Name) is not null
                && new HeadingUnit(similar, column.Name).Conversion is not null =>
                $"{condition}, {mapping}, which converts its unit.",
            var conversion => $"{condition}, note that {conversion} Then rename it.",
        };
    }

    /// <summary>Optional keys whose names are one letter from everyday headings, such as Code, Note and No.</summary>
    private static bool IsEasilyConfused(TableColumn column) => column is { MustExist: false, Name: "node" or "from" or "to" };

    private static bool IsNumber(string cell) => cell.Any(char.IsAsciiDigit) && !cell.Any(char.IsLetter);

    /// <summary>Whether a row continues the header: it has no number, and no value in the first required column.</summary>
    private bool ContinuesHeader(GridRow row)
    {
        int[] needed =
        [
            .. expected.Where(column => column.MustExist)
                .Select(c => TableColumn.Position(c.Heading) ?? Array.FindIndex(Row.Cells, cell => Fold(cell) == Fold(c.Heading)))
                .Where(i => i >= 0),
        ];
        bool HasNoValue(int i) => InputText.Clean(row[i]) is "" or ['(' or '[', .., ')' or ']'] || row[i] == Row[i];
        return !row.Cells.Any(IsNumber) && needed.Length > 0 && HasNoValue(needed[0])
            && needed.All(i => !row[i].StartsWith('#') && (HasNoValue(i) || !row[i].Contains('+', StringComparison.Ordinal)));
    }

    private TableColumn Locate(TableColumn column, TableSource source)
    {
        // Only a required column is found by its unit: a heading like an optional one may be unrelated, and gives a warning.
        int? ByUnit() => column.MustExist && Row.Cells.Index().Where(c => IsInOtherUnit(c.Item, column)).ToArray() is [var only]
            ? only.Index
            : null;
        if ((column.Headings.Select(Find).FirstOrDefault(index => index is not null) ?? ByUnit()) is not { } found)
        {
            return column;
        }

        // A heading that the user has named may include a group's name from the rows above, and the unit with it.
        string own = WithUnit(found);
        bool isJoined = column.IsRenamed && TableColumn.Position(column.Heading) is null
            && !Fold(own).Contains(Fold(column.Heading), StringComparison.Ordinal);
        return column.At(found, isJoined ? column.Heading : own, source);
    }

    /// <summary>Each run of header rows as one. A group's name also applies to the empty cells to its right.</summary>
    private IEnumerable<string[]> Joined()
    {
        GridRow[] rows = [.. above, Row, .. below];
        int width = rows.Max(row => row.Cells.Length);
        for (int last = above.Length; last < rows.Length; last++)
        {
            string[] joined = [.. Enumerable.Range(0, width).Select(i => rows[last][i])];
            for (int first = last - 1; first >= 0; first--)
            {
                string group = "";
                for (int i = 0; i < width; i++)
                {
                    group = string.IsNullOrWhiteSpace(rows[first][i]) ? group : rows[first][i];
                    joined[i] = joined[i].Length == 0 ? "" : $"{group} {joined[i]}";
                }

                yield return joined;
            }
        }
    }

    private int? Find(string heading, string[] cells)
    {
        string folded = Fold(heading);
        int[] matches = [.. Enumerable.Range(0, cells.Length).Where(i => Fold(cells[i]) == folded)];

        // Headings such as "Cars (+)" and "Cars (-)" are equal when folded, so their exact spelling decides.
        int[] exactMatches = Array.FindAll(matches, i => InputText.AreEqual(cells[i], heading));
        return (exactMatches.Length == 1 ? exactMatches : matches) switch
        {
            [] => null,
            [int only] => only,
            _ => throw Row.Location.Refuse(
                $"Columns {matches[0] + 1} and {matches[1] + 1} are both headed {Spelling.Quote(heading)}.",
                $"Rename or remove one, or name it by position under columns, as in 'column {matches[0] + 1}'. "
                + "If they are in different tables, give this one's cells."),
        };
    }
}
