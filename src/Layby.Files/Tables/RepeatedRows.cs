using System.Globalization;
using Layby.Checks;
using Layby.Files.Documents;
using Layby.Files.Text;
using Layby.Words;

namespace Layby.Files.Tables;

/// <summary>Makes one row of those that share their keys: the mean over dates, and the sum over anything else.</summary>
internal sealed class RepeatedRows(Header header, Column[] columns, int amount, TableSource source, Reading reading)
{
    private const int SampleRows = 20;

    private static readonly string[] DateWords =
    [
        "date", "day", "weekday", "dow", "week", "month", "year", "datum", "tag", "wochentag", "monat", "jahr", "jour", "mois",
        "année", "fecha", "día", "mes", "año", "日期", "일자", "날짜",
    ];

    private readonly int[] keys = [.. columns.Select(column => column.Index).OfType<int>().Where(i => i != amount)];

    /// <summary>Rows that <paramref name="value"/> cannot read stay as they are, to be reported.</summary>
    public List<GridRow> Merge(List<GridRow> rows, Func<GridRow, double?> value)
    {
        int[] spare = [.. Enumerable.Range(0, header.Row.Cells.Length).Where(i => i != amount && !keys.Contains(i))];
        bool isSum = source.MeanOver is [var word] && Typed.Same(word, "none");
        int[] dates = source.MeanOver.Count == 0 ? [.. spare.Concat(keys).Where(i => HoldsDates(rows, i))]
            : isSum ? []
            : [.. source.MeanOver.Select(heading => header.Require(heading, new Place(source.File)))];
        if (spare.Length + dates.Length == 0)
        {
            return rows;
        }

        // A time stamp read as the hour holds both the date and the hour.
        Dictionary<string, (string Day, string Time)> stamps = [];
        (string Day, string Time) Parts(GridRow row, int i) => stamps.TryGetValue(row[i], out var parts) ? parts
            : stamps[row[i]] = Moments.InAnyOrder(row[i]) is { } at ? (Moments.Write(at.Date), $"{at.TimeOfDay}") : (row[i], "");
        string Key(GridRow row) => Joined(keys.Select(i => dates.Contains(i) ? Parts(row, i).Time : row[i]));
        string Day(GridRow row) => Joined(dates.Select(i => Parts(row, i).Day));
        IGrouping<string, GridRow>[] groups = [.. rows.GroupBy(Key, StringComparer.OrdinalIgnoreCase)];
        IGrouping<string, GridRow>[] repeats = Array.FindAll(groups, group => group.Count() > 1);

        // A date that no pair has two of says when each row was made, and not that there are several days.
        bool isMean = source.MeanOver.Count > 0 ? !isSum : repeats.Any(group => group.DistinctBy(Day).Skip(1).Any());
        string[] days = isMean ? [.. rows.Select(Day).Distinct()] : [""];
        if (isMean)
        {
            ReportMean(dates, days, rows);
        }

        GridRow[][] added =
        [
            .. repeats.SelectMany(group => group.GroupBy(row => isMean ? Day(row) : ""), (_, same) => same.ToArray())
                .Where(same => same.Length > 1),
        ];
        (int, string[])? difference = source.HasSettings ? Difference(added, spare) : null;
        if (!isSum && !isMean && difference is null)
        {
            // Plain copies are for the checks to report.
            return rows;
        }

        reading.Warnings.AddRange(added.Length > 0 && !isSum ? [SumWarning(added, difference, isMean)] : []);
        return [.. groups.SelectMany(group => Merged(group, value, days.Length))];
    }

    private static string Joined(IEnumerable<string> cells) => string.Join('\n', cells.Select(Typed.Clean));

    private bool HoldsDates(List<GridRow> rows, int i)
    {
        string[] cells = [.. rows.Take(SampleRows).Select(row => row[i].Trim())];
        bool areDates = cells.Length > 0 && cells.All(cell => cell.Length > 6 && Moments.InAnyOrder(cell) is not null);
        return keys.Contains(i)
            ? areDates && columns.Any(column => column.Index == i && column.Key.Kind is Keys.HourKind)
            : areDates || (UnitWords.Split(header.Name(i)) is [.., var last] words
                && !words.Contains("per") && !words.Contains("time")
                && DateWords.Contains(words is [.., "day", "of", _] ? "day" : last));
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
                Exact = [.. first.Cells.Select((_, i) => i == amount || first.At(i).IsExact)],
            })
            : unread;
    }

    private void ReportMean(int[] dates, string[] days, List<GridRow> rows)
    {
        string[] names = [.. dates.Select(header.Name)];
        string listed = Spelling.List(days.Take(3).Select(day => day.Replace('\n', ' '))) + (days.Length > 3 ? ", …" : "");
        string text = $"Layby takes the mean over {Wording.Count(days.Length, "date")} under "
            + $"{Wording.List(names.Select(Spelling.Quote))}: {listed}.";
        if (source.MeanOver.Count > 0)
        {
            reading.Note(header.Row.Place, text);
            return;
        }

        string day = Moments.InAnyOrder(rows[0][dates[0]]) is { } at && rows[0][dates[0]].Contains(':')
            ? Moments.Write(at.Date)
            : Typed.Clean(rows[0][dates[0]]);
        reading.Warnings.Add(header.Row.Place.Fault(text, source.HasSettings
            ? $"To confirm that, give the table mean_over: {(names is [var one] ? one : $"[{string.Join(", ", names)}]")}. "
                + $"For one of them, give where: {{{names[0]}: {day}}}; for their sum, mean_over: none."
            : "For one of them, remove the others."));
    }

    /// <summary>The column that tells repeated rows apart with the fewest values: a class, and not a serial number.</summary>
    private static (int Index, string[] Values)? Difference(GridRow[][] added, int[] spare) => spare
        .Where(i => 2 * added.Count(same => Array.Exists(same, row => row[i] != same[0][i])) > added.Length)
        .Select(i => (i, added.SelectMany(same => same, (_, row) => Typed.Clean(row[i])).Distinct().ToArray()))
        .OrderBy(column => column.Item2.Length).Cast<(int, string[])?>().FirstOrDefault();

    private Fault SumWarning(GridRow[][] added, (int Index, string[] Values)? difference, bool isMean)
    {
        string rows =
            $"Rows that repeat an earlier one are added to it: {Wording.Count(added.Sum(same => same.Length - 1), "row")}";
        return difference is var (index, values) && source.HasSettings
            ? added[0][1].Place.Fault(
                $"{rows}, which differ in {Spelling.Quote(header.Name(index))} ({Spelling.List(values)}).",
                $"To keep only some, give the table where: {{{header.Name(index)}: {values[0]}}}."
                + (isMean ? "" : " To confirm the sum, give mean_over: none."))
            : added[0][1].Place.Fault($"{rows}.", "Remove any row that is a copy.");
    }
}
