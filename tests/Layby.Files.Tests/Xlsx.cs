using System.Globalization;
using System.IO.Compression;
using System.Security;

namespace Layby.Files.Tests;

/// <summary>Writes the least that makes a workbook, cell by cell, so that a test says exactly how each is stored.</summary>
internal static class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Of(params (string Name, object?[][] Rows)[] sheets) =>
        Pack([.. sheets.Select(sheet => (sheet.Name, Sheet(sheet.Rows)))]);

    public static string Sheet(object?[][] rows, string after = "") => $"<worksheet xmlns='{Main}'><sheetData>"
        + string.Concat(rows.Select((row, r) =>
            $"<row r='{r + 1}'>{string.Concat(row.Select((cell, c) => Cell($"{(char)('A' + c)}{r + 1}", cell)))}</row>"))
        + $"</sheetData>{after}</worksheet>";

    public static byte[] Pack(params (string Name, string Xml)[] sheets)
    {
        using MemoryStream bytes = new();
        using (ZipArchive zip = new(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using StreamWriter part = new(zip.CreateEntry(name).Open());
                part.Write(xml);
            }

            string Each(Func<int, string> xml) => string.Concat(Enumerable.Range(0, sheets.Length).Select(xml));
            const string List = "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>";
            Add(
                "_rels/.rels",
                $"{List}<Relationship Id='w' Type='{Relations}/officeDocument' Target='xl/workbook.xml'/></Relationships>");
            Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>"
                + Each(i => $"<sheet name='{sheets[i].Name}' sheetId='{i + 1}' r:id='s{i}'/>") + "</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", $"{List}<Relationship Id='t' Type='{Relations}/styles' Target='styles.xml'/>"
                + Each(i => $"<Relationship Id='s{i}' Type='{Relations}/worksheet' Target='s{i}.xml'/>") + "</Relationships>");
            Add("xl/styles.xml", $"<styleSheet xmlns='{Main}'><cellXfs><xf numFmtId='0'/>"
                + "<xf numFmtId='22' applyNumberFormat='1'/><xf numFmtId='20' applyNumberFormat='1'/></cellXfs></styleSheet>");
            foreach ((int i, (_, string xml)) in sheets.Index())
            {
                Add($"xl/s{i}.xml", xml);
            }
        }

        return bytes.ToArray();
    }

    private static string Cell(string at, object? value) => value switch
    {
        null => "",
        string and ['#', ..] => $"<c r='{at}' t='e'><v>{value}</v></c>",
        string text => $"<c r='{at}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        DateTime moment => Number(at, 1, moment.ToOADate()),
        TimeSpan time => Number(at, 2, time.TotalDays),
        _ => Number(at, 0, value),
    };

    private static string Number(string at, int style, object value) =>
        string.Create(CultureInfo.InvariantCulture, $"<c r='{at}' s='{style}'><v>{value}</v></c>");
}
