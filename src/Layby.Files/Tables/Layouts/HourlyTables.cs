using System.Globalization;
using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Formats;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Layouts;

/// <summary>Joins the trips of several hours, each kept in a matrix, sheet or column of its own.</summary>
internal static class HourlyTables
{
    public static SequenceNode Read(byte[] bytes, TableSource source, Func<TableSource, SequenceNode> read)
    {
        List<(MappingEntry Hour, IReadOnlyList<InputNode> Rows, int First)> parts = [];
        HashSet<int> seen = [];
        int count = 0;
        foreach (NamedValues pair in source.Hours)
        {
            if (Timestamps.Hour(pair.Name) is not (int hour and < 24) || !seen.Add(hour)
                || pair.Values is not [{ Length: > 0 } name])
            {
                throw pair.Location.Refuse(
                    $"{Spelling.Quote(pair.Name)} under hours is not a new hour with one name.",
                    "Give each hour from 0 to 23 at most once, with its matrix, sheet or column, as in {7: AM, 17: PM}.");
            }

            TableSource part = OmxFormat.Is(bytes) ? source with { Matrix = name }
                : WorkbookFormat.Is(bytes) && source.Sheet is null ? source with { Sheet = name }
                : source with { Columns = [new NamedValues("trips", pair.Location, [name]), .. source.Columns] };
            ScalarNode value = new(pair.Location, hour.ToString(CultureInfo.InvariantCulture));
            parts.Add((new MappingEntry("hour", pair.Location, value), read(part).Items, count));
            count += parts[^1].Rows.Count;
            if (count > CellGrid.MaxRows)
            {
                throw CellGrid.TooLong(new SourceLocation(source.File));
            }
        }

        return new SequenceNode(new SourceLocation(source.File), new LazyRows(count, index =>
        {
            (MappingEntry hour, IReadOnlyList<InputNode> rows, int first) = parts.FindLast(part => part.First <= index);
            InputNode row = rows[index - first];
            return (row as MappingNode)?.With(hour) ?? row;
        }));
    }
}
