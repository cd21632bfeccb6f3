using System.Text;

namespace Layby.Files.Text;

/// <summary>Identifies binary files by their first bytes, so that they are not decoded as text.</summary>
internal static class BinaryFileTypes
{
    private const string AsCsv = "Export its table as CSV.", Unpack = "Unpack it, and give the file that is inside.";
    private const string GiveText = "Give the path of a text file.";

    private static readonly (string Start, string Name, string Remedy)[] Signatures =
    [
        ("PK\x03\x04", "a workbook or an archive", GiveText), ("\xD0\xCF\x11\xE0", "a workbook or an archive", GiveText),
        ("PAR1\x15", "a Parquet file", GiveText), ("\x89HDF", "an OMX or other HDF5 file", GiveText),
        ("ARROW1\0", "an Arrow or Feather file", AsCsv),
        ("SQLite format 3", "a SQLite database or GeoPackage", AsCsv), ("\0\x01\0\0Standard", "an Access database", AsCsv),
        ("\0\0\x27\x0A", "a shapefile", "Export it as GeoJSON or CSV."), ("%PDF-", "a PDF document", AsCsv),
        ("\x1F\x8B", "packed with gzip", Unpack), ("BZh91AY", "packed with bzip2", Unpack),
        ("7z\xBC\xAF", "a 7z archive", Unpack),
        ("\u00FD7zXZ", "packed with xz", Unpack), ("(\xB5/\xFD", "packed with Zstandard", Unpack),
        ("Rar!\x1A", "a RAR archive", Unpack), ("\x89PNG", "a picture", AsCsv), ("\xFF\xD8\xFF", "a picture", AsCsv),
    ];

    /// <summary>Null if the file may be text.</summary>
    public static (string Cause, string Remedy)? Describe(byte[] bytes)
    {
        string start = Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 32));
        return Signatures.Where(type => start.StartsWith(type.Start, StringComparison.Ordinal))
            .Select(type => ((string, string)?)($"This is {type.Name}, not text.", type.Remedy)).FirstOrDefault();
    }
}
