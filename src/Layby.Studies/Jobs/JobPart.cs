using System.Globalization;

namespace Layby.Studies.Jobs;

/// <summary>One of several equal shares of a study's numbered jobs, for one task of a job array.</summary>
internal sealed record JobPart(int Number, int Count)
{
    /// <summary>Reads "3/10". Null if the text is anything else.</summary>
    public static JobPart? Parse(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int number)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int count)
        && count > 0 && number >= 0 && number <= count
            ? new JobPart(number == 0 ? count : number, count)
            : null;

    /// <summary>Its jobs, counting from 0. They are far apart, because neighbours in a sweep tend to be slow together.</summary>
    public int[] Jobs(int total) => Number > total ? [] : [.. Enumerable.Sequence(Number - 1, total - 1, Count)];
}
