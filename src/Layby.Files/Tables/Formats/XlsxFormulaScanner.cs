using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using Layby.Files.Tables.Cells;

namespace Layby.Files.Tables.Formats;

/// <summary>
/// Finds the formulas in an XLSX sheet that have no stored result. Programs that write workbooks omit the results, or write 0 and
/// ask for a calculation on opening. The workbook library does not expose formulas, so this reads the sheet's XML.
/// </summary>
internal static class XlsxFormulaScanner
{
    /// <summary>The marked text of each formula, by its row and column from 0.</summary>
    public static Dictionary<(int Row, int Column), string> FindUncomputed(byte[] bytes, string sheetName)
    {
        using ZipArchive? zip = bytes[0] == 'P' ? new(new MemoryStream(bytes)) : null;
        XElement[] book = Elements(zip, "xl/workbook.xml");
        string? id = Value(book.FirstOrDefault(e => e.Name.LocalName == "sheet" && Value(e, "name") == sheetName), "id");
        string? target = Value(Elements(zip, "xl/_rels/workbook.xml.rels").FirstOrDefault(e => Value(e, "Id") == id), "Target");
        using XmlReader? sheet = target is null ? null : Open(zip, target.StartsWith('/') ? target[1..] : $"xl/{target}");
        return sheet is null ? [] : Scan(sheet, isStale: book.Any(e => Value(e, "fullCalcOnLoad") is "1" or "true"));
    }

    private static Dictionary<(int, int), string> Scan(XmlReader xml, bool isStale)
    {
        Dictionary<(int, int), string> found = [];
        (int row, int column, bool isText) = (-1, -1, false);
        while (xml.Read())
        {
            switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : "")
            {
                case "row":
                    (row, column) = (int.TryParse(xml.GetAttribute("r"), out int line) ? line - 1 : row + 1, -1);
                    break;
                case "c":
                    ReadOnlySpan<char> letters = xml.GetAttribute("r").AsSpan().TrimEnd("0123456789");
                    column = letters.IsEmpty ? column + 1 : SheetRange.ColumnIndex(letters);
                    isText = xml.GetAttribute("t") is "str";
                    break;
                case "f":
                    string formula = xml.ReadElementContentAsString();
                    string? result = xml.MoveToContent() == XmlNodeType.Element && xml.LocalName == "v"
                        ? xml.ReadElementContentAsString()
                        : null;

                    // Empty text is a result, unless the book has never been calculated.
                    if (result is null || (result is "" && !isText) || (isStale && result is "" or "0"))
                    {
                        found[(row, column)] = UncomputedFormulas.Marker + formula;
                    }

                    break;
                default:
                    break;
            }
        }

        return found;
    }

    private static XmlReader? Open(ZipArchive? zip, string path) =>
        zip?.Entries.FirstOrDefault(entry => entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase))
            is { } part
            ? XmlReader.Create(part.Open(), new XmlReaderSettings { CloseInput = true })
            : null;

    private static XElement[] Elements(ZipArchive? zip, string path)
    {
        using XmlReader? xml = Open(zip, path);
        return xml is null ? [] : [.. XElement.Load(xml).Descendants()];
    }

    private static string? Value(XElement? element, string name) =>
        element?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;
}
