namespace Layby.Benchmarks;

/// <summary>Prints tables a row at a time, ready to paste into the manual.</summary>
internal static class Markdown
{
    public static void Table(string title, params string[] headings)
    {
        Console.WriteLine($"\n{title}\n");
        Row(headings);
        Console.WriteLine($"|{string.Concat(headings.Select(_ => "---|"))}");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Change(double ratio) => $"{100 * (ratio - 1):+0.00;-0.00;0.00} %";

    public static string Percent(double share) => $"{100 * share:0.0} %";
}
