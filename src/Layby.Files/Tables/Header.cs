using Layby.Checks;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Files.Text;

namespace Layby.Files.Tables;

/// <summary>
/// The row that names the columns: the first with the most of the headings wanted. Rows of group names above it and of
/// units below it belong to it.
/// </summary>
internal sealed class Header
{
    private const int MostExtraRows = 3;

    private readonly IReadOnlyList<Column> wanted;
    private readonly GridRow[] above;
    private readonly GridRow[] below;

    public Header(Grid grid, IReadOnlyList<Column> wanted)
    {
        this.wanted = wanted;
        GridRow[] top = [.. grid.Rows.Take(Grid.MostTitleRows)];
        int[] matches = [.. top.Select(CountMatches)];
        int[] filled = [.. top.Select(row => row.Cells.Count(cell => !string.IsNullOrWhiteSpace(cell)))];
        int byPosition = wanted.Count(column => Column.Position(column.Heading) is not null);
        Matches = matches.Max() + byPosition;

        // Where nothing matches, the first well-filled row is the likeliest.
        int index = matches.Max() > 0
            ? Array.IndexOf(matches, matches.Max())
            : Array.FindIndex(filled, count => 2 * count > filled.Max() || count == filled.Max());
        Row = top[index];
        above = [.. top.Take(index).Reverse().TakeWhile(row => row.Cells.Skip(1).Any(cell => cell.Length > 0))
            .Take(MostExtraRows).Reverse()];
        below = [.. grid.Rows.Skip(index + 1).Take(MostExtraRows).TakeWhile(Continues)];

        // Columns given by position need no header at all.
        bool isData = matches.Max() == 0 && wanted.Any(column => column.Key.Kind is NumberKind
            && Column.Position(column.Heading) is { } i && IsNumber(Row[i]));
        RowIndex = isData ? index - 1 : index + below.Length;
    }

    public int Matches { get; }

    /// <summary>The last row before the data.</summary>
    public int RowIndex { get; }

    public GridRow Row { get; }

    public string Listed => Spelling.List(Row.Cells.Select(Typed.Clean).Where(cell => cell.Length > 0).Select(Spelling.Quote));

    /// <summary>A heading of symbols alone, such as #, is kept as it is.</summary>
    public static string Fold(string heading) =>
        Spelling.Fold(Typed.Plain(heading)) is { Length: > 0 } folded ? folded : Typed.Clean(heading);

    /// <summary>A column by its heading in any header row, its headings joined downwards, or its position.</summary>
    public int? Find(string heading) =>
        below.Prepend(Row).Select(row => Find(heading, row.Cells)).FirstOrDefault(index => index is not null)
        ?? Joined().Select(cells => Find(heading, cells)).FirstOrDefault(index => index is not null)
        ?? (Column.Position(heading) is { } position && position < Row.Cells.Length ? position : null);

    /// <summary>Finds each column, reporting those that must exist and do not, and headings that look misspelt.</summary>
    public Column[] Match(TableSource source, Reading reading)
    {
        Column[] columns = [.. wanted.Select(column => Locate(column, source))];

        // A heading that the user has given to one key is not also taken, by its name, for a way to place a site.
        columns = [.. columns.Select(c =>
            IsMinor(c) && columns.Any(o => o.IsRenamed && o.Index == c.Index) ? c with { Index = null } : c)];
        string[] spare = [.. Row.Cells.Where((_, i) => columns.All(column => column.Index != i)).Select(Typed.Clean)];
        foreach (Column column in columns.Where(column => column.Index is null))
        {
            string? near = Array.Find(spare, heading => IsInOtherUnit(heading, column))
                ?? Spelling.Nearest(column.Heading, spare);
            if (column.MustExist)
            {
                reading.Faults.Add(Row.Place.Fault(
                    $"There is no column {Spelling.Quote(column.Heading)} among {Listed}.", Remedy(column, near, source)));
            }
            else if (near is not null && !(IsMinor(column) && near.Length <= column.Name.Length))
            {
                reading.Warnings.Add(Row.Place.Fault(
                    $"The column {Spelling.Quote(near)} is ignored.", Remedy(column, near, source), column.Name));
            }
        }

        return columns;
    }

    /// <summary>A lone letter, such as M for km, says too little.</summary>
    private static bool IsInOtherUnit(string heading, Column column) =>
        column is { IsRenamed: false, Key.Kind: NumberKind }
        && heading.Length > 1 && UnitAdvice.IsSameThing(heading, column.Name);

