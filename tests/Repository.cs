namespace Layby.Tests;

/// <summary>Finds files in the checkout, and in the folder of outside data beside it.</summary>
internal static class Repository
{
    private static readonly string Root = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathTo(string relative) => Path.Combine(Root, relative);

    /// <summary>Skips the calling test where the data is absent: its licences keep it out of the repository.</summary>
    public static string Shared(string relative)
    {
        string path = Path.GetFullPath(Path.Combine(Root, "..", "shared", relative));
        Assert.SkipUnless(Path.Exists(path), $"../shared/{relative} is absent.");
        return path;
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Layby.slnx")) ? folder.FullName : FindRoot(folder.Parent);
}
