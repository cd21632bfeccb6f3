using System.Buffers.Binary;
using Layby.Files.Documents;
using Layby.Files.Tables;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Settings;
using PureHDF;

namespace Layby.Files.Tests;

public sealed class WorkbookTests : Folder
{
    [Fact]
    public void Number_cells_stay_exact_beside_text_with_decimal_commas()
    {
        Write("t.xlsx", Xlsx.Of(
            ("Notes", [["About this file"]]),
            ("Areas", [["Rest areas"], [], ["id", "km"], [7, 1.234, null, "a note"], ["b", "2,5"], ["c", 0.1 + 0.2]])));
        Assert.Equal([("7", 1.234), ("b", 2.5), ("c", 0.1 + 0.2)], Load("sites=t.xlsx").Sites.Select(s => (s.Id, s.Km!.Value)));
    }

    [Fact]
    public void Date_and_time_cells_come_out_year_first()
    {
        byte[] book = Xlsx.Of(("S", [[new DateTime(2024, 3, 4, 7, 15, 0), TimeSpan.FromHours(7), TimeSpan.Zero]]));
        CellGrid grid = TableReader.Open(book, new TableSource(), _ => false, new ReadContext(""));
        Assert.Equal(["2024-03-04 07:15:00", "07:00:00", "00:00:00"], grid.Rows[0].Cells);
    }

    [Fact]
    public void Headings_may_run_over_several_rows_and_labels_may_be_merged()
    {
        object?[][] rows =
        [
            ["origin", "destination", "Cars", null, "Vans"], [null, null, "Out", "Back", "Out", "Back"],
            ["A", "B", 1, 2, 3, 4], [null, "C", 5, 6, 7, 8],
        ];
        Write("t.xlsx", Xlsx.Pack(
            ("S", Xlsx.Sheet(rows, "<mergeCells><mergeCell ref='A1:A2'/><mergeCell ref='A3:A4'/></mergeCells>"))));
        Assert.Equal(
            [new("A", "B", 4), new("A", "C", 8)], Load("demand.od={file: t.xlsx, columns: {trips: Vans Back}}").Demand.Od);
    }

    [Fact]
    public void A_sheet_in_doubt_or_missing_and_a_formula_error_are_refused()
    {
        Write("t.xlsx", Xlsx.Of(
            ("2023", [[null, "A", "C"], ["A", 0, "#N/A"], ["C", 1, 0]]), ("2024", [[null, "A", "C"], ["A", 0, 5]])));
        AssertOnly(Faults("demand.od=t.xlsx"), "t.xlsx:", "sheet: '2023'");
        AssertOnly(Faults("demand.od={file: t.xlsx, sheet: Trips}"), "t.xlsx:", "2023, 2024");
        AssertOnly(Faults("demand.od={file: t.xlsx, sheet: 2023}"), "t.xlsx:2", "formula");
    }

    [Fact]
    public void A_workbook_that_unpacks_to_gigabytes_or_spans_the_whole_sheet_is_refused()
    {
        byte[] book = Xlsx.Of(("S", [["id", "km"]]));
        BinaryPrimitives.WriteUInt32LittleEndian(book.AsSpan(book.AsSpan().LastIndexOf("PK\x01\x02"u8) + 24), 3_000_000_000);
        Write("t.xlsx", book);
        AssertOnly(Faults("sites=t.xlsx"), "t.xlsx:", "unpacks to more than");

        string corner = "<row r='1048576'><c r='XFD1048576'><v>1</v></c></row></sheetData>";
        Write("t.xlsx", Xlsx.Pack(("S", Xlsx.Sheet([["id", "km"]]).Replace("</sheetData>", corner, StringComparison.Ordinal))));
        AssertOnly(Faults("sites=t.xlsx"), "t.xlsx:", "spans");
    }

    [Theory]
    [InlineData("list.csv")]
    [InlineData("stacked.csv")]
    [InlineData("{file: wide.csv, hours: {7: AM, 17: PM}}")]
    [InlineData("{file: t.xlsx, hours: {7: AM, 17: PM}}")]
    [InlineData("{file: t.omx, lookup: gate, hours: {7: AM, 17: PM}}")]
    public void Trips_by_hour_are_the_same_in_every_form(string od)
    {
        Write("list.csv", "origin,destination,hour,trips\nA,C,07:00-08:00,1.5\nC,A,7,2\nA,C,5 pm,3\nC,A,1700,4\n");
        Write("stacked.csv", "hour,origin,A,C,Total\n7,A,,1.5,1.5\n7,C,2,,2\n17,A,-,3,3\n17,C,4,-,4\n");
        Write("wide.csv", "origin,destination,AM,PM\nA,C,1.5,3\nC,A,2,4\n");
        Write("t.xlsx", Xlsx.Of(
            ("PM", [[null, null, "A", "C"], [null, "A", 0, 3], [null, "C", 4, 0]]),
            ("AM", [["Morning"], ["from/to", "A", "C"], ["A", null, 1.5], ["C", 2]])));
        Write("t.omx", Omx());
        Assert.Equal(
            [("A", 1.5, 7), ("C", 2, 7), ("A", 3, 17), ("C", 4, 17)],
            Load($"demand.od={od}", "demand.profile=null").Demand.Od.Select(pair => (pair.Origin, pair.Trips, pair.Hour!.Value)));
    }

    [Fact]
    public void An_OMX_file_asks_which_matrix_and_lookup()
    {
        Write("t.omx", Omx());
        AssertOnly(Faults("demand.od=t.omx"), "t.omx:", "matrix: AM");
        AssertOnly(Faults("demand.od={file: t.omx, matrix: pm}"), "t.omx:", "more than one lookup");
    }

    internal static byte[] Omx()
    {
        using MemoryStream bytes = new();
        new H5File
        {
            ["data"] = new H5Group
            {
                ["AM"] = new H5Dataset(new[] { 0, 1.5f, 2, 0 }, fileDims: [2, 2]),
                ["PM"] = new H5Dataset(new[] { 0, 3, 4, 0 }, fileDims: [2, 2]),
            },
            ["lookup"] = new H5Group { ["gate"] = new[] { "A", "C" }, ["taz"] = new[] { 10, 20 } },
        }.Write(bytes);
        return bytes.ToArray();
    }
}
