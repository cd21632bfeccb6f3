using System.Reflection;

namespace Layby.Cli.Commands;

/// <summary>The scenarios under examples/, which travel inside the tool.</summary>
internal static class Examples
{
    public const string Starter = "starter";

    private static readonly Assembly Tool = typeof(Examples).Assembly;

    // The folder separator in a resource's name is that of the machine that built the tool.
    private static readonly ILookup<string, (string File, string Resource)> ByName = Tool.GetManifestResourceNames()
        .Order(StringComparer.Ordinal)
        .Select(resource => (Resource: resource, Parts: resource.Split('/', '\\')))
        .Where(entry => entry.Parts is ["examples", _, _])
        .ToLookup(entry => entry.Parts[1], entry => (entry.Parts[2], entry.Resource));

    public static IEnumerable<string> Names => ByName.Select(example => example.Key);

    public static IReadOnlyList<(string Name, byte[] Content)> Files(string example) =>
        [.. ByName[example].Select(entry => (entry.File, Read(entry.Resource)))];

    private static byte[] Read(string resource)
    {
        using Stream stream = Tool.GetManifestResourceStream(resource)!;
        byte[] content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }
}
