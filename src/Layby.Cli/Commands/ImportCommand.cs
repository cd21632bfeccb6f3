using System.CommandLine;
using Layby.Cli.Display;
using Layby.Files.Imports;
using Layby.Files.Text;

namespace Layby.Cli.Commands;

/// <summary>layby import: makes scenario keys from a counter's year, a charger's log or a catalogue of EVs.</summary>
internal static class ImportCommand
{
    public static Command Create(Terminal terminal) =>
        new("import", "Make scenario keys from counts, a charger's log or vehicle data.")
        {
            Counts(terminal), Charges(terminal), Vehicles(terminal),
        };

    private static Command Counts(Terminal terminal)
    {
        var usual = new CountsOptions();
        var year = Flags.WholeNumber("--year", 1900, "The calendar year to use. [default: the one with the most counts]", 9998);
        var rank = Flags.WholeNumber(
            "--design-hour", 1, $"The design day holds the Nth busiest hour. [default: {usual.DesignHour}]", 8784);
        var sum = Flags.Switch("--sum", "Add up the rows for one time, such as lanes or directions.");
        var ending = Flags.Switch("--times-end", "Each time is the end of its period, not the start.");
        var command = new Command("counts", "Make day types and profiles from a year of hourly or 15-minute counts.")
        {
            year, rank, sum, ending,
        };
        var across = TableFlags.Option<string?>(
            "--hours-across", "COLUMNS", "The columns that hold a day's hours, as in C:Z, or none. [default: detected]");
        return ImportFlags.Attach(command, terminal, Run, across);

        ImportResult Run(ParseResult line, ImportSource source) => CountsImport.From(source, new CountsOptions
        {
            Year = line.GetValue(year),
            DesignHour = line.GetValue(rank) ?? usual.DesignHour,
            Sum = line.GetValue(sum),
            TimesEnd = line.GetValue(ending),
        });
    }

    private static Command Charges(Terminal terminal)
    {
        const string Auto = "auto";
        var unit = Flags.Choice("--duration-unit", [Auto, .. DurationParser.Units.Select(u => u.Name)], Auto);
        var drop = Flags.Switch("--drop-outliers", "Leave out sessions far longer or larger than the rest.");
        var command = new Command("charges", "Make the charging time, arrival SOC and profile from a log of sessions.")
        {
            unit, drop,
        };
        return ImportFlags.Attach(command, terminal, (line, source) =>
            ChargesImport.From(source, line.GetValue(unit) is Auto ? null : line.GetValue(unit), line.GetValue(drop)));
    }

    private static Command Vehicles(Terminal terminal)
    {
        var models = new Option<string[]>("--model")
        {
            Description = "Make a class of the models with these words in their names. Repeatable.",
            HelpName = "NAME",
        };
        var classes = Flags.WholeNumber(
            "--classes", 1, $"Without --model, the bands of battery size. [default: {VehiclesImport.DefaultClasses}]", 20);
        var command = new Command("vehicles", "Make vehicle classes from Open EV Data.") { models, classes };
        command.Validators.Add(given =>
        {
            if (given.GetResult(models) is { Implicit: false } && given.GetResult(classes) is { Implicit: false })
            {
                given.AddError("Give --model or --classes, not both.");
            }
        });
        return ImportFlags.Attach(command, terminal, (line, source) =>
            VehiclesImport.From(source, line.GetValue(models) ?? [], line.GetValue(classes) ?? VehiclesImport.DefaultClasses));
    }
}
