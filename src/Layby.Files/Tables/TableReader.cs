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
/// Reads every table: a format turns the bytes into a <see cref="CellGrid"/>, and a layout turns the grid into the same rows that
/// could have been written in the scenario.
/// </summary>
internal static class TableReader
{
    /// <summary>Reports what stops the table from being read, so that the rest of the scenario is still checked.</summary>
    public static InputNode Rows(InputNode node, TableKind table, string key, ReadContext context)
    {
        try
        {
            return node switch
            {
                ScalarNode or MappingNode => FromFile(TableSource.ToLongForm(node), table, key, context),
                SequenceNode { Items: [SequenceNode, ..] } lists =>
                    FromGrid(InPlace(lists), new TableSource { File = node.Location.File, HasSettings = false }, table, context),
                _ => node,
            };
        }
        catch (InputException e)
        {
            context.Faults.AddRange(
                e.Faults.Select(fault => new SourceLocation(fault.File!, fault.Line).Fault(fault.Cause, fault.Remedy, key)));
            return new ErrorNode(node.Location);
        }
    }

    /// <summary>Reads a file of any format, which is detected from its contents.</summary>
    public static SequenceNode FromBytes(byte[] bytes, TableSource source, TableKind table, ReadContext context)
    {
        bool isOmx = OmxFormat.Is(bytes);
        string? misplaced = source switch
        {
            { Sheet: not null } when !WorkbookFormat.Is(bytes) => "sheet is given, but this file is not a workbook.",
            { Matrix: not null } or { Lookup.Count: > 0 } when !isOmx => "matrix or lookup is given, but this file is not OMX.",
            { Columns.Count: > 0 } or { Where.Count: > 0 } when isOmx =>
                "columns or where is given, but an OMX file has no columns.",
            _ when !table.MayBeMatrix && (isOmx || source.Hours.Count > 0) =>
                "OMX files and the hours setting are only for trips.",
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
            if (isOmx)
            {
                return OmxFormat.Read(bytes, part, table.Row, context);
            }

            if (grid is null || part.Sheet != source.Sheet)
            {
                grid = Open(bytes, part, IsHeading(part, table, context), context);
            }

            return FromGrid(grid, part, table, context);
        }
    }

    /// <summary>The cells of a file of any format but OMX, cut to the range and the header line that its settings give.</summary>
    public static CellGrid Open(byte[] bytes, TableSource source, Func<string, bool> isHeading, ReadContext context)
    {
        CellGrid grid = TableFormats.Parse(bytes, source, isHeading, context);
        if (source.Cells is { } range && grid.Rows.Count > 0)
        {
            grid = range.Of(grid.Rows).ToList() is [_, ..] rows
                ? grid with { Rows = rows }
                : throw grid.Location.Refuse($"The cells {range} are empty.", "Check the range, and the sheet.");
        }

        if (source.HeaderLine is not { } line)
        {
            return grid;
        }

        int index = grid.Rows.TakeWhile(row => row.Location.Line < line).Count();
        return index < grid.Rows.Count || index == 0
            ? grid with { Rows = [.. grid.Rows.Skip(index - TableHeader.MaxExtraRows)], HeaderLine = line }
            : throw grid.Location.Refuse($"The table ends before line {line}, which is given as its header.", "Check that line.");
    }

    private static Func<string, bool> IsHeading(TableSource source, TableKind table, ReadContext context)
    {
        HashSet<string> headings =
            [.. TableColumn.Of(table.Row, source).SelectMany(column => column.Headings).Select(TableHeader.Fold)];
        return cell => headings.Contains(TableHeader.Fold(cell)) || context.Ids.Find(cell) is not null;
    }

