using System.Globalization;
using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables;

/// <summary>Joins the trips of several hours, each kept in a matrix, sheet or column of its own.</summary>
internal static class HourlyTables
{
    public static Sequence Read(byte[] bytes, TableSource source, Func<TableSource, Sequence> read)
    {
        List<(Entry Hour, IReadOnlyList<Node> Rows, int First)> parts = [];
        HashSet<int> seen = [];
        int count = 0;
        foreach (Pair pair in source.Hours)
        {
            if (Timestamps.Hour(pair.Name) is not (int hour and < 24) || !seen.Add(hour)
                || pair.Values is not [{ Length: > 0 } name])
            {
                throw pair.Place.Refuse(
                    $"{Spelling.Quote(pair.Name)} under hours is not a new hour with one name.",
                    "Give each hour from 0 to 23 at most once, with its matrix, sheet or column, as in {7: AM, 17: PM}.");
            }

            TableSource part = OmxTable.Is(bytes) ? source with { Matrix = name }
                : Workbook.Is(bytes) && source.Sheet is null ? source with { Sheet = name }
                : source with { Columns = [new Pair("trips", pair.Place, [name]), .. source.Columns] };
            Scalar value = new(pair.Place, hour.ToString(CultureInfo.InvariantCulture));
            parts.Add((new Entry("hour", pair.Place, value), read(part).Items, count));
            count += parts[^1].Rows.Count;
            if (count > CellGrid.MostRows)
            {
                throw CellGrid.TooLong(new Place(source.File));
            }
        }

        return new Sequence(new Place(source.File), new LazyRows(count, index =>
        {
            (Entry hour, IReadOnlyList<Node> rows, int first) = parts.FindLast(part => part.First <= index);
            Node row = rows[index - first];
            return (row as Mapping)?.With(hour) ?? row;
        }));
    }
}
