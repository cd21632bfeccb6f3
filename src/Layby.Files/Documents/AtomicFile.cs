using System.Text;

namespace Layby.Files.Documents;

/// <summary>Writes a file whole or not at all, so that a crash or a full disk leaves the old one in place.</summary>
internal static class AtomicFile
{
    /// <summary>Writes UTF-8, and creates the folder if it is missing.</summary>
    public static void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    public static void Write(string path, byte[] bytes) => Write(path, stream => stream.Write(bytes));

    public static void Write(string path, Action<Stream> write)
    {
        ArgumentNullException.ThrowIfNull(path);
        string? tempPath = null;
        try
        {
            // Beside the target, because only a move within one volume is atomic.
            string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path).FullName;
            tempPath = Path.Combine(folder, $".layby-{Guid.NewGuid():N}.tmp");
            using (FileStream stream = new(tempPath, FileMode.CreateNew, FileAccess.Write))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(tempPath, path, overwrite: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            string reason = tempPath is null ? e.Message : e.Message.Replace(tempPath, path, StringComparison.Ordinal);
            throw new SourceLocation(path).Refuse(
                $"This file cannot be written ({reason.TrimEnd('.')}).",
                "Close it if it is open in another program, or choose a folder that you can write to.");
        }
        finally
        {
            if (File.Exists(tempPath))
            {
                File.Delete(tempPath);
            }
        }
    }
}
