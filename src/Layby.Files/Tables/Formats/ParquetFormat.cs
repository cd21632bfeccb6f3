using System.Buffers.Binary;
using System.Globalization;
using System.Reflection;
using System.Text;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Text;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace Layby.Files.Tables.Formats;

/// <summary>Reads a Parquet file's columns of single values. In messages, a row's line is its number, from 1.</summary>
internal static class ParquetFormat
{
    private const int MaxUnpackedMegabytes = 512;

    public static bool Is(byte[] bytes) => bytes is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20, ..];

    public static CellGrid Parse(byte[] bytes, string path)
    {
        SourceLocation file = new(path);
        try
        {
            return new CellGrid(file, ReadAsync(bytes, file).GetAwaiter().GetResult(), PointIsDecimal: true);
        }
        catch (Exception e) when (e is not InputException)
        {
            // On a damaged file, the library may throw any type of exception.
            throw file.Refuse(
                "This Parquet file cannot be read: it is cut off, damaged or encrypted, or has a rare type of column.",
                "Export it again, or as CSV.");
        }
    }

    private static async Task<List<GridRow>> ReadAsync(byte[] bytes, SourceLocation file)
    {
        ValidateFooter(bytes);
        await using ParquetReader reader = await ParquetReader.CreateAsync(new ReadLimitedStream(bytes)).ConfigureAwait(false);
        DataField[] fields = Array.FindAll(reader.Schema.GetDataFields(), field => field.MaxRepetitionLevel == 0);
        RefuseOversize(reader.Metadata!, fields.Length, file);

        // A field within another is headed as in soc.mean.
        List<GridRow> rows = [new(file, [.. fields.Select(field => string.Join('.', field.Path.ToList()))])];
        for (int group = 0, number = 0; group < reader.RowGroupCount; group++)
        {
            using ParquetRowGroupReader part = reader.OpenRowGroupReader(group);
            List<Cell[]> columns = [];
            foreach (DataField field in fields)
            {
                using RawColumnData column = await part.ReadRawColumnDataBaseAsync(field).ConfigureAwait(false);
                columns.Add(Cells((dynamic)column, field, (int)part.RowCount));
            }

            rows.AddRange(Enumerable.Range(0, (int)part.RowCount)
                .Select(i => new GridRow(file with { Line = ++number }, [.. columns.Select(column => column[i].Text)])
                {
                    IsNumeric = [.. columns.Select(column => column[i].IsNumeric)],
                })
                .Where(row => row.Filled > 0));
        }

        return rows.Count > 1 ? rows : [];
    }

    /// <summary>
    /// Parquet.Net 6.1 parses a copy of the footer, and never returns from some damaged ones. So its private parser is first
    /// run on a stream with a read limit.
    /// </summary>
    private static void ValidateFooter(byte[] bytes)
    {
        const BindingFlags Any = BindingFlags.Static | BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        int length = BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(^8..));
        using ReadLimitedStream footer = new(bytes, bytes.Length - 8 - length, length);
        MethodInfo read = typeof(Parquet.Meta.FileMetaData).GetMethod("Read", Any)!;
        read.Invoke(null, [Activator.CreateInstance(read.GetParameters()[0].ParameterType, Any, null, [footer], null)]);
    }

    /// <summary>The library allocates memory by the counts that the file states, so they are tested first.</summary>
    private static void RefuseOversize(Parquet.Meta.FileMetaData metadata, int columns, SourceLocation file)
    {
        if (metadata.RowGroups.Exists(g => g.NumRows < 0 || g.Columns.Exists(c => c.MetaData?.NumValues is null or < 0)))
        {
            throw new InvalidDataException();
        }

        double rows = metadata.RowGroups.Sum(group => (double)group.NumRows);
        Parquet.Meta.ColumnMetaData[] chunks = [.. metadata.RowGroups.SelectMany(group => group.Columns, (_, c) => c.MetaData!)];
        if (rows > CellGrid.MaxRows || Math.Max(rows * columns, chunks.Sum(chunk => (double)chunk.NumValues)) > CellGrid.MaxCells)
        {
            throw CellGrid.TooLong(file);
        }

        if (chunks.Sum(chunk => (double)chunk.TotalUncompressedSize) > MaxUnpackedMegabytes << 20)
        {
            throw file.Refuse(
                $"This file unpacks to more than {MaxUnpackedMegabytes} MB.", "Keep only the columns that are needed.");
        }
    }

    private static Cell[] Cells<T>(RawColumnData<T> column, DataField field, int count)
        where T : struct
    {
        // Equal values share one text, which keeps a long table small.
        Dictionary<string, string> texts = [];
        Cell[] cells = new Cell[count];
        for (int i = 0, next = 0; i < count; i++)
        {
            bool isGiven = field.MaxDefinitionLevel == 0 || column.DefinitionLevels[i] == field.MaxDefinitionLevel;
            Cell cell = isGiven ? Content(column.Values[next++], field) : new Cell("");
            cells[i] = texts.TryAdd(cell.Text, cell.Text) ? cell : cell with { Text = texts[cell.Text] };
        }

        return cells;
    }

    private static Cell Content(object value, DataField field) => value switch
    {
        ReadOnlyMemory<char> text => new(text.ToString()),
        ReadOnlyMemory<byte> text => new(Encoding.UTF8.GetString(text.Span)),
        double.NaN or float.NaN => new(""),
        int or long when field is TimeDataField time => new(Timestamps.WriteTime(TimeSpan.FromSeconds(
            Convert.ToDouble(value, CultureInfo.InvariantCulture)
            / time.Precision switch { TimeUnitPrecision.Millis => 1e3, TimeUnitPrecision.Micros => 1e6, _ => 1e9 }))),
        DateTime moment when field is DateTimeDataField { IsAdjustedToUTC: true, DateTimeFormat: not DateTimeFormat.Date } =>
            new(moment.ToString("yyyy-MM-dd HH:mm:ss'Z'", CultureInfo.InvariantCulture)),
        DateTime moment => new(Timestamps.Write(moment)),
        _ => new(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "", IsNumeric: value is IConvertible and not bool),
    };
}
