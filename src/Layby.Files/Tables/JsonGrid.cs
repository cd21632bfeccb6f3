using System.Text;
using System.Text.Json;
using Layby.Files.Documents;

namespace Layby.Files.Tables;

/// <summary>Reads GeoJSON points, or a JSON list of records, as a table. A point's position becomes lat and lon.</summary>
internal static class JsonGrid
{
    private const int MostDepth = 32;
    private const int LongestParent = 100;
    private const long MostCells = 20_000_000;

    public static bool Is(string text, string file) =>
        Path.GetExtension(file).ToUpperInvariant() is ".JSON" or ".GEOJSON" || text.AsSpan().TrimStart() is ['{', ..];

    public static Grid Parse(string text, string file)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        OrderedDictionary<string, int> headings = [];
        List<GridRow> rows = [];
        try
        {
            Utf8JsonReader json = new(
                bytes, new() { MaxDepth = MostDepth, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            bool isMap = MoveToList(ref json, new Place(file));
            for (int line = 1, counted = 0; json.Read() && json.TokenType != JsonTokenType.EndArray;)
            {
                line += bytes.AsSpan(counted..(int)json.TokenStartIndex).Count((byte)'\n');
                counted = (int)json.TokenStartIndex;
                Place place = new(file, line);
                using JsonDocument item = JsonDocument.ParseValue(ref json);
                rows.Add(Row(isMap ? Feature(item.RootElement, place) : Fields(item.RootElement), headings, place));
                if (rows.Count > Grid.MostRows || (long)rows.Count * headings.Count > MostCells)
                {
                    throw Grid.TooLong(place);
                }
            }
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or FormatException)
        {
            throw new Place(file, (int?)(e as JsonException)?.LineNumber + 1).Refuse(
                $"This is not sound JSON, or is nested more than {MostDepth} deep.", "Check its brackets, commas and quotes.");
        }

        GridRow header = new(new Place(file, 1), [.. headings.Keys]);
        return new Grid(new Place(file), rows.Count == 0 ? [] : [header, .. rows], PointIsDecimal: true);
    }

    /// <summary>Whether the list holds GeoJSON features.</summary>
    private static bool MoveToList(ref Utf8JsonReader json, Place file)
    {
        if (json.Read() && json.TokenType == JsonTokenType.StartArray)
        {
            return false;
        }

        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            (bool isMap, bool isData) = (json.ValueTextEquals("features"), json.ValueTextEquals("data"));
            if (json.Read() && (isMap || isData) && json.TokenType == JsonTokenType.StartArray)
            {
                return isMap;
            }

            json.Skip();
        }

        throw file.Refuse("This JSON holds no table.", "Give a GeoJSON FeatureCollection of points, or a list of records.");
    }

    private static JsonElement Part(JsonElement item, string name) =>
        item.ValueKind == JsonValueKind.Object && item.TryGetProperty(name, out JsonElement part) ? part : default;

    /// <summary>A field within another is headed as in soc.mean.</summary>
    private static IEnumerable<(string Name, JsonElement Value)> Fields(JsonElement item, string parent = "") =>
        item.ValueKind != JsonValueKind.Object ? [] : item.EnumerateObject().SelectMany(field =>
            field.Value.ValueKind == JsonValueKind.Object && parent.Length + field.Name.Length < LongestParent
                ? Fields(field.Value, $"{parent}{field.Name}.")
                : [(parent + field.Name, field.Value)]);

    private static List<(string Name, JsonElement Value)> Feature(JsonElement feature, Place place)
    {
        List<(string Name, JsonElement Value)> fields = [.. Fields(Part(feature, "properties"))];
        if (Part(feature, "id") is { ValueKind: not JsonValueKind.Undefined } id
            && !fields.Exists(f => Header.Fold(f.Name) == "id"))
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

        fields.RemoveAll(field => Header.Fold(field.Name) is "lat" or "lon");
        return [.. fields, ("lon", point[0]), ("lat", point[1])];
    }

    private static GridRow Row(
        IEnumerable<(string Name, JsonElement Value)> fields, OrderedDictionary<string, int> headings, Place place)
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
