using System.Text.Json.Nodes;
using Layby.Files.Binding;
using Layby.Files.Keys;
using Layby.Files.Networks;
using Layby.Files.Tables;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;

namespace Layby.Files;

/// <summary>
/// The keys as a JSON Schema, in draft 7, which editors support best. A key with several forms has a list of types, not
/// alternatives, so that an editor can say what is wrong rather than that nothing matched.
/// </summary>
internal static class ScenarioSchema
{
    public const string FileName = "scenario.schema.json";

    // Some YAML readers treat 1e6 or 8_000_000 as text.
    private const string NumberAsText = @"^[-+]?([0-9][0-9_]*\.?[0-9_]*|\.[0-9]+)([eE][-+]?[0-9]+)?$";

    public static string ToJson()
    {
        JsonObject head = new()
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "Layby scenario",
            ["description"] = "A road, its traffic, the sites for chargers, and what they cost.",
        };
        JsonObject schema = WithKeys(Typed(head, "object"), ScenarioKeys.Scenario);
        schema["definitions"] = new JsonObject { ["table_file"] = WithKeys([], TableSource.Keys) };
        return schema.ToJsonString(ResultFile.Options);
    }

    private static JsonObject WithKeys(JsonObject schema, KeySection section)
    {
        schema["properties"] = new JsonObject(section.Keys.Select(key => KeyValuePair.Create(key.Name, (JsonNode?)Of(key))));
        schema["additionalProperties"] = false;

        // Trips can be estimated from counts instead.
        bool hasOdOrCounts = section["od"] is not null && section["counts"] is not null;
        if (hasOdOrCounts)
        {
            schema["anyOf"] = new JsonArray(
                new JsonObject { ["required"] = List(["od"]) }, new JsonObject { ["required"] = List(["counts"]) });
        }

        // Counts also give the road.
        bool hasRoad = section["road"] is not null;
        if (hasRoad)
        {
            JsonObject counted = new() { ["demand"] = new JsonObject { ["required"] = List(["counts"]) } };
            schema["anyOf"] = new JsonArray(
                new JsonObject { ["required"] = List(["road"]) }, new JsonObject { ["properties"] = counted });
        }

        string? replaceable = hasOdOrCounts ? "od" : hasRoad ? "road" : null;
        (replaceable is null ? null : schema["properties"]![replaceable]!["type"]!.AsArray())?.Add((JsonNode)"null");
        schema["required"] = List(section.Keys.Where(key => key.IsRequired && key.Name != replaceable).Select(key => key.Name));
        return schema;
    }

    private static JsonObject Of(KeyDefinition key)
    {
        JsonObject schema = Of(key.Kind);
        JsonNode? value = (key.Kind, key.Default) switch
        {
            (NumberKind, { } text) when NumberKind.Parse(text) is { } number => JsonValue.Create(number),
            (BooleanKind, { } text) => JsonValue.Create(text == "true"),
            (EnumKind, { } text) => JsonValue.Create(text),
            _ => null,
        };
        schema.Insert(0, "description", key.Default is null ? key.Description : $"{key.Description} Default: {key.Default}.");
        if (value is not null)
        {
            schema["default"] = value;
        }

        // An empty value is the same as leaving the key out.
        if (!key.IsRequired)
        {
            (schema["type"] as JsonArray)?.Add((JsonNode)"null");
            (schema["enum"] as JsonArray)?.Add((JsonNode?)null);
        }

        return schema;
    }

    private static JsonObject Of(ValueKind kind) => kind switch
    {
        KeySection section => WithKeys(Typed([], "object"), section),
        TableKind table => Table(table),
        OneOrListKind list => OneOrMany(list.Item),
        ListKind list => Typed(new() { ["items"] = Of(list.Item) }, "array"),
        GmnsKind => WithKeys(Typed([], "string", "object"), GmnsSource.Keys),
        NamedValuesKind or CodeMeaningsKind => Typed([], "object"),
        EnumKind choice => new() { ["enum"] = List(choice.Names) },
        LengthUnitKind => Suggested("km", "miles", "metres", "feet"),
        TableSource.DecimalMarkKind => Suggested("point", "comma"),
        HeaderLineKind => Typed([], "integer", "string", "boolean"),
        SheetRangeKind or HourColumnsValueKind => Typed([], "string"),
        BooleanKind => new() { ["enum"] = new JsonArray(true, false, "yes", "no", "on", "off", 1, 0) },
        HourValueKind => Typed([], "integer", "string"),
        NumberKind { Quantity: not Quantity.Other } => Typed([], "number", "string"),
        NumberKind number =>
            Typed(new() { ["pattern"] = NumberAsText }, number.Placeholder is int ? "integer" : "number", "string"),

        // YAML reads an id such as 7 or no as a number or a boolean, but Layby keeps it as typed.
        TextKind or ReferenceKind => Typed([], "string", "number", "boolean"),
        _ => [],
    };

    /// <summary>A path, a path with settings, or rows in place: each a set of keys, or a list of cells.</summary>
    private static JsonObject Table(TableKind table)
    {
        JsonObject schema = Typed([], "string", "object", "array");
        schema["allOf"] = new JsonArray(new JsonObject { ["$ref"] = "#/definitions/table_file" });
        schema["items"] = WithKeys(Typed([], "object", "array"), table.Row);
        return schema;
    }

    private static JsonObject OneOrMany(ValueKind item)
    {
        JsonObject schema = Of(item);
        schema["type"]!.AsArray().Add((JsonNode)"array");
        schema["items"] = Of(item);
        return schema;
    }

    /// <summary>Text with usual spellings that are not the only ones.</summary>
    private static JsonObject Suggested(params string[] words) => Typed(new() { ["examples"] = List(words) }, "string");

    private static JsonObject Typed(JsonObject schema, params string[] types)
    {
        schema["type"] = List(types);
        return schema;
    }

    private static JsonArray List(IEnumerable<string> words) => new([.. words.Select(word => (JsonNode)word)]);
}
