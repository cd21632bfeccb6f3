using Layby.Files.Binding;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Columns;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Imports;

/// <summary>Finds the row of headings in a file, and the most likely heading for each field.</summary>
internal sealed class LogHeadingFinder
{
    private const int MaxHeadingLength = 120, SampleRows = 200;
    private const string UnitInHeading =
        "A column in another unit than its key's is converted only if its heading names that unit.";

    private readonly IReadOnlyList<ImportColumn> fields;
    private readonly GridRow row;
    private readonly GridRow[] sample;
    private readonly string[] all;
    private readonly Dictionary<string, int> columnIndexes;

    public LogHeadingFinder(CellGrid grid, IReadOnlyList<ImportColumn> fields, IReadOnlyList<NamedValues> given)
    {
        bool IsValid(NamedValues column) => !column.Values.Contains("")
            && fields.Any(field => field.Key == column.Name && (column.Values.Count == 1 || field.MayBeSum));
        if (given.FirstOrDefault(column => !IsValid(column)) is { } pair)
        {
            throw pair.Location.Refuse(
                "This does not give one of the import's keys one heading.",
                $"The keys are: {Spelling.List(fields.Select(f => f.Key))}."
                + (StatedUnit.Parse(pair.Name).Terms is [] ? "" : $" {UnitInHeading}"));
        }

        int Score(GridRow r) => r.Cells.Distinct().Sum(cell => CellScore(cell, fields, given));
        IEnumerable<GridRow> top = grid.Rows.Take(CellGrid.MaxTitleRows);
        row = (grid.HeaderLine is { } line ? top.FirstOrDefault(r => !(r.Location.Line < line)) : top.MaxBy(Score))
            ?? throw grid.Location.Refuse("This file is empty.", "Give a table with a row of headings.");
        AreAbsent = grid.HeaderLine == 0 || Score(row) == 0;
        sample = [.. grid.Rows.SkipWhile(r => !ReferenceEquals(r, row)).Skip(1).Take(SampleRows)];
        all = [.. row.Cells.Select(InputText.Clean).Where(cell => cell.Length is > 0 and <= MaxHeadingLength)];
        columnIndexes = row.Cells.Select(InputText.Clean).Index().DistinctBy(cell => cell.Item)
            .ToDictionary(c => c.Item, c => c.Index);
        this.fields = fields;
    }

    /// <summary>Whether no row has a heading that Layby knows.</summary>
    public bool AreAbsent { get; }

    /// <summary>Whether a cell could head one of the fields.</summary>
    public static bool Fits(string cell, IReadOnlyList<ImportColumn> fields, IReadOnlyList<NamedValues> given) =>
        CellScore(cell, fields, given) > 0;

    public static bool SaysUtc(string heading) => ImportColumn.Words(heading).Intersect(["utc", "gmt", "zulu"]).Any();

    public static bool SaysLocal(string heading) =>
        ImportColumn.Words(heading).Intersect(["local", "lokal", "ortszeit", "locale"]).Any();

