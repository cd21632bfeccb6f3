using System.Text.RegularExpressions;
using Layby.Formatting;

namespace Layby.Files.Documents;

/// <summary>Gives a fault that repeats once, with a count, so that the other faults are not lost among its repeats.</summary>
internal static partial class RepeatedFaults
{
    /// <summary>Fewer faults that differ in their values are listed each with its own remedy.</summary>
    private const int LeastAlike = 4;

    private const int MostListed = 5;

    /// <summary>The faults of one file, in order.</summary>
    public static IEnumerable<Fault> Merge(IEnumerable<Fault> faults)
    {
        Dictionary<string, string> forms = [];
        string Form(string cause) =>
            forms.TryGetValue(cause, out string? form) ? form : forms[cause] = Values().Replace(cause, "");
        return faults.GroupBy(fault => (Row().Replace(fault.Key, ""), Form(fault.Cause)))
            .SelectMany(alike => alike.Count() >= LeastAlike
                ? [Merged([.. alike])]
                : alike.GroupBy(fault => (fault.Cause, fault.Remedy)).Select(same => Merged([.. same])))
            .OrderBy(fault => fault.Line);
    }

    /// <summary>As in " (lines 2, 3, 4)"; empty where the file has no lines.</summary>
    public static string Lines(IEnumerable<int?> lines) => lines.OfType<int>().Distinct().Take(MostListed + 1).ToArray() switch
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

    private static string ShortList(IEnumerable<string> items) => Spelling.List(items, MostListed, " and more");

    [GeneratedRegex(@"(?<!\w)'.*?'(?!\w)|(?<![\w.])-?[0-9]+([.,][0-9]+)*(E[-+][0-9]+)?| \(it is used [0-9]+ times\)")]
    private static partial Regex Values();

    [GeneratedRegex(@"\[[0-9]+\]")]
    private static partial Regex Row();
}
