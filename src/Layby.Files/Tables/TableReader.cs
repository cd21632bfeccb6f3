using System.Text;
using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Columns;
using Layby.Files.Tables.Formats;
using Layby.Files.Tables.Layouts;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables;

/// <summary>
/// The one reader behind every table: bytes to text, text to a <see cref="CellGrid"/>, and the grid to the same rows that
/// could have been written in place.
/// </summary>
internal static class TableReader
{
    /// <summary>Reports what stops the table from being read, so that the rest of the scenario is still checked.</summary>
    public static InputNode Rows(InputNode node, TableKind table, string key, ReadContext reading)
    {
        try
        {
            return node switch
            {
                ScalarNode or MappingNode => FromFile(TableSource.ToLongForm(node), table, key, reading),
                SequenceNode { Items: [SequenceNode, ..] } lists =>
                    FromGrid(InPlace(lists), new TableSource { File = node.Location.File, HasSettings = false }, table, reading),
                _ => node,
            };
        }
        catch (InputException e)
        {
            reading.Faults.AddRange(
                e.Faults.Select(fault => new SourceLocation(fault.File!, fault.Line).Fault(fault.Cause, fault.Remedy, key)));
            return new ErrorNode(node.Location);
        }
    }

    /// <summary>Reads a file of any form, which its first bytes tell.</summary>
    public static SequenceNode FromBytes(byte[] bytes, TableSource source, TableKind table, ReadContext reading)
    {
        bool omx = OmxFormat.Is(bytes);
        string? misplaced = source switch
        {
            { Sheet: not null } when !WorkbookFormat.Is(bytes) => "sheet is given, but this file is not a workbook.",
            { Matrix: not null } or { Lookup.Count: > 0 } when !omx => "matrix or lookup is given, but this file is not OMX.",
            { Columns.Count: > 0 } or { Where.Count: > 0 } when omx =>
                "columns or where is given, but an OMX file has no columns.",
            _ when !table.MayBeMatrix && (omx || source.Hours.Count > 0) => "OMX files and the hours setting are only for trips.",
            { MeanOver.Count: > 0 } or { HoursAcross: not null } or { Rows: not null } when !table.MayBeMatrix =>
                "mean_over, hours_across and rows are only for trips.",
            _ => null,
        };
        if (misplaced is not null)
        {
            throw new SourceLocation(source.File).Refuse(misplaced, "Check the path and the table's settings.");
        }

        // The columns of several hours share one grid.
        CellGrid? grid = null;
        return source.Hours.Count > 0 ? HourlyTables.Read(bytes, source, Read) : Read(source);

        SequenceNode Read(TableSource part)
        {
            if (omx)
            {
                return OmxFormat.Read(bytes, part, table.Row, reading);
            }

            if (grid is null || part.Sheet != source.Sheet)
            {
                grid = Open(bytes, part, IsHeading(part, table, reading), reading);
            }

            return FromGrid(grid, part, table, reading);
        }
    }

    /// <summary>The cells of a file of any format but OMX, cut to the range and the header line that its settings give.</summary>
    public static CellGrid Open(byte[] bytes, TableSource source, Func<string, bool> isHeading, ReadContext reading)
    {
        CellGrid grid = TableFormats.Parse(bytes, source, isHeading, reading);
        if (source.Cells is { } area && grid.Rows.Count > 0)
        {
            grid = area.Of(grid.Rows).ToList() is [_, ..] rows
                ? grid with { Rows = rows }
                : throw grid.Location.Refuse($"The cells {area} are empty.", "Check the range, and the sheet.");
        }

        if (source.HeaderLine is not { } line)
        {
            return grid;
        }

        int index = grid.Rows.TakeWhile(row => row.Location.Line < line).Count();
        return index < grid.Rows.Count || index == 0
            ? grid with { Rows = [.. grid.Rows.Skip(index - TableHeader.MostExtraRows)], HeaderLine = line }
            : throw grid.Location.Refuse($"The table ends before line {line}, where its header is said to be.", "Check that line.");
    }

    private static Func<string, bool> IsHeading(TableSource source, TableKind table, ReadContext reading)
    {
        HashSet<string> headings = [.. TableColumn.Of(table.Row, source).SelectMany(column => column.Headings).Select(TableHeader.Fold)];
        return cell => headings.Contains(TableHeader.Fold(cell)) || reading.Ids.Find(cell) is not null;
    }

