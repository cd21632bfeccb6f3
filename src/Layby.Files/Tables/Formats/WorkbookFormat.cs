using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Formats;

/// <summary>
/// Reads one sheet of an XLSX or XLS workbook. Numbers and dates are the stored values, not the displayed text.
/// </summary>
internal static class WorkbookFormat
{
    private const int MaxUnpackedMegabytes = 512;
    private const long MaxCells = 50_000_000;

    public static bool Is(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>With no sheet named, takes the one with the most headings that <paramref name="isHeading"/> knows.</summary>
    public static CellGrid Parse(byte[] bytes, TableSource source, Func<string, bool> isHeading, ReadContext context)
    {
        SourceLocation file = new(source.File);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            RefuseOversize(bytes, file);
            using IExcelDataReader book = ExcelReaderFactory.CreateReader(new ReadLimitedStream(bytes));
            int sheet = source.Sheet is { } name
                ? SheetIndex(book, name, file)
                : BestSheetIndex(book, source, isHeading, context);
            book.Reset();
            for (int i = 0; i < sheet; i++)
            {
                book.NextResult();
            }

            IEnumerable<GridRow> rows = Rows(book, file, XlsxFormulaScanner.FindUncomputed(bytes, book.Name));
            return new CellGrid(file, [.. rows], PointIsDecimal: false);
        }
        catch (Exception e) when (e is not InputException)
        {
            // On a damaged file, the library may throw any type of exception.
            throw file.Refuse(
                "This workbook cannot be read: it is damaged, locked by a password, or not XLSX or XLS.",
                "Open it in a spreadsheet, and save it as XLSX or CSV with no password.");
        }
    }

    /// <summary>An entry never unpacks to more than it declares, so the declared sizes can be trusted.</summary>
    private static void RefuseOversize(byte[] bytes, SourceLocation file)
    {
        using ZipArchive? zip = bytes[0] == 'P' ? new(new MemoryStream(bytes)) : null;
        if (zip?.Entries.Sum(entry => (double)(ulong)entry.Length) > MaxUnpackedMegabytes << 20)
        {
            throw file.Refuse(
                $"This workbook unpacks to more than {MaxUnpackedMegabytes} MB.", "Save the sheet that is needed on its own.");
        }
    }

    private static int SheetIndex(IExcelDataReader book, string name, SourceLocation file)
    {
        List<string> names = [];
        do
        {
            names.Add(book.Name);
        }
        while (book.NextResult());

        return names.FindIndex(sheet => InputText.AreEqual(sheet, name)) is >= 0 and int index
            ? index
            : throw file.Refuse($"There is no sheet {Spelling.Quote(name)}.", Spelling.Suggest(name, names));
    }

    private static int BestSheetIndex(
        IExcelDataReader book, TableSource source, Func<string, bool> isHeading, ReadContext context)
    {
        SourceLocation file = new(source.File);
        List<(string Name, int Score)> sheets = [];
        do
        {
            IEnumerable<GridRow> top = book.ResultsCount > 1 && book.VisibleState is null or "visible"
                ? Rows(book, file, [])
                : [];
            sheets.Add((book.Name, top.Take(CellGrid.MaxTitleRows).Max(row => (int?)row.Cells.Count(isHeading)) ?? -1));
        }
        while (book.NextResult());

        int best = sheets.Max(sheet => sheet.Score);
        string[] tied = [.. sheets.Where(sheet => sheet.Score == best).Select(sheet => Spelling.Quote(sheet.Name))];
        if (sheets.FindAll(sheet => sheet.Score == best && source.IsNamedBy(sheet.Name)) is [var named] && best > 0)
        {
            context.Note(file, $"{source.Name} is read from the sheet {Spelling.Quote(named.Name)}.");
            return sheets.IndexOf(named);
        }

        if (tied.Length > 1 && best > 0)
        {
            throw file.Refuse(
                $"The table could be on any of the sheets {Spelling.List(tied)}.",
                source.ChoiceRemedy("sheet", tied[0], "Save the table that you want in a file of its own."));
        }

        int chosen = sheets.FindIndex(sheet => sheet.Score == best);
        if (source.HasSettings && sheets.Count(sheet => sheet.Score > 1) > 1)
        {
            context.Warnings.Add(file.Fault($"Of several sheets, {tied[0]} is read.", "Name the sheet to confirm this."));
        }

        return chosen;
    }

