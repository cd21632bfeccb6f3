using System.Text.RegularExpressions;
using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;

namespace Layby.Files.Imports;

/// <summary>A file to import, with the table settings that its flags give.</summary>
internal sealed partial record ImportSource(string File)
{
    public string? Sheet { get; init; }

    /// <summary>Each as key=heading.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Each as heading=value. Values under one heading are alternatives.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    public string? Encoding { get; init; }

    public char? Decimal { get; init; }

    public DateOrder? Dates { get; init; }

    /// <summary>The settings of the table's layout, each as its name and its flag's text.</summary>
    public IReadOnlyList<(string Name, string? Text)> Layout { get; init; } = [];

    public bool NamesColumn(ImportColumn field) => Columns.Any(pair => pair.Split('=')[0].Trim() == field.Key);

    /// <summary>The table reader's remedies name settings, which here are flags of the same names.</summary>
    public static Fault WithFlagNames(Fault fault)
    {
        string remedy = Setting().Replace(fault.Remedy, "--$1 $2");
        remedy = Alternative().Replace(remedy, "$1 --$2 ").Replace("--hours_across", "--hours-across", StringComparison.Ordinal);
        remedy = NamedColumn().Replace(remedy, "--column \"$1=$2\"")
            .Replace("Leave records", "Leave --records", StringComparison.Ordinal);
        return new Fault("", fault.Cause, SettingName().Replace(remedy, "--$1")) { File = fault.File, Line = fault.Line };
    }

    public TableSource Table() => Encoding is not null && CodePages.Named(Encoding) is null
        ? throw new SourceLocation($"--encoding {InputText.Clean(Encoding)}")
            .Refuse("This is not an encoding.", CodePages.NameRemedy)
        : WithLayout() with
        {
            File = File,
            Sheet = Sheet,
            Columns = Pairs("--column", Columns, "KEY=HEADING"),
            Where = Pairs("--where", Where, "HEADING=VALUE"),
            Encoding = Encoding,
            Decimal = Decimal,
            Dates = Dates,
        };

    private TableSource WithLayout()
    {
        static MappingEntry Flag(string name, string text) =>
            MappingEntry.Scalar(name, new SourceLocation($"--{name.Replace('_', '-')} {InputText.Clean(text)}"), text);

        ReadContext context = new("");
        MappingEntry[] given =
            [Flag("file", "-"), .. Layout.Where(flag => flag.Text is not null).Select(flag => Flag(flag.Name, flag.Text!))];
        TableSource source = (TableSource)TableSource.Keys.Bind(new MappingNode(new SourceLocation(File), given), "", context);
        return context.Faults.Count == 0 ? source with { Name = "The table" } : throw new InputException(context.Faults);
    }

    private static NamedValues[] Pairs(string flag, IEnumerable<string> texts, string form) =>
    [
        .. texts
            .Select(text => (
                Parts: text.Split('=', 2, StringSplitOptions.TrimEntries),
                Location: new SourceLocation($"{flag} {InputText.Clean(text)}")))
            .Select(given => given.Parts is [{ Length: > 0 }, _]
                ? given
                : throw given.Location.Refuse("This is not a pair.", $"Write {flag} {form}."))
            .GroupBy(given => given.Parts[0], StringComparer.OrdinalIgnoreCase)
            .Select(same => new NamedValues(same.Key, same.First().Location, [.. same.Select(given => given.Parts[1])])),
    ];

    [GeneratedRegex(@"\{file: .*, (sheet|encoding|decimal|dates|records|header|cells): ([^{}]*)\}")]
    private static partial Regex Setting();

    [GeneratedRegex("(or|with) (encoding|decimal|dates|hours_across): ")]
    private static partial Regex Alternative();

    [GeneratedRegex(@"\{file: .*, columns: \{([^:]+): ([^{}]*)\}\}")]
    private static partial Regex NamedColumn();

    [GeneratedRegex("the table's (encoding|decimal|dates) setting")]
    private static partial Regex SettingName();
}
