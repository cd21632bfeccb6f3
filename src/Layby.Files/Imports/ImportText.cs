using System.Globalization;
using Layby.Files.Text;

namespace Layby.Files.Imports;

/// <summary>Formats values for the YAML and the report of an import.</summary>
internal static class ImportText
{
    /// <summary>A user's text as a quoted YAML value, with special characters escaped.</summary>
    public static string Quoted(string text) =>
        $"\"{OneLine(text).Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    /// <summary>A number for YAML.</summary>
    public static string Value(double value, int decimals) =>
        Math.Round(value, decimals).ToString("0.######", CultureInfo.InvariantCulture);

    public static string List(IEnumerable<double> values, int decimals) =>
        $"[{string.Join(", ", values.Select(value => Value(value, decimals)))}]";

    /// <summary>A number for a sentence.</summary>
    public static string Figure(double value, int decimals = 0) => value.ToString($"N{decimals}", CultureInfo.InvariantCulture);

    public static string Date(DateTime time) => time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    public static string Time(DateTime time) => time.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    public static string OneLine(string text) => InputText.Clean(text).Replace('\uFFFF', ' ');
}
