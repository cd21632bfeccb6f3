using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables;
using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Columns;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Keys;

/// <summary>Reads a plan's table, gathering its <c>mobile_DAY</c> columns under one key, as a result has them.</summary>
internal static class PlanTable
{
    public const string DayPrefix = "mobile_";

    public static SequenceNode Read(byte[] bytes, string path, Scenario scenario, ReadContext context)
    {
        TableSource source = new() { File = path, HasSettings = false };
        KeySection<SitePlan> keys = PlanKeys.Columns();
        string[] ids = [.. scenario.Days.Select(day => day.Id)];
        CellGrid grid = TableReader.Open(bytes, source, cell => keys[TableHeader.Fold(cell)] is not null, context);
        string[] headings =
            grid.Rows.Count == 0 ? [] : new TableHeader(grid, TableColumn.Of(keys, source), context.Ids).Row.Cells;

        // An id may hold anything, so the columns go by number until they are gathered.
        Dictionary<string, string> days = [];
        foreach (string heading in headings.Select(InputText.Clean))
        {
            if (DayOf(heading, ids) is not { } day)
            {
                continue;
            }

            string name = $"{DayPrefix}{days.Count}";
            days[name] = days.ContainsValue(day)
                ? throw grid.Location.Refuse($"Two columns give the mobile units on {Spelling.Quote(day)}.", "Remove one.")
                : day;
            keys.Unbound(name, new NumberKind(whole: true), "The mobile units at the site on one day type.");
            source = source with { Columns = [.. source.Columns, new NamedValues(name, grid.Location, [heading])] };
        }

        SequenceNode rows = TableReader.FromGrid(grid, source, new TableKind(keys), context);
        return rows with { Items = [.. rows.Items.Select(row => row is MappingNode cells ? Gathered(cells, days) : row)] };
    }

    /// <summary>The day type that a heading names. One that only seems to is kept as typed, for the checks to refuse.</summary>
    private static string? DayOf(string heading, string[] ids)
    {
        if (Array.Find(ids, id => TableHeader.Fold(DayPrefix + id) == TableHeader.Fold(heading)) is { } known)
        {
            return known;
        }

        string rest = heading[Math.Min(heading.Length, DayPrefix.Length)..];
        bool seemsTo = heading.StartsWith(DayPrefix, StringComparison.OrdinalIgnoreCase)
            || (heading.StartsWith("mobile", StringComparison.OrdinalIgnoreCase) && Spelling.Nearest(rest, ids) is not null);
        return seemsTo && Spelling.Fold(rest).Length > 0 ? rest : null;
    }

    private static MappingNode Gathered(MappingNode row, Dictionary<string, string> days)
    {
        MappingEntry[] counts =
        [
            .. row.Entries.Where(cell => days.ContainsKey(cell.Name) && cell.Value is not BlankNode)
                .Select(cell => cell with { Name = days[cell.Name] }),
        ];
        row = row with { Entries = [.. row.Entries.Where(cell => !days.ContainsKey(cell.Name))] };
        return counts.Length == 0
            ? row
            : row.With(new MappingEntry(PlanKeys.ByDay, row.Location, new MappingNode(row.Location, counts)));
    }
}