    private static InputNode FromFile(MappingNode settings, TableKind table, string key, ReadContext context)
    {
        if (settings["file"] is null && settings.Entries.Any(entry => table.Row[entry.Name] is not null))
        {
            throw settings.Location.Refuse($"{key} is one row, not a list of rows.", "Start each row with a dash and a space.");
        }

        int before = context.Faults.Count;
        TableSource source = (TableSource)TableSource.Keys.Bind(settings, key, context);
        string[] names = [.. TableColumn.Of(table.Row, new TableSource()).Select(column => column.Name)];
        foreach (NamedValues pair in source.Columns)
        {
            if (!names.Contains(pair.Name))
            {
                context.AddError(
                    key,
                    pair.Location,
                    $"{Spelling.Quote(pair.Name)} is not a column of {key}.",
                    $"Write each as key: heading. {UnitAdvice.Suggest(pair.Name, names)}");
            }
            else if (pair.Values is not [{ Length: > 0 }])
            {
                context.AddError(
                    key, pair.Location, $"columns.{pair.Name} is not one heading.", "Give the heading as the file has it.");
            }
        }

        Encoding? encoding = source.Encoding is null ? null : CodePages.Named(source.Encoding);
        if (source.Encoding is { Length: > 0 } && encoding is null)
        {
            context.AddError(
                key,
                settings["encoding"]!.Location,
                $"{Spelling.Quote(source.Encoding)} is not an encoding.",
                CodePages.NameRemedy);
        }

        if (context.Faults.Count > before)
        {
            return new ErrorNode(settings.Location);
        }

        // A scenario written on Windows should run anywhere.
        source = source with
        {
            File = Path.Combine(context.Folder, source.File.Replace('\\', Path.DirectorySeparatorChar)),
            Name = key.Split('.')[^1],
        };
        byte[] bytes = InputFile.Read(source.File, settings["file"]!.Location, context);
        SequenceNode rows = FromBytes(bytes, source, table, context);
        context.Warnings.AddRange(UnusedSettings.Warnings(key, settings, bytes, rows));
        return rows;
    }

    private static CellGrid InPlace(SequenceNode lists) =>
        new(lists.Location, [.. lists.Items.Select(InPlaceRow)], PointIsDecimal: true);

    private static GridRow InPlaceRow(InputNode row) =>
        row is SequenceNode cells && cells.Items.All(cell => cell is ScalarNode or BlankNode)
            ? new GridRow(row.Location, [.. cells.Items.Select(cell => (cell as ScalarNode)?.Text ?? "")])
            : throw row.Location.Refuse("This row is not a plain list, as the first is.", "Write every row in the same way.");

    public static SequenceNode FromGrid(CellGrid grid, TableSource source, TableKind table, ReadContext context)
    {
        if (grid.Rows.Count == 0)
        {
            throw grid.Location.Refuse(
                "This file is empty.",
                $"Give it a header ({Spelling.List(table.Row.Keys.Where(k => k.IsRequired).Select(k => k.Name))}) and rows.");
        }

        grid = TableFinder.Choose(grid, source, table, context);
        TableColumn[] expected = TableColumn.Of(table.Row, source);
        TableHeader header = new(grid, expected, context.Ids);
        context.Warnings.AddRange(TitleUnitWarnings.Warnings(grid, header, source, table));

        // A matrix may have "origin" in its corner, and "hour" and "total" beside it.
        bool mayBeMatrix = table.MayBeMatrix && source is { Columns: [], Where: [], Values: [], HoursAcross: null }
            && expected.Take(3).Count(c => c.Headings.Any(h => h is not ("total" or "volume") && header.Find(h) is not null)) < 2;
        if ((mayBeMatrix ? MatrixLayout.Read(grid, source, table.Row, context) : null) is { } matrix)
        {
            return matrix;
        }

        // A table with no column of amounts may have a column for each hour.
        bool mayHaveHours = table.Amount is { } amount && (source.HoursAcross is not null
            || !Array.Find(expected, column => column.Name == amount)!.Headings.Any(heading => header.Find(heading) is not null));
        (grid, source) = (mayHaveHours ? HoursAcrossLayout.Apply(grid, source, "hour", table.Amount!, context) : null)
            ?? (grid, header.Matches == 0 ? HeaderlessColumns.Assume(grid, source, HeaderlessKeys(expected), context) : source);
        header = new TableHeader(grid, TableColumn.Of(table.Row, source), context.Ids);
        return new ListLayout(grid, header, source, context).Read(table);
    }

    /// <summary>The keys of a table with no header: the required ones, and at least two.</summary>
    private static (string Key, bool IsValue)[] HeaderlessKeys(TableColumn[] expected) =>
    [
        .. expected.Where((column, i) => column.MustExist || i < 2)
            .Select(column => (column.Name, column.Key.Kind is NumberKind or HourValueKind)),
    ];
}
