namespace Layby.Reports.Elements;

/// <summary>The small pieces from which every panel is made.</summary>
internal static class HtmlParts
{
    public static Markup Paragraphs(IEnumerable<string> texts, string style = "") =>
        $"{texts.Select(text => Html($"<p class='{style}'>{text}</p>"))}";

    /// <summary>The style of a verdict's box.</summary>
    public static string Tone(bool feasible, bool unqualified) => !feasible ? "bad" : unqualified ? "good" : "qualified";

    public static Markup Caption(string text) => $"<p class='quiet'>{text}</p>";

    public static Markup Bullets(IEnumerable<string> items) =>
        items.ToArray() is [_, ..] all ? Html($"<ul>{all.Select(item => Html($"<li>{item}</li>"))}</ul>") : Nothing;

    public static Markup Folded(string summary, Markup content, bool open = false) =>
        $"<details {(open ? "open" : "")}><summary>{summary}</summary>{content}</details>";

    public static Markup Legend(IEnumerable<(string Style, string Label)> keys) =>
        $"<p class='legend'>{keys.Select(key => Html($"<span><i class='{key.Style}'></i>{key.Label}</span>"))}</p>";

    /// <summary>The first <paramref name="words"/> columns are text, and the rest figures.</summary>
    public static Markup Table(
        IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows, int words = 1, string style = "")
    {
        string Side(int column) => column < words ? "word" : "";
        Markup Cell(string cell, int column) =>
            column == 0 ? Html($"<th scope='row'>{cell}</th>") : Html($"<td class='{Side(column)}'>{cell}</td>");
        return $"""
            <div class='scroll'><table class='{style}'>
            <thead><tr>{headings.Select((heading, i) => Html($"<th scope='col' class='{Side(i)}'>{heading}</th>"))}</tr></thead>
            <tbody>{rows.Select(row => Html($"<tr>{row.Select(Cell)}</tr>\n"))}</tbody></table></div>
            """;
    }

    /// <summary>A column whose cells are all empty is left out.</summary>
    public static Markup Table<T>(IReadOnlyList<T> rows, int words, params (string Heading, Func<T, string> Cell)[] columns)
    {
        int[] used = [.. Enumerable.Range(0, columns.Length).Where(i => rows.Any(row => columns[i].Cell(row).Length > 0))];
        return Table(
            used.Select(i => columns[i].Heading),
            rows.Select(row => used.Select(i => columns[i].Cell(row))),
            used.Count(i => i < words));
    }
}
