using System.CommandLine;
using Layby.Files.Imports;
using Layby.Files.Text;

namespace Layby.Cli.Commands;

/// <summary>The flags that say how to read a log or a catalogue.</summary>
internal sealed class TableFlags
{
    private const string Auto = "auto";

    private readonly Option<string?> sheet =
        Option<string?>("--sheet", "NAME", "The sheet of a workbook. [default: the one with the headings]");

    private readonly Option<string[]> columns =
        Option<string[]>("--column", "KEY=HEADING", "Name a column that Layby does not identify. Repeatable.");

    private readonly Option<string[]> where =
        Option<string[]>("--where", "HEADING=VALUE", "Keep only the rows with this value. Repeatable.");

    private readonly Option<string?> encoding =
        Option<string?>("--encoding", "NAME", "The encoding of a file that is not Unicode. [default: detected]");

    private readonly Option<string> mark = Flags.Choice("--decimal", [Auto, "point", "comma"], Auto);
    private readonly Option<string> dates = Flags.Choice("--dates", [Auto, "day_first", "month_first", "year_first"], Auto);
    private readonly Option<string?>[] layout;

    /// <summary><paramref name="more"/> are the command's own flags for table settings, each named as its setting is.</summary>
    public TableFlags(Command command, params Option<string?>[] more)
    {
        layout =
        [
            Option<string?>("--records", "KEY", "The key in a JSON file that holds the records. [default: detected]"),
            Option<string?>("--cells", "RANGE", "The cells that hold the table, as in D2:F400. [default: all]"),
            Option<string?>("--header", "LINE", "The line of the header, or none. [default: detected]"),
            Option<string?>("--missing", "VALUE", "What the file writes where it has no value, such as 99999."),
            .. more,
        ];
        Array.ForEach<Option>([sheet, columns, where, encoding, mark, dates, .. layout], command.Add);
    }

    public static Option<T> Option<T>(string name, string placeholder, string description) =>
        new(name) { Description = description, HelpName = placeholder };

    public ImportSource Read(ParseResult line, string file) => new(file)
    {
        Sheet = line.GetValue(sheet),
        Columns = line.GetValue(columns) ?? [],
        Where = line.GetValue(where) ?? [],
        Encoding = line.GetValue(encoding),
        Decimal = line.GetValue(mark) switch { "point" => '.', "comma" => ',', _ => null },
        Dates = line.GetValue(dates) switch
        {
            "day_first" => DateOrder.DayFirst,
            "month_first" => DateOrder.MonthFirst,
            "year_first" => DateOrder.YearFirst,
            _ => null,
        },
        Layout = [.. layout.Select(flag => (flag.Name[2..].Replace('-', '_'), line.GetValue(flag)))],
    };
}
