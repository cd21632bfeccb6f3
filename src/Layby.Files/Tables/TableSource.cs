using Layby.Files.Documents;
using Layby.Files.Keys;

namespace Layby.Files.Tables;

/// <summary>The file that holds a table, and how to read it.</summary>
internal sealed record TableSource
{
    public static Section Keys { get; } = new Section<TableSource>(() => new())
        .Required("file", t => t.File, "The path of the table, relative to the scenario.")
        .Optional("columns", t => t.Columns, "The file's heading for each key that it names differently.", new PairsKind())
        .Optional("where", t => t.Where, "Keeps only the rows with these values under these headings.", new PairsKind())
        .Optional("encoding", t => t.Encoding, "The encoding of a file that is not Unicode.")
        .Optional("decimal", t => t.Decimal, "The mark that starts the decimals.", new DecimalMarkKind());

    public string File { get; init; } = "";

    public IReadOnlyList<Pair> Columns { get; init; } = [];

    public IReadOnlyList<Pair> Where { get; init; } = [];

    public string? Encoding { get; init; }

    public char? Decimal { get; init; }

    /// <summary>False for a plan, which has nowhere to write settings, so that no remedy names one.</summary>
    public bool HasSettings { get; init; } = true;

    /// <summary>A bare path is short for <c>{file: path}</c>.</summary>
    public static Mapping Spelt(Node node) => node as Mapping ?? new Mapping(node.Place, [new Entry("file", node.Place, node)]);

    private sealed class DecimalMarkKind : Kind
    {
        public override string Expected => "point or comma";

        public override object StandIn => '.';

        protected override object? Read(Node node, string key, Reading reading) =>
            (node as Scalar)?.Text.ToUpperInvariant() switch
            {
                "POINT" or "DOT" or "." => '.',
                "COMMA" or "," => ',',
                _ => null,
            };
    }
}
