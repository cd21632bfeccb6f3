using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Columns;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Layouts;

/// <summary>Finds km posts that start again, as they do at a county line or where the list goes on to another road.</summary>
internal static class KmPostWarnings
{
    /// <summary>If no column marks the runs, each must be this long to be more than chance.</summary>
    private const int MinUnmarkedRun = 3;

    private const string Remedy = "Measure every post from one end of one road, or keep one part with where.";

    /// <summary>Headings of parts of a road that have their own km posts.</summary>
    private static readonly string[] PartHeadings =
        ["county", "district", "state", "province", "route", "road", "highway", "motorway", "autobahn", "section", "abschnitt"];

    /// <summary>Headings by which a list may be grouped, all along one road.</summary>
    private static readonly string[] CategoryHeadings =
        ["status", "type", "kind", "class", "category", "operator", "brand", "owner", "phase", "source", "year", "side", "lane"];

    public static IEnumerable<Fault> Warnings(
        TableHeader header, TableColumn[] columns, List<GridRow> rows, Func<GridRow, double?> km)
    {
        int? Index(string key) => Array.Find(columns, column => column.Name == key)?.Index;
        if (Index("from") is not null)
        {
            return [];
        }

        int[] unused = header.UnusedColumns(columns);

        // Each carriageway may have a list of its own.
        return rows.GroupBy(row => Index("direction") is { } i ? row[i] : "")
            .Select(side => side.Select(row => new Post(row, km(row) ?? double.NaN)).Where(p => !double.IsNaN(p.Km)).ToArray())
            .SelectMany(posts => new[] { Restart(posts, 1, header, unused), Restart(posts, -1, header, unused) }
                .Concat(unused.Where(i => IsHeaded(header, i, PartHeadings)).Select(i => Overlap(posts, header, i))))
            .OfType<Fault>().Take(1);
    }

    private static bool IsHeaded(TableHeader header, int column, string[] words) =>
        UnitWords.Split(header.Name(column)).Where(word => word is not ("name" or "id" or "no" or "code" or "number")).ToArray()
            is [.., var last] && words.Contains(last);

    /// <summary>Where posts that run one way through the file jump back.</summary>
    private static Fault? Restart(Post[] posts, int sign, TableHeader header, int[] unused)
    {
        int[] steps = [.. Enumerable.Range(0, posts.Length).Skip(1)];
        int[] restarts = Array.FindAll(steps, i => sign * (posts[i].Km - posts[i - 1].Km) < 0);
        if (restarts is not [int first, ..] || 2 * (restarts.Length + 1) > posts.Length)
        {
            return null;
        }

        // A county may be named on every row, or only on its first.
        bool Changes(int column, int i) => !string.IsNullOrWhiteSpace(posts[i].Row[column])
            && !InputText.AreEqual(posts[i].Row[column], posts[i - 1].Row[column]);
        int[] markers = Array.FindAll(unused, column =>
            restarts.All(i => Changes(column, i)) && 2 * (1 + steps.Count(i => Changes(column, i))) <= posts.Length);
        int? marker = markers.Where(column => !IsHeaded(header, column, CategoryHeadings)).Cast<int?>().FirstOrDefault();
        int shortest = restarts.Prepend(0).Zip(restarts.Append(posts.Length), (start, end) => end - start).Min();
        if (marker is null && (markers.Length > 0 || shortest < MinUnmarkedRun))
        {
            return null;
        }

        GridRow row = posts[first].Row;
        string where = marker is int at
            ? $", where {Spelling.Quote(header.Name(at))} becomes {Spelling.Quote(InputText.Clean(row[at]))}"
            : "";
        return row.Location.Fault(
            $"The km posts start again here{where}: {Spelling.Number(posts[first].Km)} follows "
            + $"{Spelling.Number(posts[first - 1].Km)}{(restarts.Length > 1 ? $", one of {restarts.Length} restarts" : "")}. "
            + "Layby orders the rows by their posts, which mixes these runs.",
            $"{Remedy} If they are already measured in that way, sort the rows by km.");
    }

    /// <summary>Two counties or roads whose ranges of posts overlap, in whatever order they are listed.</summary>
    private static Fault? Overlap(Post[] posts, TableHeader header, int column)
    {
        Post[][] parts =
        [
            .. posts.GroupBy(post => InputText.Clean(post.Row[column]), StringComparer.OrdinalIgnoreCase)
                .Where(part => part.Key.Length > 0 && part.Count() > 1)
                .Select(part => part.OrderBy(post => post.Km).ToArray()).OrderBy(part => part[0].Km),
        ];
        string Name(Post[] part) => Spelling.Quote(InputText.Clean(part[0].Row[column]));
        return parts.Zip(parts.Skip(1)).Where(pair => pair.Second[0].Km < pair.First[^1].Km)
            .Select(pair => pair.Second[0].Row.Location.Fault(
                $"Under {Spelling.Quote(header.Name(column))}, the km posts of {Name(pair.Second)} overlap those of "
                + $"{Name(pair.First)}. Layby orders the rows by their posts, which mixes the two.",
                Remedy))
            .FirstOrDefault();
    }

    private sealed record Post(GridRow Row, double Km);
}
