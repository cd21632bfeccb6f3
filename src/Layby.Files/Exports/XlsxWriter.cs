using System.Globalization;
using System.Text.RegularExpressions;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Layby.Files.Exports;

/// <summary>Lays sheets out as a workbook. Text is always stored as text, so that no name becomes a formula.</summary>
internal sealed partial class XlsxWriter(Spreadsheet book)
{
    private const int MostRows = 1_048_575, LongestText = 32_767, NarrowestColumn = 11, WidestColumn = 70;

    private readonly Dictionary<(string?, bool), StyleId> styles = [];

    public static byte[] Write(IEnumerable<Sheet> sheets) => WriteAsync(sheets).GetAwaiter().GetResult();

    // The library has only asynchronous calls, but in memory none of them waits.
    private static async Task<byte[]> WriteAsync(IEnumerable<Sheet> sheets)
    {
        using MemoryStream bytes = new();
        using Spreadsheet book = await Spreadsheet.CreateNewAsync(bytes).ConfigureAwait(false);
        XlsxWriter writer = new(book);
        foreach (Sheet sheet in sheets)
        {
            await writer.AddAsync(sheet).ConfigureAwait(false);
        }

        await book.FinishAsync().ConfigureAwait(false);
        return bytes.ToArray();
    }

    private async Task AddAsync(Sheet sheet)
    {
        WorksheetOptions layout = new() { FrozenRows = 1, FrozenColumns = sheet.FrozenColumns };
        for (int i = 0; i < sheet.Columns.Count; i++)
        {
            layout.Column(i + 1).Width = Width(sheet.Columns[i]);
        }

        await book.StartWorksheetAsync(sheet.Name, layout).ConfigureAwait(false);
        bool[] numeric = [.. sheet.Columns.Select(column => column.Cells.Any(cell => cell is int or double or FormattedNumber))];
        Cell[] cells = [.. sheet.Columns.Select((column, i) => new Cell(Escape(column.Heading), HeadingStyle(numeric[i])))];
        await book.AddRowAsync(cells).ConfigureAwait(false);
        for (int row = 0; row < Math.Min(sheet.Rows, MostRows); row++)
        {
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] = ToCell(sheet.Columns[i].Cells[row], sheet.Columns[i].Format, numeric[i]);
            }

            await book.AddRowAsync(cells).ConfigureAwait(false);
        }
    }

    private Cell ToCell(object? value, string? format, bool right) => value switch
    {
        FormattedNumber shown => ToCell(shown.Number, shown.Format, right),
        int number => new Cell(number, BodyStyle(format ?? ExcelFormats.Whole, right)),
        double number when double.IsFinite(number) => new Cell(number, BodyStyle(format, right)),
        bool flag => ToCell(flag ? "yes" : "no", null, right),

        // The format @ keeps it text even after someone edits the cell, but some programs show long text in it as ####.
        string { Length: > 0 } text => new Cell(Escape(text), BodyStyle(text.Length < 256 ? "@" : null, right)),
        _ => new Cell((string?)null),
    };

    private StyleId BodyStyle(string? format, bool right)
    {
        if (!styles.TryGetValue((format, right), out StyleId? id))
        {
            Style style = Aligned(right, VerticalAlignment.Top);
            style.Format = format is null ? null : (NumberFormat?)NumberFormat.Custom(format);
            styles[(format, right)] = id = book.AddStyle(style);
        }

        return id;
    }

    private StyleId HeadingStyle(bool right)
    {
        Style style = Aligned(right, VerticalAlignment.Bottom);
        style.Font.Bold = true;
        style.Fill.Color = System.Drawing.Color.FromArgb(0xE3, 0xEA, 0xF2);
        return book.AddStyle(style);
    }

    private static Style Aligned(bool right, VerticalAlignment vertical)
    {
        Style style = new();
        style.Alignment.Horizontal = right ? HorizontalAlignment.Right : HorizontalAlignment.Left;
        style.Alignment.Vertical = vertical;
        style.Alignment.WrapText = true;
        return style;
    }

    /// <summary>Wide enough for every cell, and for the heading on two or three lines.</summary>
    private static int Width(SheetColumn column) =>
        Math.Clamp(Math.Max(column.Cells.Max(Width), (column.Heading.Length / 2) + 2) + 2, NarrowestColumn, WidestColumn);

    private static int Width(object? cell) => cell switch
    {
        FormattedNumber shown => Width(shown.Number),

        // Chinese and Korean letters are twice as wide.
        string text => text.Length + text.Count(letter => letter >= '\u1100'),
        double number when Math.Abs(number) >= 1 && double.IsFinite(number) => ((int)Math.Log10(Math.Abs(number)) * 4 / 3) + 5,
        _ => 0,
    };

    /// <summary>
    /// XML cannot hold control characters, so workbooks spell them _x0001_, and guard text that looks like that.
    /// </summary>
    private static string Escape(string text) => Unwritable().Replace(
        text.Length > LongestText ? text[..LongestText] : text,
        match => string.Create(CultureInfo.InvariantCulture, $"_x{(int)match.Value[0]:X4}_"));

    [GeneratedRegex(@"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]|_(?=x[0-9A-Fa-f]{4})")]
    private static partial Regex Unwritable();
}
