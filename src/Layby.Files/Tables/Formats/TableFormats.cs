using System.Text;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;

namespace Layby.Files.Tables.Formats;

/// <summary>The file formats that hold a grid of cells. A new format needs one line in one of the two lists.</summary>
internal static class TableFormats
{
    private static readonly Format<byte[]>[] BinaryFormats =
    [
        new((bytes, _) => WorkbookFormat.Is(bytes), WorkbookFormat.Parse),
        new((bytes, _) => ParquetFormat.Is(bytes), (bytes, source, _, _) => ParquetFormat.Parse(bytes, source.File)),
    ];

    /// <summary>The first that matches is used. CSV matches any text, so it is last.</summary>
    private static readonly Format<string>[] TextFormats =
    [
        new(JsonFormat.Is, JsonFormat.Parse),
        new((text, _) => TntpFormat.Is(text), (text, source, _, context) => TntpFormat.Parse(text, source, context)),
        new((_, _) => true, (text, source, isHeading, context) => CsvFormat.Parse(text, source.File, isHeading, context)),
    ];

    private delegate bool Detector<in TContent>(TContent content, string path);

    private delegate CellGrid Parser<in TContent>(
        TContent content, TableSource source, Func<string, bool> isHeading, ReadContext context);

    public static bool IsBinary(byte[] bytes, string path) => BinaryFormats.Any(format => format.Matches(bytes, path));

    /// <summary>Detects a file's format and reads its cells. Known headings help to choose the separator, sheet or key.</summary>
    public static CellGrid Parse(byte[] bytes, TableSource source, Func<string, bool> isHeading, ReadContext context)
    {
        if (Array.Find(BinaryFormats, format => format.Matches(bytes, source.File)) is { } binary)
        {
            return binary.Parse(bytes, source, isHeading, context);
        }

        Encoding? encoding = source.Encoding is null ? null : CodePages.Named(source.Encoding);
        string text = TextDecoder.Decode(bytes, source.File, context, encoding, source.HasSettings);
        if (source.Records is not null && !JsonFormat.Is(text, source.File))
        {
            throw new SourceLocation(source.File).Refuse("This file is not JSON.", "Leave records out.");
        }

        return TextFormats.First(format => format.Matches(text, source.File)).Parse(text, source, isHeading, context);
    }

    private sealed record Format<TContent>(Detector<TContent> Matches, Parser<TContent> Parse);
}