    /// <summary>Renaming a column drops the unit in its heading, which naming it under columns keeps.</summary>
    private static string Remedy(Column column, string? near, TableSource source)
    {
        string mapping = $"write {{file: {Path.GetFileName(source.File)}, columns: {{{column.Name}: {near ?? "HEADING"}}}}}";
        string orMap = source.HasSettings ? $", or {mapping}" : "";
        if (near is null)
        {
            return $"Add it{orMap}.";
        }

        string ifMeant = column.MustExist ? $"If {Spelling.Quote(near)} is it" : $"If it means {column.Name}";
        return (column.Key.Kind is NumberKind ? UnitAdvice.ToConvert(near, column.Name) : null) switch
        {
            null => $"{ifMeant}, rename {(column.MustExist ? "that" : "it")}{orMap}.",
            _ when source.HasSettings && UnitAdvice.Exact(near, column.Name) is not null
                && new HeadingUnit(near, column.Name).Conversion is not null => $"{ifMeant}, {mapping}, which converts its unit.",
            var conversion => $"{ifMeant}, note that {conversion} Then rename it.",
        };
    }

    /// <summary>Optional keys whose names are one letter from everyday headings, such as Code, Note and No.</summary>
    private static bool IsMinor(Column column) => column is { MustExist: false, Name: "node" or "from" or "to" };

    private static bool IsNumber(string cell) => cell.Any(char.IsAsciiDigit) && !cell.Any(char.IsLetter);

    private int CountMatches(GridRow row)
    {
        HashSet<string> cells = [.. row.Cells.Select(Fold)];
        return wanted.DistinctBy(column => Fold(column.Heading))
            .Count(column => column.Headings.Any(h => cells.Contains(Fold(h))));
    }

    /// <summary>A row with no number, and with nothing of its own where a record must have something.</summary>
    private bool Continues(GridRow row)
    {
        int[] needed =
        [
            .. wanted.Where(column => column.MustExist)
                .Select(c => Column.Position(c.Heading) ?? Array.FindIndex(Row.Cells, cell => Fold(cell) == Fold(c.Heading)))
                .Where(i => i >= 0),
        ];
        bool IsBare(int i) => Typed.Clean(row[i]) is "" or ['(' or '[', .., ')' or ']'] || row[i] == Row[i];
        return !row.Cells.Any(IsNumber) && needed.Length > 0 && IsBare(needed[0])
            && needed.All(i => !row[i].StartsWith('#') && (IsBare(i) || !row[i].Contains('+', StringComparison.Ordinal)));
    }

    private Column Locate(Column column, TableSource source)
    {
        // Only a required column is found by its unit: an optional one may be spare, and brings a warning instead.
        int? ByUnit() => column.MustExist && Row.Cells.Index().Where(c => IsInOtherUnit(c.Item, column)).ToArray() is [var only]
            ? only.Index
            : null;
        if ((column.Headings.Select(Find).FirstOrDefault(index => index is not null) ?? ByUnit()) is not { } found)
        {
            return column;
        }

        // A heading that the user has named may include a group's name from the rows above, and the unit with it.
        string own = string.Join(' ', below.Prepend(Row).Select(row => row[found]));
        bool isJoined = column.IsRenamed && Column.Position(column.Heading) is null
            && !Fold(own).Contains(Fold(column.Heading), StringComparison.Ordinal);
        return column.At(found, isJoined ? column.Heading : own, source);
    }

    /// <summary>Each run of header rows as one. A group's name spreads over the empty cells to its right.</summary>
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
        int[] alike = [.. Enumerable.Range(0, cells.Length).Where(i => Fold(cells[i]) == folded)];

        // Headings such as "Cars (+)" and "Cars (-)" fold alike, and are told apart by their spelling.
        int[] same = Array.FindAll(alike, i => Typed.Same(cells[i], heading));
        return (same.Length == 1 ? same : alike) switch
        {
            [] => null,
            [int only] => only,
            _ => throw Row.Place.Refuse(
                $"Columns {alike[0] + 1} and {alike[1] + 1} are both headed {Spelling.Quote(heading)}.",
                $"Rename or remove one, or name it by position under columns, as in 'column {alike[0] + 1}'."),
        };
    }
}
