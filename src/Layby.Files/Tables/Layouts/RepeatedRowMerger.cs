using System.Globalization;
using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Columns;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Layouts;

/// <summary>Merges rows with the same keys: the mean over dates, and the sum over any other column.</summary>
internal sealed class RepeatedRowMerger(
    TableHeader header, TableColumn[] columns, int amount, TableSource source, ReadContext context)
{
    private const int SampleRows = 20;

    private static readonly string[] DateWords =
    [
        "date", "day", "weekday", "dow", "week", "month", "year", "datum", "tag", "wochentag", "monat", "jahr", "jour", "mois",
        "année", "fecha", "día", "mes", "año", "日期", "일자", "날짜",
    ];

    /// <summary>Headings of dates that are about the row, and not about the trips.</summary>
    private static readonly string[] MetadataWords =
        ["updated", "update", "modified", "created", "published", "revised", "edited", "exported", "loaded", "stand"];

    private readonly int[] keys = [.. columns.Select(column => column.Index).OfType<int>().Where(i => i != amount)];

    private readonly int[] unused = header.UnusedColumns(columns);

    /// <summary>For a table whose repeats are averaged, which suits dates but not lanes or classes of vehicle.</summary>
    public IEnumerable<Fault> AveragingWarnings(List<GridRow> rows)
    {
        int[] dates = Array.FindAll(unused, i => HoldsDates(rows, i));
        GridRow[][] same = [.. rows.GroupBy(row => Joined(keys.Concat(dates).Select(i => row[i])), (_, all) => all.ToArray())
            .Where(all => all.Length > 1)];
        return DistinguishingColumn(same, unused) is var (index, values)
            ? [same[0][1].Location.Fault(
                $"Rows for one place differ in {Spelling.Quote(header.Name(index))} ({Spelling.List(values)}), and are averaged.",
                "If they are parts of one count, such as lanes or classes, add them up, or keep their total with where.")]
            : [];
    }

    /// <summary>Rows that <paramref name="value"/> cannot read stay as they are, to be reported.</summary>
    public List<GridRow> Merge(List<GridRow> rows, Func<GridRow, double?> value)
    {
        bool isSum = source.MeanOver is [var word] && InputText.AreEqual(word, "none");
        int[] dates = source.MeanOver.Count == 0 ? [.. unused.Concat(keys).Where(i => HoldsDates(rows, i))]
            : isSum ? []
            : [.. source.MeanOver.Select(heading => header.Require(heading, new SourceLocation(source.File)))];
        if (unused.Length + dates.Length == 0)
        {
            return rows;
        }

        // A time stamp read as the hour holds both the date and the hour.
        Dictionary<string, (string Day, string Time)> stamps = [];
        (string Day, string Time) Parts(GridRow row, int i) => stamps.TryGetValue(row[i], out var parts) ? parts
            : stamps[row[i]] = Timestamps.InAnyOrder(row[i]) is { } at
                ? (Timestamps.Write(at.Date), $"{at.TimeOfDay}")
                : (row[i], "");
        string Key(GridRow row) => Joined(keys.Select(i => dates.Contains(i) ? Parts(row, i).Time : row[i]));
        string Day(GridRow row) => Joined(dates.Select(i => Parts(row, i).Day));
        IGrouping<string, GridRow>[] groups = [.. rows.GroupBy(Key, StringComparer.OrdinalIgnoreCase)];
        IGrouping<string, GridRow>[] repeats = Array.FindAll(groups, group => group.Count() > 1);

        // Where no pair has two dates, each may be the day on which that pair was counted.
        int[] pair = [.. columns.Where(c => c.Key.Kind is not HourValueKind).Select(c => c.Index).OfType<int>().Intersect(keys)];
        string[] days = dates.Length > 0 ? [.. rows.Select(Day).Distinct()] : [""];
        bool isMean = source.MeanOver.Count > 0 ? !isSum : days.Length > 1
            && rows.GroupBy(row => Joined(pair.Select(i => row[i]))).Any(group => group.DistinctBy(Day).Skip(1).Any());
        if (isMean)
        {
            ReportMean(dates, days, rows);
        }
        else if (days.Length > 1 && source.HasSettings)
        {
            context.Warnings.Add(header.Row.Location.Fault(
                $"{Spelling.Quote(header.Name(dates[0]))} has {days.Length} dates, but no pair has two, so they are added up.",
                $"To confirm that, give the table mean_over: none; for the mean, mean_over: {header.Name(dates[0])}."));
        }

        GridRow[][] added =
        [
            .. repeats.SelectMany(group => group.GroupBy(row => isMean ? Day(row) : ""), (_, same) => same.ToArray())
                .Where(same => same.Length > 1),
        ];
        (int, string[])? difference = source.HasSettings ? DistinguishingColumn(added, unused) : null;
        if (!isSum && !isMean && difference is null)
        {
            // Validation reports exact copies.
            return rows;
        }

        // A row for all classes would count each of them again.
        HashSet<GridRow> sums = new(ReferenceEqualityComparer.Instance);
        foreach (GridRow[] same in added)
        {
            GridRow[] totals = Array.FindAll(same, row => unused.Any(i => TotalLabels.IsForAll(row[i])));
            sums.UnionWith(totals.Length < same.Length ? totals : []);
        }

        context.NoteLeftOut([.. sums.Select(row => row.Location)], "as totals of other rows");
        context.Warnings.AddRange(added.Length > 0 && !isSum ? [SumWarning(added, difference, isMean)] : []);
        int divisor = isMean ? days.Length : 1;
        return [.. groups.SelectMany(group => Merged(group.Where(row => !sums.Contains(row)), value, divisor))];
    }

    private static string Joined(IEnumerable<string> cells) => string.Join('\n', cells.Select(InputText.Clean));

    private bool HoldsDates(List<GridRow> rows, int i)
    {
        string[] cells = [.. rows.Take(SampleRows).Select(row => row[i].Trim())];
        bool areDates = cells.Length > 0 && cells.All(cell => cell.Length > 6 && Timestamps.InAnyOrder(cell) is not null);
        string[] words = UnitWords.Split(header.Name(i));
        bool isHeaded = words is [.., var last] && !words.Contains("per") && !words.Contains("time")
            && DateWords.Contains(words is [.., "day", "of", _] ? "day" : last);
        return keys.Contains(i)
            ? areDates && columns.Any(column => column.Index == i && column.Key.Kind is HourValueKind)
            : (areDates || isHeaded) && !words.Intersect(MetadataWords).Any();
    }

    private IEnumerable<GridRow> Merged(IEnumerable<GridRow> same, Func<GridRow, double?> value, int days)
    {
        (GridRow Row, double? Value)[] rows = [.. same.Select(row => (row, value(row) is >= 0 and var n ? n : (double?)null))];
        GridRow[] unread = [.. rows.Where(row => row.Value is null).Select(row => row.Row)];
        double mean = rows.Sum(row => row.Value ?? 0) / days;
        return rows.FirstOrDefault(row => row.Value is not null).Row is { } first
            ? unread.Prepend(first with
            {
                Cells =
                    [.. first.Cells.Select((cell, i) => i == amount ? mean.ToString("R", CultureInfo.InvariantCulture) : cell)],
                IsNumeric = [.. first.Cells.Select((_, i) => i == amount || first.At(i).IsNumeric)],
            })
            : unread;
    }

    private void ReportMean(int[] dates, string[] days, List<GridRow> rows)
    {
        string[] names = [.. dates.Select(header.Name)];
        string listed = Spelling.List(days.Select(day => day.Replace('\n', ' ')), maxItems: 3);
        string text = $"Layby takes the mean over {Wording.Count(days.Length, "date")} under "
            + $"{Wording.List(names.Select(Spelling.Quote))}: {listed}.";
        if (source.MeanOver.Count > 0)
        {
            context.Note(header.Row.Location, text);
            return;
        }

        string Value(int i) => rows[0][i].Contains(':') && Timestamps.InAnyOrder(rows[0][i]) is { } at
            ? Timestamps.Write(at.Date)
            : InputText.Clean(rows[0][i]);
        string oneDay = string.Join(", ", dates.Select(i => $"{header.Name(i)}: {Value(i)}"));
        bool areLonger = names.All(name => UnitWords.Split(name) is [.., "week" or "month" or "year" or "monat" or "jahr"] words
            && !words.Contains("day"));
        context.Warnings.Add(header.Row.Location.Fault(
            areLonger
                ? $"{text} It reads that as one day's trips; if each is a whole period's, correct for that with demand.scale."
                : text,
            source.HasSettings
                ? $"To confirm that, give the table mean_over: {(names is [var one] ? one : $"[{string.Join(", ", names)}]")}. "
                    + $"For one of them, give where: {{{oneDay}}}; for their sum, mean_over: none."
                : "For one of them, remove the others."));
    }

    /// <summary>The column with the fewest values that distinguishes repeated rows: a class, not a serial number.</summary>
    private static (int Index, string[] Values)? DistinguishingColumn(GridRow[][] added, int[] unused) => unused
        .Where(i => 2 * added.Count(same => Array.Exists(same, row => row[i] != same[0][i])) > added.Length)
        .Select(i => (i, added.SelectMany(same => same, (_, row) => InputText.Clean(row[i])).Distinct().ToArray()))
        .OrderBy(column => column.Item2.Length).Cast<(int, string[])?>().FirstOrDefault();

    private Fault SumWarning(GridRow[][] added, (int Index, string[] Values)? difference, bool isMean)
    {
        string rows =
            $"Rows that repeat an earlier one are added to it: {Wording.Count(added.Sum(same => same.Length - 1), "row")}";
        return difference is var (index, values) && source.HasSettings
            ? added[0][1].Location.Fault(
                $"{rows}, which differ in {Spelling.Quote(header.Name(index))} ({Spelling.List(values)}).",
                $"To keep only some, give the table where: {{{header.Name(index)}: {values[0]}}}."
                + (isMean ? "" : " To confirm the sum, give mean_over: none."))
            : added[0][1].Location.Fault($"{rows}.", "Remove any row that is a copy.");
    }
}
