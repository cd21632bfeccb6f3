using System.Text.RegularExpressions;
using Layby.Files.Documents;
using Layby.Files.Keys;
using Layby.Files.Tables;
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

    /// <summary>The table reader's remedies name settings, which here are flags of the same names.</summary>
    public static Fault InFlags(Fault fault)
    {
        string remedy = Setting().Replace(fault.Remedy, "--$1 $2");
        remedy = Alternative().Replace(remedy, "or --$1 ");
        return new Fault("", fault.Cause, SettingName().Replace(remedy, "--$1")) { File = fault.File, Line = fault.Line };
    }

    public TableSource Table() => Encoding is not null && CodePages.Named(Encoding) is null
        ? throw new Place($"--encoding {Typed.Clean(Encoding)}").Refuse(
            "This is not an encoding.", "Use a name such as utf-8, windows-1252, gbk or cp949.")
        : new TableSource
        {
            File = File,
            Sheet = Sheet,
            Columns = Pairs("--column", Columns, "KEY=HEADING"),
            Where = Pairs("--where", Where, "HEADING=VALUE"),
            Encoding = Encoding,
            Decimal = Decimal,
            Dates = Dates,
        };

    private static Pair[] Pairs(string flag, IEnumerable<string> texts, string form) =>
    [
        .. texts
            .Select(text => (
                Parts: text.Split('=', 2, StringSplitOptions.TrimEntries), Place: new Place($"{flag} {Typed.Clean(text)}")))
            .Select(given => given.Parts is [{ Length: > 0 }, _]
                ? given
                : throw given.Place.Refuse("This is not a pair.", $"Write {flag} {form}."))
            .GroupBy(given => given.Parts[0], StringComparer.OrdinalIgnoreCase)
            .Select(same => new Pair(same.Key, same.First().Place, [.. same.Select(given => given.Parts[1])])),
    ];

    [GeneratedRegex(@"\{file: .*, (sheet|encoding|decimal|dates): ([^{}]*)\}")]
    private static partial Regex Setting();

    [GeneratedRegex("or (encoding|decimal|dates): ")]
    private static partial Regex Alternative();

    [GeneratedRegex("the table's (encoding|decimal|dates) setting")]
    private static partial Regex SettingName();
}
