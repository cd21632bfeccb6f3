using Layby.Formatting;

namespace Layby.Files.Documents;

/// <summary>Reads a file's bytes, up to a size limit.</summary>
internal static class InputFile
{
    private const int MaxMegabytes = 64;

    /// <summary>An OMX file holds many matrices, of which only one is unpacked.</summary>
    private const int MaxOmxMegabytes = 512;

    /// <summary>A file that cannot be opened is reported at <paramref name="namedAt"/>, where its path was written.</summary>
    public static byte[] Read(string path, SourceLocation namedAt, ReadContext context)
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

            context.Files.Add(Path.GetFullPath(path));

            // A spreadsheet may have it open, and a pipe has no length.
            using FileStream stream = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            int maxMegabytes = path.EndsWith(".omx", StringComparison.OrdinalIgnoreCase) ? MaxOmxMegabytes : MaxMegabytes;
            long length = stream.CanSeek ? stream.Length : 0;
            using MemoryStream bytes = new(length > maxMegabytes << 20 ? 0 : (int)length);
            byte[] buffer = new byte[1 << 16];
            for (int count; (count = stream.Read(buffer)) > 0;)
            {
                bytes.Write(buffer, 0, count);
                if (Math.Max(length, bytes.Length) > maxMegabytes << 20)
                {
                    throw namedAt.Refuse($"{file} is over {maxMegabytes} MB.", "Keep only the rows and columns that are needed.");
                }
            }

            return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw namedAt.Refuse(
                $"{file} does not exist.", NearestFileName(path) is { } name ? $"Did you mean '{name}'?" : "Check the path.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw namedAt.Refuse($"{file} cannot be read ({e.Message.TrimEnd('.')}).", "Check the path and its permissions.");
        }
    }

    private static string? NearestFileName(string path)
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
