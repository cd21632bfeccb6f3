using System.Text;
using Layby.Checks;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Files.Text;

namespace Layby.Files.Tables;

/// <summary>
/// The one reader behind every table: bytes to text, text to a <see cref="Grid"/>, and the grid to the same rows that
/// could have been written in place.
/// </summary>
internal static class TableReader
{
    /// <summary>Reports what stops the table from being read, so that the rest of the scenario is still checked.</summary>
    public static Node Rows(Node node, TableKind table, string key, Reading reading)
    {
        try
        {
            return node switch
            {
                Scalar or Mapping => FromFile(TableSource.Spelt(node), table, key, reading),
                Sequence { Items: [Sequence, ..] } lists =>
                    FromGrid(InPlace(lists), new TableSource { HasSettings = false }, table, reading),
                _ => node,
            };
        }
        catch (InputException e)
        {
            reading.Faults.AddRange(
                e.Faults.Select(fault => new Place(fault.File!, fault.Line).Fault(fault.Cause, fault.Remedy, key)));
            return new Unreadable(node.Place);
        }
    }

    /// <summary>Reads a file of any form, which its first bytes tell.</summary>
    public static Sequence FromBytes(byte[] bytes, TableSource source, TableKind table, Reading reading)
    {
        bool omx = OmxTable.Is(bytes);
        string? misplaced = source switch
        {
            { Sheet: not null } when !Workbook.Is(bytes) => "sheet is given, but this file is not a workbook.",
            { Matrix: not null } or { Lookup: not null } when !omx => "matrix or lookup is given, but this file is not OMX.",
            { Columns.Count: > 0 } or { Where.Count: > 0 } when omx =>
                "columns or where is given, but an OMX file has no columns.",
            _ when !table.MayBeMatrix && (omx || source.Hours.Count > 0) => "OMX files and the hours setting are only for trips.",
            _ => null,
        };
        if (misplaced is not null)
        {
            throw new Place(source.File).Refuse(misplaced, "Check the path and the table's settings.");
        }

        // The columns of several hours share one grid.
        Grid? grid = null;
        return source.Hours.Count > 0 ? HourlyTables.Read(bytes, source, Read) : Read(source);

        Sequence Read(TableSource part)
        {
            if (omx)
            {
                return OmxTable.Read(bytes, part, table.Row);
            }

            grid =
                grid is not null && part.Sheet == source.Sheet
                    ? grid
                    : Open(bytes, part, IsHeading(part, table, reading), reading);
            return FromGrid(grid, part, table, reading);
        }
    }

    /// <summary>The cells of a text file or a workbook. Known headings help to choose the separator or the sheet.</summary>
    public static Grid Open(byte[] bytes, TableSource source, Func<string, bool> isHeading, Reading reading)
    {
        if (Workbook.Is(bytes))
        {
            return Workbook.Parse(bytes, source, isHeading, reading);
        }

        Encoding? encoding = source.Encoding is null ? null : CodePages.Named(source.Encoding);
        string text = TextDecoder.Decode(bytes, source.File, reading, encoding, source.HasSettings);
        return JsonGrid.Is(text, source.File) ? JsonGrid.Parse(text, source.File) : CsvGrid.Parse(text, source.File, isHeading);
    }

    private static Func<string, bool> IsHeading(TableSource source, TableKind table, Reading reading)
    {
        HashSet<string> headings = [.. Column.Of(table.Row, source).SelectMany(column => column.Headings).Select(Header.Fold)];
        return cell => headings.Contains(Header.Fold(cell)) || reading.Ids.Find(cell) is not null;
    }

    private static Node FromFile(Mapping settings, TableKind table, string key, Reading reading)
    {
        if (settings["file"] is null && settings.Entries.Any(entry => table.Row[entry.Name] is not null))
        {
            throw settings.Place.Refuse($"{key} is one row, not a list of rows.", "Start each row with a dash and a space.");
        }

        int before = reading.Faults.Count;
        TableSource source = (TableSource)TableSource.Keys.Bind(settings, key, reading);
        string[] names = [.. Column.Of(table.Row, new TableSource()).Select(column => column.Name)];
        foreach (Pair pair in source.Columns)
        {
            if (!names.Contains(pair.Name))
            {
                reading.Fail(
                    key,
                    pair.Place,
                    $"{Spelling.Quote(pair.Name)} is not a column of {key}.",
                    $"Write each as key: heading. {UnitAdvice.Suggest(pair.Name, names)}");
            }
            else if (pair.Values is not [{ Length: > 0 }])
            {
                reading.Fail(key, pair.Place, $"columns.{pair.Name} is not one heading.", "Give the heading as the file has it.");
            }
        }

        Encoding? encoding = source.Encoding is null ? null : CodePages.Named(source.Encoding);
        if (source.Encoding is { Length: > 0 } && encoding is null)
        {
            reading.Fail(
                key,
                settings["encoding"]!.Place,
                $"{Spelling.Quote(source.Encoding)} is not an encoding.",
                "Use a name such as utf-8, windows-1252, gbk or cp949.");
        }

        if (reading.Faults.Count > before)
        {
            return new Unreadable(settings.Place);
        }

        // A scenario written on Windows should run anywhere.
        source = source with { File = Path.Combine(reading.Folder, source.File.Replace('\\', Path.DirectorySeparatorChar)) };
        byte[] bytes = InputFile.Read(source.File, settings["file"]!.Place, reading);
        Sequence rows = FromBytes(bytes, source, table, reading);
        reading.Warnings.AddRange(UnusedSettings.Warnings(key, settings, bytes, rows));
        return rows;
    }

    private static Grid InPlace(Sequence lists) => new(lists.Place, [.. lists.Items.Select(InPlaceRow)], PointIsDecimal: true);

    private static GridRow InPlaceRow(Node row) => row is Sequence cells && cells.Items.All(cell => cell is Scalar or Blank)
        ? new GridRow(row.Place, [.. cells.Items.Select(cell => (cell as Scalar)?.Text ?? "")])
        : throw row.Place.Refuse("This row is not a plain list, as the first is.", "Write every row in the same way.");

    public static Sequence FromGrid(Grid grid, TableSource source, TableKind table, Reading reading)
    {
        if (grid.Rows.Count == 0)
        {
            throw grid.Place.Refuse(
                "This file is empty.",
                $"Give it a header ({Spelling.List(table.Row.Keys.Where(k => k.IsRequired).Select(k => k.Name))}) and rows.");
        }

        Header header = new(grid, Column.Of(table.Row, source));

        // A matrix may have "origin" in its corner, and "hour" and "total" beside it.
        bool mayBeMatrix = table.MayBeMatrix && source is { Columns: [], Where: [], Values: [] }
            && Column.Of(table.Row, source).Take(3)
                .Count(c => c.Headings.Any(h => h != "total" && header.Find(h) is not null)) < 2;
        return (mayBeMatrix ? MatrixTable.Read(grid, source, table.Row, reading) : null)
            ?? new ListTable(grid, header, source, reading).Read();
    }
}
