using Layby.Files.Documents;
using Layby.Files.Tables.Formats;
using Layby.Validation;

namespace Layby.Files.Tables;

/// <summary>Finds a table's settings that do not apply to its file.</summary>
internal static class UnusedSettings
{
    public static IEnumerable<Fault> Warnings(string key, MappingNode settings, byte[] bytes, SequenceNode rows)
    {
        bool isOmx = OmxFormat.Is(bytes), hasHours = IsGiven("hours");
        bool isBinary = isOmx || TableFormats.IsBinary(bytes, rows.Location.File);
        bool hasByteOrderMark = bytes is [0xEF, 0xBB, 0xBF, ..] or [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..];
        bool Lacks(string column) => rows.Items is [MappingNode first, ..] && first[column] is null;
        const string NoCells = "an OMX file holds only numbers", ByHours = "hours says where each hour's trips are";
        (string Name, bool IsUnused, string Reason)[] all =
        [
            ("encoding", isBinary, "this file is not text"),
            ("encoding", hasByteOrderMark, "the file has a byte-order mark"),
            ("decimal", isOmx, NoCells),
            ("values", isOmx, NoCells),
            ("cells", isOmx, NoCells),
            ("header", isOmx, NoCells),
            ("mean_over", isOmx, NoCells),
            ("hours_across", isOmx, NoCells),
            ("records", isBinary, "this file is not JSON"),
            ("dates", !IsGiven("where"), "no dates are read from this table"),
            ("length_unit", Lacks("km"), "no column is read as km"),
            ("speed_unit", Lacks("speed_kmh"), "no column is read as speed_kmh"),
            ("matrix", hasHours, ByHours),
            ("columns.hour", hasHours, ByHours),
            ("columns.trips", hasHours && (!WorkbookFormat.Is(bytes) || IsGiven("sheet")), ByHours),
        ];
        return from setting in all
               where setting.IsUnused && IsGiven(setting.Name)
               let unused = new UnusedKey($"{key}.{setting.Name}", setting.Reason, "Remove it.")
               select settings.At(setting.Name)!.Location.Fault(unused.Warning);

        bool IsGiven(string name) => settings.At(name) is not (null or BlankNode);
    }
}
