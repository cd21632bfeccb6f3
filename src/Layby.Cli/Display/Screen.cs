using Layby.Formatting;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace Layby.Cli.Display;

/// <summary>
/// One output stream. Text reaches it through <see cref="Plain"/> and is never parsed as markup, so a name such as
/// "[kW]", or one holding an escape sequence, is only ever shown.
/// </summary>
internal sealed class Screen(TextWriter writer)
{
    private const int ProseWidth = 80;
    private const int NarrowestWidth = 60;

    private readonly Lock gate = new();
    private int statusLength;

    public TextWriter Writer => writer;

    public bool IsTerminal { get; init; }

    public bool Colour { get; init; }

    public int Width { get; init; } = ProseWidth;

    public static Text Plain(string text, Style? style = null) => new(Wording.Printable(text), style);

    /// <summary>One line however long, so that paths can be copied and logs searched.</summary>
    public void Line(string text = "", Style? style = null) =>
        Emit(Colour && style is not null ? Render(Plain(text, style), 2 * text.Length + 1) : Wording.Printable(text));

    /// <summary>Sentences, wrapped at a width that is easy to read.</summary>
    public void Prose(string text, Style? style = null) => Emit(Render(Plain(text, style), Math.Min(Width, ProseWidth)));

    public void Heading(string text)
    {
        Line();
        Prose(text, Palette.Strong);
    }

    public void Bullets(IEnumerable<string> items) => Pairs(items.Select(item => ("-", item)), gap: 1);

    /// <summary>Labels down the left, each with its text wrapped beside it.</summary>
    public void Pairs(IEnumerable<(string Label, string Text)> rows, int gap = 2)
    {
        Grid grid = new Grid().AddColumn(new GridColumn().NoWrap().PadRight(gap)).AddColumn(new GridColumn().PadRight(0));
        foreach (var (label, text) in rows)
        {
            grid.AddRow(Plain(label), Plain(text));
        }

        if (grid.Rows.Count > 0)
        {
            Emit(Render(grid, Math.Min(Width, ProseWidth)));
        }
    }

    // Squeezed any further, a table would break its numbers across lines.
    public void Table(Table table, int leastWidth = NarrowestWidth) => Emit(Render(table, Math.Max(Width, leastWidth)));

    /// <summary>Text for a program to read, exactly as given.</summary>
    public void Document(string text) => Emit(text.TrimEnd());

    /// <summary>On a terminal, a line that whatever comes next replaces.</summary>
    public void Status(string text)
    {
        // A line that wrapped could not be taken back.
        string line = Wording.Printable(text);
        while (line.Length > 0 && line.GetCellWidth() >= Width)
        {
            line = line[..^1];
        }

        lock (gate)
        {
            writer.Write(TakeBackStatus() + line);
            statusLength = line.GetCellWidth();
        }
    }

    private void Emit(string text)
    {
        lock (gate)
        {
            writer.WriteLine(TakeBackStatus() + text);
            statusLength = 0;
        }
    }

    // Two more cells for the ^C that a terminal echoes.
    private string TakeBackStatus() => statusLength == 0 ? "" : $"\r{new string(' ', Math.Min(statusLength + 2, Width - 1))}\r";

    private string Render(IRenderable content, int width)
    {
        using var buffer = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(buffer),
            Ansi = Colour ? AnsiSupport.Yes : AnsiSupport.No,
            ColorSystem = Colour ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
            Interactive = InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = width;
        console.Profile.Capabilities.Unicode = true;
        console.Write(content);
        return string.Join(writer.NewLine, buffer.ToString().TrimEnd().Split('\n').Select(line => line.TrimEnd()));
    }
}
