namespace Layby.Cli.Output;

/// <summary>The file system, with its refusals turned into errors that a user can act on.</summary>
internal static class FileSystem
{
    private static readonly StringComparison PathComparison =
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;

    public static InputException Refusal(string path, string cause, string remedy) =>
        new(new Fault("", cause, remedy) { File = path });

    public static T Attempt<T>(string path, string remedy, Func<T> write)
    {
        try
        {
            return write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string reason = error is UnauthorizedAccessException ? "permission is denied" : error.Message.TrimEnd('.');
            throw Refusal(path, $"Layby cannot write here: {reason}.", remedy);
        }
    }

    public static void MakeFolder(string folder, string remedy)
    {
        for (string? part = folder; !string.IsNullOrEmpty(part); part = Path.GetDirectoryName(part))
        {
            if (File.Exists(part))
            {
                throw Refusal(part, "This is a file, where a folder is needed.", remedy);
            }
        }

        Directory.CreateDirectory(folder);
    }

    /// <summary>Whether two paths lead to one file, through any links on the way.</summary>
    public static bool SameFile(string first, string second) =>
        File.Exists(first) && File.Exists(second) && Resolve(first).Equals(Resolve(second), PathComparison);

    private static string Resolve(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        // The parent first, since a link's target is relative to the folder that really holds the link.
        string realParent = Resolve(parent);
        string here = Path.Combine(realParent, Path.GetFileName(full));
        return new FileInfo(here).LinkTarget is { } target ? Resolve(Path.Combine(realParent, target)) : here;
    }
}
