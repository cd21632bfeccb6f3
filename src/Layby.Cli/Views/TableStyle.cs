using Layby.Cli.Display;
using Spectre.Console;

namespace Layby.Cli.Views;

/// <summary>The one look that all tables share: words on the left, figures on the right.</summary>
internal static class TableStyle
{
    /// <summary>A heading may hold "\n". The first <paramref name="wordColumns"/> may wrap; figures never do.</summary>
    public static Table Create(IReadOnlyList<string> headings, int wordColumns = 1)
    {
        var table = new Table { Border = TableBorder.Simple };
        int height = headings.Max(heading => heading.Count('\n'));
        foreach (var (index, heading) in headings.Index())
        {
            // Headings sit on the rule, however many lines each has.
            string lines = string.Concat(Enumerable.Repeat(" \n", height - heading.Count('\n'))) + heading;
            table.AddColumn(new TableColumn(new Text(lines, Palette.Quiet))
            {
                Alignment = index < wordColumns ? Justify.Left : Justify.Right,
                NoWrap = index >= wordColumns,
                Padding = new Padding(index == 0 ? 0 : 1, 0, 0, 0),
            });
        }

        return table;
    }

    public static void Add(this Table table, IEnumerable<string> cells, Style? style = null) =>
        table.AddRow(cells.Select(cell => Screen.Plain(cell, style)));
}
