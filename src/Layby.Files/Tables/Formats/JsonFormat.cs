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
    private const int LongestParent = 100;

    public static bool Is(string text, string file) =>
        Path.GetExtension(file).ToUpperInvariant() is ".JSON" or ".GEOJSON" || text.AsSpan().TrimStart() is ['{', ..]
        || (text.AsSpan().TrimStart() is ['[', .. var rest] && rest.TrimStart() is ['{' or '[', ..]);

    public static CellGrid Parse(string text, TableSource source, Func<string, bool> isHeading, ReadContext reading)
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
                reading.Note(file, $"{Wording.Count(records, "record")} read from under {Spelling.Quote(list.Path)}.");
            }

            bool fallsShort = lists.StatedTotal > records && !lists.HasSeveralTables;
            if (list is not null && (fallsShort || lists.NamesMore))
            {
                reading.Warnings.Add(file.Fault(
                    $"The file speaks of {(fallsShort ? Spelling.Number(lists.StatedTotal ?? 0) : "more")} records, "
                    + $"but holds {records}.",
                    "If it is one page from a web service, fetch them all."));
            }

            return new CellGrid(file, records == 0 ? [] : rows, PointIsDecimal: true);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or FormatException)
        {
            throw new SourceLocation(source.File, (int?)(e as JsonException)?.LineNumber + 1).Refuse(
                $"This is not sound JSON, or is nested more than {JsonListFinder.MostDepth} deep.",
                "Check its brackets, commas and quotes.");
        }
    }

    /// <summary>With no list, the records stand one after another.</summary>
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
            SourceLocation place = file with { Line = line };
            using JsonDocument document = JsonDocument.ParseValue(ref json);
            JsonElement item = document.RootElement;
            rows.Add(item.ValueKind == JsonValueKind.Array
                ? Row(item, place)
                : Row(IsFeature(item) ? Feature(item, place) : Fields(item), headings, place));
            if (rows.Count > CellGrid.MostRows || (long)rows.Count * headings.Count > CellGrid.MostCells)
            {
                throw CellGrid.TooLong(place);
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
        Part(item, "type").ToString() == "Feature"
        || (Part(item, "properties").ValueKind != JsonValueKind.Undefined
            && Part(item, "geometry").ValueKind != JsonValueKind.Undefined);

    private static GridRow Row(JsonElement cells, SourceLocation place) => new(
        place, [.. cells.EnumerateArray().Select(c => c.ToString())])
    {
        Exact = [.. cells.EnumerateArray().Select(cell => cell.ValueKind == JsonValueKind.Number)],
    };

    private static JsonElement Part(JsonElement item, string name) =>
        item.ValueKind == JsonValueKind.Object && item.TryGetProperty(name, out JsonElement part) ? part : default;

    /// <summary>A field within another is headed as in soc.mean, unless that only wraps the record.</summary>
    private static IEnumerable<(string Name, JsonElement Value)> Fields(JsonElement item, string parent = "") =>
        item.ValueKind != JsonValueKind.Object ? [] : item.EnumerateObject().SelectMany(field =>
            field.Value.ValueKind == JsonValueKind.Object && parent.Length + field.Name.Length < LongestParent
                ? Fields(field.Value, parent is "" && IsWrapper(field.Name) ? "" : $"{parent}{field.Name}.")
                : [(parent + field.Name, field.Value)]);

    private static bool IsWrapper(string name) => name is "attributes" or "fields" or "properties";

    private static List<(string Name, JsonElement Value)> Feature(JsonElement feature, SourceLocation place)
    {
        List<(string Name, JsonElement Value)> fields = [.. Fields(Part(feature, "properties"))];
        if (Part(feature, "id") is { ValueKind: not JsonValueKind.Undefined } id
            && !fields.Exists(f => TableHeader.Fold(f.Name) == "id"))
        {
            fields.Add(("id", id));
        }

        JsonElement geometry = Part(feature, "geometry");
        if (geometry.ValueKind != JsonValueKind.Object)
        {
            return fields;
        }

        JsonElement point = Part(geometry, "coordinates");
        point = Part(geometry, "type").ToString() == "MultiPoint" && point.GetArrayLength() == 1 ? point[0] : point;
        if (point.ValueKind != JsonValueKind.Array || point.GetArrayLength() < 2 || point[0].ValueKind != JsonValueKind.Number)
        {
            throw place.Refuse("This feature is not a point.", "Export points, such as the centres of the areas.");
        }

        fields.RemoveAll(field => TableHeader.Fold(field.Name) is "lat" or "lon");
        return [.. fields, ("lon", point[0]), ("lat", point[1])];
    }

    private static GridRow Row(
        IEnumerable<(string Name, JsonElement Value)> fields, OrderedDictionary<string, int> headings, SourceLocation place)
    {
        (string Name, JsonElement Value)[] given = [.. fields];
        Array.ForEach(given, field => headings.TryAdd(field.Name, headings.Count));
        string[] cells = [.. Enumerable.Repeat("", headings.Count)];
        bool[] exact = new bool[cells.Length];
        foreach ((string name, JsonElement value) in given)
        {
            cells[headings[name]] = value.ToString();
            exact[headings[name]] = value.ValueKind == JsonValueKind.Number;
        }

        return new GridRow(place, cells) { Exact = exact };
    }
}