    private static InputNode FromFile(MappingNode settings, TableKind table, string key, ReadContext reading)
    {
        if (settings["file"] is null && settings.Entries.Any(entry => table.Row[entry.Name] is not null))
        {
            throw settings.Location.Refuse($"{key} is one row, not a list of rows.", "Start each row with a dash and a space.");
        }

        int before = reading.Faults.Count;
        TableSource source = (TableSource)TableSource.Keys.Bind(settings, key, reading);
        string[] names = [.. TableColumn.Of(table.Row, new TableSource()).Select(column => column.Name)];
        foreach (NamedValues pair in source.Columns)
        {
            if (!names.Contains(pair.Name))
            {
                reading.AddError(
                    key,
                    pair.Location,
                    $"{Spelling.Quote(pair.Name)} is not a column of {key}.",
                    $"Write each as key: heading. {UnitAdvice.Suggest(pair.Name, names)}");
            }
            else if (pair.Values is not [{ Length: > 0 }])
            {
                reading.AddError(key, pair.Location, $"columns.{pair.Name} is not one heading.", "Give the heading as the file has it.");
            }
        }

        Encoding? encoding = source.Encoding is null ? null : CodePages.Named(source.Encoding);
        if (source.Encoding is { Length: > 0 } && encoding is null)
        {
            reading.AddError(
                key,
                settings["encoding"]!.Location,
                $"{Spelling.Quote(source.Encoding)} is not an encoding.",
                CodePages.NameRemedy);
        }

        if (reading.Faults.Count > before)
        {
            return new ErrorNode(settings.Location);
        }

        // A scenario written on Windows should run anywhere.
        source = source with
        {
            File = Path.Combine(reading.Folder, source.File.Replace('\\', Path.DirectorySeparatorChar)),
            Name = key.Split('.')[^1],
        };
        byte[] bytes = InputFile.Read(source.File, settings["file"]!.Location, reading);
        SequenceNode rows = FromBytes(bytes, source, table, reading);
        reading.Warnings.AddRange(UnusedSettings.Warnings(key, settings, bytes, rows));
        return rows;
    }

    private static CellGrid InPlace(SequenceNode lists) => new(lists.Location, [.. lists.Items.Select(InPlaceRow)], PointIsDecimal: true);

    private static GridRow InPlaceRow(InputNode row) => row is SequenceNode cells && cells.Items.All(cell => cell is ScalarNode or BlankNode)
        ? new GridRow(row.Location, [.. cells.Items.Select(cell => (cell as ScalarNode)?.Text ?? "")])
        : throw row.Location.Refuse("This row is not a plain list, as the first is.", "Write every row in the same way.");

    public static SequenceNode FromGrid(CellGrid grid, TableSource source, TableKind table, ReadContext reading)
    {
        if (grid.Rows.Count == 0)
        {
            throw grid.Location.Refuse(
                "This file is empty.",
                $"Give it a header ({Spelling.List(table.Row.Keys.Where(k => k.IsRequired).Select(k => k.Name))}) and rows.");
        }

        grid = TableFinder.Choose(grid, source, table, reading);
        TableColumn[] wanted = TableColumn.Of(table.Row, source);
        TableHeader header = new(grid, wanted, reading.Ids);
        reading.Warnings.AddRange(TitleUnitWarnings.Warnings(grid, header, source, table));

        // A matrix may have "origin" in its corner, and "hour" and "total" beside it.
        bool mayBeMatrix = table.MayBeMatrix && source is { Columns: [], Where: [], Values: [], HoursAcross: null }
            && wanted.Take(3).Count(c => c.Headings.Any(h => h is not ("total" or "volume") && header.Find(h) is not null)) < 2;
        if ((mayBeMatrix ? MatrixLayout.Read(grid, source, table.Row, reading) : null) is { } matrix)
        {
            return matrix;
        }

        // Hours across stand in for a column of amounts, where there is none.
        bool mayHaveHours = table.Amount is { } amount && (source.HoursAcross is not null
            || !Array.Find(wanted, column => column.Name == amount)!.Headings.Any(heading => header.Find(heading) is not null));
        (grid, source) = (mayHaveHours ? HoursAcrossLayout.Apply(grid, source, "hour", table.Amount!, reading) : null)
            ?? (grid, header.Matches == 0 ? HeaderlessColumns.Assume(grid, source, Leading(wanted), reading) : source);
        return new ListLayout(grid, new TableHeader(grid, TableColumn.Of(table.Row, source), reading.Ids), source, reading).Read(table);
    }

    /// <summary>The keys that a table with no header has: those that it must, and at least two.</summary>
    private static (string Key, bool IsValue)[] Leading(TableColumn[] wanted) =>
    [
        .. wanted.Where((column, i) => column.MustExist || i < 2)
            .Select(column => (column.Name, column.Key.Kind is NumberKind or HourKind)),
    ];
}
