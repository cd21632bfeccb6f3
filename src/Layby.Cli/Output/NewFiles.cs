namespace Layby.Cli.Output;

/// <summary>Writes a set of files that must not exist yet: all of them, or none.</summary>
internal static class NewFiles
{
    private const string Remedy = "Name a new folder.";

    /// <exception cref="InputException">One of them exists, or the folder cannot be written.</exception>
    public static void Write(string folder, IReadOnlyList<(string Name, byte[] Content)> files)
    {
        Fault[] taken =
        [
            .. files.Select(file => Path.Combine(folder, file.Name)).Where(Path.Exists)
                .Select(path => new Fault("", "This exists already, and init replaces nothing.", Remedy) { File = path }),
        ];
        if (taken.Length > 0)
        {
            throw new InputException(taken);
        }

        FileSystem.Attempt(folder, Remedy, () =>
        {
            FileSystem.MakeFolder(folder, Remedy);
            return WriteAllOrNone(folder, files);
        });
    }

    private static List<string> WriteAllOrNone(string folder, IReadOnlyList<(string Name, byte[] Content)> files)
    {
        List<string> made = [];
        try
        {
            foreach (var (name, content) in files)
            {
                using FileStream stream = File.Open(Path.Combine(folder, name), FileMode.CreateNew);
                made.Add(stream.Name);
                stream.Write(content);
            }

            return made;
        }
        catch
        {
            made.ForEach(File.Delete);
            throw;
        }
    }
}
