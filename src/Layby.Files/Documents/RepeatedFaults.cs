using System.Text.RegularExpressions;
using Layby.Formatting;

namespace Layby.Files.Documents;

/// <summary>Merges the repeats of an error into one, with a count, so that they do not hide other errors.</summary>
internal static partial class RepeatedFaults
{
    /// <summary>Below this count, errors that differ in their values are listed separately, each with its own remedy.</summary>
    private const int MinSimilarToMerge = 4;

    private const int MaxListed = 5;

    /// <summary>Takes the errors of one file, in order.</summary>
    public static IEnumerable<Fault> Merge(IEnumerable<Fault> faults)
    {
        Dictionary<string, string> templates = [];
        string Template(string cause) =>
            templates.TryGetValue(cause, out string? template) ? template : templates[cause] = Values().Replace(cause, "");
        return faults.GroupBy(fault => (Row().Replace(fault.Key, ""), Template(fault.Cause)))
            .SelectMany(similar => similar.Count() >= MinSimilarToMerge
                ? [Merged([.. similar])]
                : similar.GroupBy(fault => (fault.Cause, fault.Remedy)).Select(same => Merged([.. same])))
            .OrderBy(fault => fault.Line);
    }

    /// <summary>As in " (lines 2, 3, 4)"; empty where the file has no lines.</summary>
    public static string Lines(IEnumerable<int?> lines) => lines.OfType<int>().Distinct().Take(MaxListed + 1).ToArray() switch
    {
        [] => "",
        [int only] => $" (line {Spelling.Number(only)})",
        var first => $" (lines {ShortList(first.Select(line => Spelling.Number(line)))})",
    };

    private static Fault Merged(Fault[] all)
    {
        if (all is [var only])
        {
            return only;
        }

        // The values in which the others differ from the first.
        string[] first = ValuesIn(all[0].Cause);
        string others = ShortList(all.Select(fault => fault.Cause).Distinct()
            .Select(cause => ValuesIn(cause).Except(first).FirstOrDefault()).OfType<string>().Distinct());
        string count = $"This occurs {Wording.Count(all.Length, "time")}{Lines(all.Select(fault => fault.Line))}";
        return new Fault(
            all[0].Key, $"{all[0].Cause} {count}{(others.Length > 0 ? $", also with {others}" : "")}.", all[0].Remedy)
        {
            File = all[0].File,
            Line = all[0].Line,
        };
    }

    private static string[] ValuesIn(string cause) => [.. Values().Matches(cause).Select(value => value.Value)];

    private static string ShortList(IEnumerable<string> items) => Spelling.List(items, MaxListed, " and more");

    [GeneratedRegex(@"(?<!\w)'.*?'(?!\w)|(?<![\w.])-?[0-9]+([.,][0-9]+)*(E[-+][0-9]+)?| \(it is used [0-9]+ times\)")]
    private static partial Regex Values();

    [GeneratedRegex(@"\[[0-9]+\]")]
    private static partial Regex Row();
}
