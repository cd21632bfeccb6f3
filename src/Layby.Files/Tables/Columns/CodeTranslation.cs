using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Columns;

/// <summary>
/// The <c>values</c> and <c>missing</c> settings, which translate a file's own codes before its cells are read.
/// </summary>
internal static class CodeTranslation
{
    public static List<GridRow> Apply(List<GridRow> rows, IReadOnlyList<TableColumn> columns, TableSource source)
    {
        bool IsRead(string key) => columns.Any(column => column.Name == key && column.Index is not null);
        if (source.Values.FirstOrDefault(each => !IsRead(each.Key)) is { } codes)
        {
            throw codes.Location.Refuse(
                $"values names {Spelling.Quote(codes.Key)}, but no column is read as that key.",
                Spelling.Suggest(codes.Key, columns.Where(c => c.Index is not null).Select(c => c.Name)));
        }

        if (source is { Values: [], Missing: [] })
        {
            return rows;
        }

        Dictionary<int, Dictionary<string, string>> byColumn = [];
        foreach (TableColumn column in columns.Where(column => column.Index is not null))
        {
            byColumn.TryAdd(column.Index!.Value, source.Missing.Select(Code).Distinct().ToDictionary(code => code, _ => ""));
            foreach (NamedValues pair in source.Values.Where(each => each.Key == column.Name).SelectMany(each => each.Meanings))
            {
                byColumn[column.Index.Value][Code(pair.Name)] = pair.Values is [var meaning]
                    ? meaning
                    : throw pair.Location.Refuse(
                        $"{Spelling.Quote(pair.Name)} is not given one meaning.", "Write each as code: value.");
            }
        }

        return rows.ConvertAll(row =>
        {
            string[] cells =
                [.. row.Cells.Select((cell, i) => byColumn.GetValueOrDefault(i)?.GetValueOrDefault(Code(cell)) ?? cell)];

            // A code that a workbook stored as a number is text after translation.
            bool[]? isNumeric = row.IsNumeric?.Select((wasNumeric, i) => wasNumeric && cells[i] == row[i]).ToArray();
            return row with { Cells = cells, IsNumeric = isNumeric };
        });
    }

    public static bool IsMissing(string cell, TableSource source) =>
        source.Missing.Count > 0 && source.Missing.Select(Code).Contains(Code(cell));

    public static void NoteMissing(int cells, TableSource source, ReadContext context)
    {
        if (cells > 0)
        {
            context.Note(
                new SourceLocation(source.File), $"{Wording.Count(cells, "cell")} with a missing value read as no trips.");
        }
    }

    /// <summary>Ignores case, extra spaces and the .0 that some programs put after a whole number.</summary>
    private static string Code(string text)
    {
        string plain = InputText.Normalise(text).ToUpperInvariant();
        return plain.Split('.', ',') is [var whole, "0" or "00"] ? whole : plain;
    }
}
