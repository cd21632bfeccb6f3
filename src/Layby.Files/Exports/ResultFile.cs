using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Layby.Domain.Results;
using Layby.Files.Documents;

namespace Layby.Files;

/// <summary>Writes results as JSON.</summary>
public static class ResultFile
{
    internal static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = new JsonNames(),
        Converters = { new JsonStringEnumConverter(new JsonNames()) },
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,

        // Names stay readable. A page that embeds this JSON must escape it for HTML itself.
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        WriteIndented = true,
        NewLine = "\n",
    };

    /// <summary>The result as JSON, in full precision.</summary>
    public static string ToJson(Result result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return Document(result);
    }

    /// <summary>Writes the result to a file, whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Save(string path, Result result) => AtomicFile.Write(path, $"{ToJson(result)}\n");

    /// <summary>Any record, in the form of a result.</summary>
    internal static string Document<T>(T content)
    {
        JsonObject json = JsonSerializer.SerializeToNode(content, Options)!.AsObject();
        json.Insert(0, "format", 1);
        return json.ToJsonString(Options);
    }
}
