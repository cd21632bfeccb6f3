using System.Text;
using System.Text.Json;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Columns;
using Layby.Files.Tables.Settings;
using Layby.Formatting;

namespace Layby.Files.Tables.Formats;

/// <summary>Reads GeoJSON points, or a JSON list of records, as a table. A point's position becomes lat and lon.</summary>
internal static class JsonFormat
{
    private const int MaxPathLength = 100;

    public static bool Is(string text, string file) =>
        Path.GetExtension(file).ToUpperInvariant() is ".JSON" or ".GEOJSON" || text.AsSpan().TrimStart() is ['{', ..]
        || (text.AsSpan().TrimStart() is ['[', .. var rest] && rest.TrimStart() is ['{' or '[', ..]);

    public static CellGrid Parse(string text, TableSource source, Func<string, bool> isHeading, ReadContext context)
    {
        SourceLocation file = new(source.File);
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        try
        {
            JsonListFinder lists = new(bytes);
            JsonList? list = lists.HasRecordOnEachLine
                ? null
                : lists.Choose(source, first => Fields(first).Count(field => isHeading(field.Name)));
            List<GridRow> rows = Rows(bytes, list, lists.Headings, file, out int records);
            if (list is { Path.Length: > 0 })
            {
                context.Note(file, $"{Wording.Count(records, "record")} read from under {Spelling.Quote(list.Path)}.");
            }

            bool isIncomplete = lists.StatedTotal > records && !lists.HasSeveralTables;
            if (list is not null && (isIncomplete || lists.HasNextPage))
            {
                context.Warnings.Add(file.Fault(
                    $"The file reports {(isIncomplete ? Spelling.Number(lists.StatedTotal ?? 0) : "more")} records, "
                    + $"but holds {records}.",
                    "If it is one page from a web service, download all the pages."));
            }

            return new CellGrid(file, records == 0 ? [] : rows, PointIsDecimal: true);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or FormatException)
        {
            throw new SourceLocation(source.File, (int?)(e as JsonException)?.LineNumber + 1).Refuse(
                $"This is not valid JSON, or is nested more than {JsonListFinder.MaxDepth} deep.",
                "Check its brackets, commas and quotes.");
        }
    }

    /// <summary>With no list, the records follow one another, as in JSON Lines.</summary>
    private static List<GridRow> Rows(byte[] bytes, JsonList? list, JsonList? named, SourceLocation file, out int records)
    {
        int start = list?.Start ?? 0;
        Utf8JsonReader json = new(bytes.AsSpan(start), JsonListFinder.Options);
        _ = list is not null && json.Read();
        OrderedDictionary<string, int> headings = [];
        List<GridRow> rows = [];
        for (int line = 1, counted = 0; json.Read() && json.TokenType != JsonTokenType.EndArray;)
        {
            line += bytes.AsSpan(counted..(start + (int)json.TokenStartIndex)).Count((byte)'\n');
            counted = start + (int)json.TokenStartIndex;
            SourceLocation location = file with { Line = line };
            using JsonDocument document = JsonDocument.ParseValue(ref json);
            JsonElement item = document.RootElement;
            rows.Add(item.ValueKind == JsonValueKind.Array
                ? Row(item, location)
                : Row(IsFeature(item) ? Feature(item, location) : Fields(item), headings, location));
            if (rows.Count > CellGrid.MaxRows || (long)rows.Count * headings.Count > CellGrid.MaxCells)
            {
                throw CellGrid.TooLong(location);
            }
        }

        records = rows.Count;
        SourceLocation top = file with { Line = 1 };
        if (headings.Count == 0 && named is not null)
        {
            Utf8JsonReader names = new(bytes.AsSpan(named.Start), JsonListFinder.Options);
            return [Row(JsonElement.ParseValue(ref names), top), .. rows];
        }

        return headings.Count == 0 ? rows : [new GridRow(top, [.. headings.Keys]), .. rows];
    }

    private static bool IsFeature(JsonElement item) =>
        Property(item, "type").ToString() == "Feature"
        || (Property(item, "properties").ValueKind != JsonValueKind.Undefined
            && Property(item, "geometry").ValueKind != JsonValueKind.Undefined);

    private static GridRow Row(JsonElement cells, SourceLocation location) => new(
        location, [.. cells.EnumerateArray().Select(c => c.ToString())])
    {
        IsNumeric = [.. cells.EnumerateArray().Select(cell => cell.ValueKind == JsonValueKind.Number)],
    };

    private static JsonElement Property(JsonElement item, string name) =>
        item.ValueKind == JsonValueKind.Object && item.TryGetProperty(name, out JsonElement part) ? part : default;

    /// <summary>A field within another is headed as in soc.mean, unless that only wraps the record.</summary>
    private static IEnumerable<(string Name, JsonElement Value)> Fields(JsonElement item, string parent = "") =>
        item.ValueKind != JsonValueKind.Object ? [] : item.EnumerateObject().SelectMany(field =>
            field.Value.ValueKind == JsonValueKind.Object && parent.Length + field.Name.Length < MaxPathLength
                ? Fields(field.Value, parent is "" && IsWrapper(field.Name) ? "" : $"{parent}{field.Name}.")
                : [(parent + field.Name, field.Value)]);

    private static bool IsWrapper(string name) => name is "attributes" or "fields" or "properties";

    private static List<(string Name, JsonElement Value)> Feature(JsonElement feature, SourceLocation location)
    {
        List<(string Name, JsonElement Value)> fields = [.. Fields(Property(feature, "properties"))];
        if (Property(feature, "id") is { ValueKind: not JsonValueKind.Undefined } id
            && !fields.Exists(f => TableHeader.Fold(f.Name) == "id"))
        {
            fields.Add(("id", id));
        }

        JsonElement geometry = Property(feature, "geometry");
        if (geometry.ValueKind != JsonValueKind.Object)
        {
            return fields;
        }

        JsonElement point = Property(geometry, "coordinates");
        point = Property(geometry, "type").ToString() == "MultiPoint" && point.GetArrayLength() == 1 ? point[0] : point;
        if (point.ValueKind != JsonValueKind.Array || point.GetArrayLength() < 2 || point[0].ValueKind != JsonValueKind.Number)
        {
            throw location.Refuse("This feature is not a point.", "Export points, such as the centres of the areas.");
        }

        fields.RemoveAll(field => TableHeader.Fold(field.Name) is "lat" or "lon");
        return [.. fields, ("lon", point[0]), ("lat", point[1])];
    }

    private static GridRow Row(
        IEnumerable<(string Name, JsonElement Value)> fields, OrderedDictionary<string, int> headings, SourceLocation location)
    {
        (string Name, JsonElement Value)[] given = [.. fields];
        Array.ForEach(given, field => headings.TryAdd(field.Name, headings.Count));
        string[] cells = [.. Enumerable.Repeat("", headings.Count)];
        bool[] isNumeric = new bool[cells.Length];
        foreach ((string name, JsonElement value) in given)
        {
            cells[headings[name]] = value.ToString();
            isNumeric[headings[name]] = value.ValueKind == JsonValueKind.Number;
        }

        return new GridRow(location, cells) { IsNumeric = isNumeric };
    }
}
