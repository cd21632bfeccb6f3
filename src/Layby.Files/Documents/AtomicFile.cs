using System.Text;

namespace Layby.Files.Documents;

/// <summary>Writes a file whole or not at all, so that a crash or a full disk leaves the old one in place.</summary>
internal static class AtomicFile
{
    /// <summary>Writes UTF-8, making the folder if need be.</summary>
    public static void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    public static void Write(string path, byte[] bytes) => Write(path, stream => stream.Write(bytes));

    public static void Write(string path, Action<Stream> write)
    {
        ArgumentNullException.ThrowIfNull(path);
        string? draft = null;
        try
        {
            // Beside the target, because only a move within one volume is atomic.
            string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path).FullName;
            draft = Path.Combine(folder, $".layby-{Guid.NewGuid():N}.tmp");
            using (FileStream stream = new(draft, FileMode.CreateNew, FileAccess.Write))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            string reason = draft is null ? e.Message : e.Message.Replace(draft, path, StringComparison.Ordinal);
            throw new SourceLocation(path).Refuse(
                $"This file cannot be written ({reason.TrimEnd('.')}).",
                "Close it if it is open in another program, or choose a folder that you can write to.");
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }
}