    /// <summary>The given headings, and then those found. Earlier fields choose first.</summary>
    public List<NamedValues> Find(IReadOnlyList<NamedValues> given)
    {
        List<string> unassigned = [.. all.Where(cell => !AreAbsent && !IsGiven(cell, given))];
        List<NamedValues> found = [.. given.Select(pair => pair with { Values = [.. pair.Values.SelectMany(Terms)] })];
        foreach (ImportColumn field in fields.Where(field => given.All(pair => pair.Name != field.Key)))
        {
            string[] fitting = Candidates(field, unassigned);
            if (field.Kind == ImportColumnKind.Time && Array.FindAll(fitting, IsInUtc) is [var inUtc, ..] utcHeadings
                && InLocalTime(field, fitting, unassigned) is [_, ..] local)
            {
                // Traffic follows local time.
                fitting = local;
                unassigned.RemoveAll(utcHeadings.Contains);
                found.AddRange(field.UtcKey is { } key ? [new NamedValues(key, row.Location, [inUtc])] : []);
            }

            if (fitting is [var only])
            {
                found.Add(new NamedValues(field.Key, row.Location, [only]));
                unassigned.Remove(only);
            }
            else if (fitting.Length > 1 || field.IsRequired)
            {
                throw row.Location.Refuse(
                    fitting.Length > 1
                        ? $"Any of {Spelling.List(fitting.Select(Spelling.Quote))} could be the {field.Key} column."
                        : $"None of {Spelling.List(all.Select(Spelling.Quote))} looks like the {field.Key} column.",
                    $"Name it with --column {field.Key}=HEADING{(AreAbsent ? $", or --column \"{field.Key}=column 2\"" : "")}."
                    + (fitting.Length > 1 && field.MayBeSum ? " Repeat that to add several up." : "")
                    + (StatedUnit.Parse(field.Key).Terms is [] ? "" : $" {UnitInHeading}"));
            }
        }

        return found;
    }

    private static bool IsGiven(string cell, IReadOnlyList<NamedValues> given) =>
        given.SelectMany(pair => pair.Values).Any(heading => TableHeader.Fold(heading) == TableHeader.Fold(cell));

    /// <summary>A title may hold a likely word, so a whole heading scores more.</summary>
    private static int CellScore(string cell, IReadOnlyList<ImportColumn> fields, IReadOnlyList<NamedValues> given) =>
        cell.Length > MaxHeadingLength || !cell.Any(char.IsLetter) || CellValues.IsValue(cell) && !IsGiven(cell, given) ? 0
        : IsGiven(cell, given) ? 3
        : fields.Select(field => field.Candidates([cell])).Max(found => found.AreWhole ? 2 : found.Headings.Length);

    /// <summary>The headings in "North + South", unless that is itself one.</summary>
    private string[] Terms(string heading) => heading.Split('+', StringSplitOptions.TrimEntries) is var terms
        && terms.All(term => all.Any(cell => InputText.AreEqual(cell, term)))
        && !all.Any(cell => InputText.AreEqual(cell, heading))
            ? terms
            : [heading];

    private string[] Candidates(ImportColumn field, List<string> unassigned)
    {
        // A column of flags or reasons may share words with the required column.
        bool Lacks(string heading, string[] words) => !ImportColumn.Words(heading).Intersect(words).Any();
        string[] Best(Func<string, bool> test) =>
            field.Candidates(unassigned.FindAll(heading => Lacks(heading, field.ExcludedWords) && test(heading))).Headings;
        string[] fitting = Best(heading => Lacks(heading, field.PartWords) && HasSuitableCells(field, heading));
        return fitting.Length > 0 || !field.IsRequired ? fitting : Best(_ => true);
    }

    private bool HasSuitableCells(ImportColumn field, string heading)
    {
        if (field.Kind != ImportColumnKind.Number)
        {
            return field.Kind == ImportColumnKind.Text || Cells(heading).Any(cell => cell.Any(char.IsDigit));
        }

        // "Connected time" may be how long, or when.
        bool areTimesOfDay = ImportColumn.Words(heading) is [_, .., "time"] and not ["charging" or "charge", ..]
            && Cells(heading).All(cell => cell.Contains(':') && Timestamps.TimeOfDay(cell) is not null)
            && Cells(heading).Average(cell => Timestamps.TimeOfDay(cell)!.Value.TotalHours) > 5;
        return !areTimesOfDay
            && Cells(heading).Any(c => c.Any(char.IsDigit) && (c.Length < 10 || Timestamps.InAnyOrder(c) is null));
    }

    private string[] InLocalTime(ImportColumn field, string[] fitting, List<string> unassigned) =>
        Array.FindAll(fitting, heading => !IsInUtc(heading)) is [_, ..] others
            ? others
            : field.Candidates(unassigned.FindAll(heading => SaysLocal(heading) && Cells(heading).Any(HasTime)))
                .Headings;

    private static bool HasTime(string cell) => cell.Contains(':') || NumberKind.Parse(cell) % 1 > 0;

    private bool IsInUtc(string heading) => !SaysLocal(heading)
        && (SaysUtc(heading) || Cells(heading).All(cell => TimeZoneParser.Split(cell).Offset == TimeSpan.Zero));

    private IEnumerable<string> Cells(string heading)
    {
        // An empty column suits any field.
        int column = columnIndexes[heading];
        return sample.Select(r => InputText.Clean(r[column])).Where(cell => cell.Length > 0).DefaultIfEmpty("0");
    }
}
