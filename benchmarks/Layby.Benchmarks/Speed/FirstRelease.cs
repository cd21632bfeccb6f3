using System.Diagnostics;
using System.Formats.Tar;

namespace Layby.Benchmarks;

/// <summary>Builds release 0.1.0 from the history of the repository that the benchmarks were built in.</summary>
internal static class FirstRelease
{
    private const string Commit = "11f115837e4f6c97d0bd325cd5e4c78781c89a9b";

    public static Tool Build(string folder)
    {
        (string archive, string output) = (Path.Combine(folder, "source.tar"), Path.Combine(folder, "tool"));
        string root = Run("git", AppContext.BaseDirectory, "rev-parse", "--show-toplevel").Trim();
        Run("git", root, "archive", "--output", archive, Commit);
        TarFile.ExtractToDirectory(archive, folder, overwriteFiles: true);
        Run("dotnet", folder, "build", "src/Layby.Cli", "-c", "Release", "-o", output, "--disable-build-servers");
        return new Tool(output);
    }

    private static string Run(string program, string folder, params string[] arguments)
    {
        using Process process =
            Process.Start(new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} {arguments[0]} failed. {output}");
    }
}
