using Layby.Formatting;

namespace Layby.Files.Documents;

/// <summary>Reads a file's bytes, within a limit.</summary>
internal static class InputFile
{
    private const int MostMegabytes = 64;

    /// <summary>An OMX file holds many matrices, of which only one is unpacked.</summary>
    private const int MostOmxMegabytes = 512;

    /// <summary>A file that cannot be opened is reported at <paramref name="namedAt"/>, where its path was written.</summary>
    public static byte[] Read(string path, SourceLocation namedAt, ReadContext reading)
    {
        string file = namedAt.File == path ? "This file" : $"The file {path}";
        try
        {
            if (path.Length == 0)
            {
                throw namedAt.Refuse("The path is empty.", "Give the path of a file.");
            }

            if (Directory.Exists(path))
            {
                throw namedAt.Refuse($"{path} is a folder.", "Give the path of a file.");
            }

            reading.Files.Add(Path.GetFullPath(path));

            // A spreadsheet may have it open, and a pipe has no length.
            using FileStream stream = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            int most = path.EndsWith(".omx", StringComparison.OrdinalIgnoreCase) ? MostOmxMegabytes : MostMegabytes;
            long length = stream.CanSeek ? stream.Length : 0;
            using MemoryStream bytes = new(length > most << 20 ? 0 : (int)length);
            byte[] block = new byte[1 << 16];
            for (int count; (count = stream.Read(block)) > 0;)
            {
                bytes.Write(block, 0, count);
                if (Math.Max(length, bytes.Length) > most << 20)
                {
                    throw namedAt.Refuse($"{file} is over {most} MB.", "Keep only the rows and columns that are needed.");
                }
            }

            return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw namedAt.Refuse(
                $"{file} does not exist.", Neighbour(path) is { } name ? $"Did you mean '{name}'?" : "Check the path.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw namedAt.Refuse($"{file} cannot be read ({e.Message.TrimEnd('.')}).", "Check the path and its permissions.");
        }
    }

    private static string? Neighbour(string path)
    {
        DirectoryInfo? folder = new FileInfo(path).Directory;
        return folder is { Exists: true }
            ? Spelling.Nearest(
                Path.GetFileName(path),
                folder.EnumerateFileSystemInfos("*", new EnumerationOptions())
                    .Take(1000).Select(entry => entry.Name).Order(StringComparer.Ordinal))
            : null;
    }
}