    private static IEnumerable<GridRow> Rows(
        IExcelDataReader sheet, SourceLocation file, Dictionary<(int Row, int Column), string> uncomputed)
    {
        int width = Math.Max(sheet.FieldCount, uncomputed.Keys.Max(cell => (int?)cell.Column + 1) ?? 0);
        if ((long)width * sheet.RowCount > MaxCells || width > CellGrid.MaxColumns)
        {
            throw file.Refuse(
                $"The sheet {Spelling.Quote(sheet.Name)} spans {sheet.RowCount} rows and {width} columns, "
                + $"over {MaxCells} cells.",
                "Delete the rows and columns beyond the table.");
        }

        // A label merged down several rows belongs to each of them.
        ILookup<int, CellRange> merges = (sheet.MergeCells ?? []).Where(m => m.FromColumn < width).ToLookup(m => m.FromRow);
        (string? Text, int ToRow)[] merged = new (string?, int)[width];
        string[] cells = new string[width];
        bool[] isNumeric = new bool[width];
        for (int row = 0, kept = 0; sheet.Read(); row++)
        {
            int used = 0;
            for (int i = 0; i < width; i++)
            {
                (cells[i], isNumeric[i]) = uncomputed.Count > 0 && uncomputed.TryGetValue((row, i), out string? formula)
                    ? (formula, false)
                    : i < sheet.FieldCount ? Content(sheet, i) : ("", false);
                used = string.IsNullOrWhiteSpace(cells[i]) ? used : i + 1;
                cells[i] = cells[i].Length == 0 && row <= merged[i].ToRow ? merged[i].Text ?? "" : cells[i];
            }

            foreach (CellRange merge in merges[row].Where(m => !isNumeric[m.FromColumn]))
            {
                merged[merge.FromColumn] = (cells[merge.FromColumn], merge.ToRow);
            }

            if (used > 0)
            {
                SourceLocation location = file with { Line = row + 1 };
                used = Array.FindLastIndex(cells, cell => !string.IsNullOrWhiteSpace(cell)) + 1;
                yield return ++kept <= CellGrid.MaxRows + CellGrid.MaxTitleRows
                    ? new GridRow(location, cells[..used]) { IsNumeric = isNumeric[..used] }
                    : throw CellGrid.TooLong(location);
            }
        }
    }

    private static (string Text, bool IsNumeric) Content(IExcelDataReader sheet, int column) => sheet.GetValue(column) switch
    {
        null => (sheet.GetCellError(column) is { } error ? $"#{error}!" : "", false),
        double number => (Digits(number, sheet.GetNumberFormatString(column, CultureInfo.InvariantCulture)), true),
        int number => (Digits(number, sheet.GetNumberFormatString(column, CultureInfo.InvariantCulture)), true),

        // A time of day is stored as a moment on the day before the calendar starts.
        DateTime moment when moment.Year < 1900 || moment.Date == new DateTime(1904, 1, 1) =>
            (Timestamps.WriteTime(moment.TimeOfDay), false),
        DateTime { Year: 1900, DayOfYear: 1, TimeOfDay.Ticks: 0 } => ("24:00:00", false),
        DateTime moment => (Timestamps.Write(moment.AddMilliseconds(500)), false),
        TimeSpan span => (Timestamps.WriteTime(span), false),
        var other => (Convert.ToString(other, CultureInfo.InvariantCulture) ?? "", false),
    };

    /// <summary>The format 000 is how a spreadsheet shows an id such as 007.</summary>
    private static string Digits(double number, string? format) => number.ToString(
        double.IsInteger(number) && format is { Length: > 1 } && !format.AsSpan().ContainsAnyExcept('0') ? format : "R",
        CultureInfo.InvariantCulture);
}
