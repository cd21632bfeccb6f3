using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using Layby.Files.Text;

namespace Layby.Files.Exports;

/// <summary>
/// Writes a table for spreadsheets and programs alike. Numbers keep every digit, and text never runs as a formula.
/// </summary>
internal static class Csv
{
    public static string Of(IEnumerable<string> headings, IEnumerable<IEnumerable<object?>> rows)
    {
        using StringWriter text = new(CultureInfo.InvariantCulture);
        CsvConfiguration settings = new(CultureInfo.InvariantCulture)
        {
            NewLine = "\n",

            // Spreadsheets in some countries split at semicolons.
            ShouldQuote = cell => cell.Field is { } field && (field.Any(",;\t\"\r\n".Contains) || field != field.Trim()),
        };
        using (CsvWriter csv = new(text, settings))
        {
            foreach (IEnumerable<object?> row in rows.Prepend(headings))
            {
                foreach (object? cell in row)
                {
                    csv.WriteField(cell switch
                    {
                        string words => CsvFormulaEscape.Escape(words),
                        bool flag => flag ? "true" : "false",
                        _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
                    });
                }

                csv.NextRecord();
            }
        }

        // Excel needs the mark to read UTF-8, but it trips plain readers, so ASCII goes without.
        string content = text.ToString();
        return Ascii.IsValid(content) ? content : $"\uFEFF{content}";
    }
}
