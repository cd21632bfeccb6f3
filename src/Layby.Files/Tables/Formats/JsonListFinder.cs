using System.Text.Json;
using Layby.Files.Documents;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Formats;

/// <summary>A list in a JSON file.</summary>
/// <param name="Path">Its keys from the top, as in result.records; empty for the top itself.</param>
/// <param name="Start">The byte at which it opens; that of the first record, where each line of the file is one.</param>
/// <param name="First">Its first item.</param>
internal sealed record JsonList(string Path, int Start, JsonElement First);

/// <summary>Finds the list that holds a JSON file's records.</summary>
internal sealed class JsonListFinder
{
    public const int MaxDepth = 32;

    private const int MaxLists = 1000;

    private readonly List<JsonList> lists = [];

    public JsonListFinder(byte[] bytes)
    {
        Utf8JsonReader json = new(bytes, Options);
        json.Read();
        Visit(ref json, "");

        // Anything after the first record makes it JSON Lines.
        HasRecordOnEachLine = json.TokenType == JsonTokenType.EndObject && json.Read();
    }

    public static JsonReaderOptions Options { get; } = new()
    {
        MaxDepth = MaxDepth,
        AllowTrailingCommas = true,
        AllowMultipleValues = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public bool HasRecordOnEachLine { get; }

    /// <summary>The number of records that a web service says it has, of which the file may be one page.</summary>
    public double? StatedTotal { get; private set; }

    /// <summary>Whether it names a next page.</summary>
    public bool HasNextPage { get; private set; }

    public bool HasSeveralTables => Tables.Count(list => list.First.ValueKind != JsonValueKind.Undefined) > 1;

    /// <summary>The list that names the cells, where each record is itself a list.</summary>
    public JsonList? Headings => lists.Find(list =>
        list.Path.Split('.')[^1] is "columns" or "fields" or "headers" && list.First.ValueKind == JsonValueKind.String);

    private IEnumerable<JsonList> Tables =>
        lists.Where(list => list.First.ValueKind is JsonValueKind.Object or JsonValueKind.Array or JsonValueKind.Undefined);

    /// <summary>The one named; else the only one, or the one that has the table's name or the most of its headings.</summary>
    public JsonList Choose(TableSource source, Func<JsonElement, int> countHeadings)
    {
        SourceLocation file = new(source.File);
        JsonList[] tables = [.. Tables];
        if (source.Records is { } key)
        {
            return Array.Find(tables, list => list.Path == key) ?? Array.Find(tables, list => InputText.AreEqual(list.Path, key))
                ?? throw file.Refuse(
                    $"There is no list of records under {Spelling.Quote(key)}.",
                    tables.Any(list => list.Path.Length > 0)
                        ? Spelling.Suggest(key, tables.Select(t => t.Path))
                        : "Leave records out.");
        }

        (bool, bool, int, bool) Rank(JsonList list) => (
            list.Path is "features" or "data", source.IsNamedBy(list.Path.Split('.')[^1]), countHeadings(list.First),
            list.First.ValueKind != JsonValueKind.Undefined);
        return tables.GroupBy(Rank).MaxBy(tied => tied.Key)?.ToArray() switch
        {
            null => throw file.Refuse(
                "This JSON holds no table.", "Give a GeoJSON FeatureCollection of points, or a list of records."),
            [var only] => only,
            var tied => throw file.Refuse(
                $"The table could be under any of the keys {Spelling.List(tied.Select(list => Spelling.Quote(list.Path)))}.",
                source.ChoiceRemedy("records", tied[0].Path, "Save the table that you want in a file of its own.")),
        };
    }

    private void Visit(ref Utf8JsonReader json, string path)
    {
        if (json.TokenType == JsonTokenType.StartArray)
        {
            Utf8JsonReader item = json;
            if (lists.Count < MaxLists && item.Read())
            {
                JsonElement first = item.TokenType == JsonTokenType.EndArray ? default : JsonElement.ParseValue(ref item);
                lists.Add(new JsonList(path, (int)json.TokenStartIndex, first));
            }

            json.Skip();
        }
        else if (json.TokenType == JsonTokenType.StartObject)
        {
            while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
            {
                string name = json.GetString()!;
                json.Read();
                if (json.TokenType == JsonTokenType.Number
                    && Spelling.Fold(name) is "count" or "total" or "totalcount" or "totalresults" or "nhits" or "numbermatched")
                {
                    StatedTotal = Math.Max(StatedTotal ?? 0, json.GetDouble());
                }

                HasNextPage |= json.TokenType is JsonTokenType.True or JsonTokenType.String && json.ValueSpan.Length > 0
                    && Spelling.Fold(name) is "next" or "nextlink" or "odatanextlink" or "nextpagetoken" or "hasmore"
                        or "exceededtransferlimit";
                Visit(ref json, path.Length == 0 ? name : $"{path}.{name[..Math.Min(name.Length, 100)]}");
            }
        }
    }
}
