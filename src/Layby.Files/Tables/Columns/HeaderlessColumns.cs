using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Columns;

/// <summary>Assigns keys to columns by their order, in a table that has no header and only the required columns.</summary>
internal static class HeaderlessColumns
{
    /// <summary>The source with these keys at their positions, if the first row fits them; otherwise as it is.</summary>
    public static TableSource Assume(CellGrid grid, TableSource source, (string Key, bool IsValue)[] keys, ReadContext context)
    {
        GridRow? first = grid.Rows.Take(CellGrid.MaxTitleRows).FirstOrDefault(row => row.Filled > 1);
        int[] indexes = [.. Enumerable.Range(0, first?.Cells.Length ?? 0).Where(i => !string.IsNullOrWhiteSpace(first![i]))];
        if (first is null || source is not { Columns: [], HeaderLine: null or 0 } || indexes.Length != keys.Length
            || grid.Rows.Any(row => row.Filled > keys.Length) || !keys.Any(key => key.IsValue)
            || keys.Where((key, i) => key.IsValue && !CellValues.IsValue(first[indexes[i]])).Any())
        {
            return source;
        }

        context.Warnings.Add(first.Location.Fault(
            $"This table has no header, so its columns are read as {Wording.List(keys.Select(key => key.Key))}, in that order.",
            source.HasSettings
                ? $"To confirm or change that, name them, as in {source.ColumnExample(keys[0].Key, $"column {indexes[0] + 1}")}."
                : "If that is wrong, add a header."));
        return source with
        {
            Columns = [.. keys.Select((key, i) => new NamedValues(key.Key, first.Location, [$"column {indexes[i] + 1}"]))],
        };
    }
}
