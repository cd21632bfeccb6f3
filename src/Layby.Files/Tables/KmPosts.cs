using Layby.Checks;
using Layby.Files.Text;

namespace Layby.Files.Tables;

/// <summary>Finds km posts that start again, as they do at a county line or where the list goes on to another road.</summary>
internal static class KmPosts
{
    /// <summary>With no column to mark them, runs must be this long to be more than chance.</summary>
    private const int LeastUnmarkedRun = 3;

    public static IEnumerable<Fault> Warnings(Header header, Column[] columns, List<GridRow> rows, Func<GridRow, double?> km)
    {
        int? Index(string key) => Array.Find(columns, column => column.Name == key)?.Index;
        if (Index("from") is not null)
        {
            return [];
        }

        // Each carriageway may have a list of its own.
        int[] spare = [.. Enumerable.Range(0, header.Row.Cells.Length).Where(i => columns.All(column => column.Index != i))];
        return rows.GroupBy(row => Index("direction") is { } i ? row[i] : "")
            .Select(side => side.Select(row => (Row: row, Km: km(row))).Where(post => post.Km is not null).ToArray())
            .SelectMany(posts => new[] { 1, -1 }.Select(sense => Restart(posts, sense, header, spare)))
            .OfType<Fault>().Take(1);
    }

    private static Fault? Restart((GridRow Row, double? Km)[] posts, int sense, Header header, int[] spare)
    {
        int[] restarts = [.. Enumerable.Range(0, posts.Length).Skip(1).Where(i => sense * (posts[i].Km - posts[i - 1].Km) < 0)];
        if (restarts is not [int first, ..] || 2 * (restarts.Length + 1) > posts.Length)
        {
            return null;
        }

        bool Changes(int column, int i) => !Typed.Same(posts[i].Row[column], posts[i - 1].Row[column]);
        int[] marks =
        [
            .. spare.Where(column => restarts.All(i => Changes(column, i))
                && 2 * (1 + Enumerable.Range(1, posts.Length - 1).Count(i => Changes(column, i))) <= posts.Length),
        ];

        // A county may be named only on its first row.
        marks = marks.Length > 0 ? marks : [.. spare.Where(column => Enumerable.Range(0, posts.Length)
            .All(i => string.IsNullOrWhiteSpace(posts[i].Row[column]) != (i == 0 || Array.BinarySearch(restarts, i) >= 0)))];
        if (marks is []
            && restarts.Prepend(0).Zip(restarts.Append(posts.Length)).Any(run => run.Second - run.First < LeastUnmarkedRun))
        {
            return null;
        }

        GridRow row = posts[first].Row;
        string where = marks is [int mark, ..]
            ? $", where {Spelling.Quote(header.Name(mark))} becomes {Spelling.Quote(Typed.Clean(row[mark]))}"
            : "";
        return row.Place.Fault(
            $"The km posts start again here{where}: {Spelling.Number(posts[first].Km!.Value)} follows "
            + $"{Spelling.Number(posts[first - 1].Km!.Value)}"
            + $"{(restarts.Length > 1 ? $", one of {restarts.Length} restarts" : "")}. "
            + "Layby orders the rows by their posts, which mixes these runs.",
            "Measure every post from one end of the road, or keep one run with where. "
            + "If they are so measured, sort the rows by km.");
    }
}
