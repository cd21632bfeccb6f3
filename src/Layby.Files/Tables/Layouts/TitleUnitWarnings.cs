using Layby.Files.Tables.Cells;
using Layby.Files.Tables.Columns;
using Layby.Files.Tables.Settings;
using Layby.Files.Text;
using Layby.Formatting;

namespace Layby.Files.Tables.Layouts;

/// <summary>Warns of a unit in a table's title. The unit may be of another quantity, so it is not applied.</summary>
internal static class TitleUnitWarnings
{
    public static IEnumerable<Fault> Warnings(CellGrid grid, TableHeader header, TableSource source, TableSchema table)
    {
        bool lacksLengthUnit = table.Row["km"] is not null && source.LengthUnit is null
            && !header.Row.Cells.Any(cell =>
                cell.Length > 2 && StatedUnit.Parse(cell).Terms.Any(t => t.Dimension == Dimension.Length));
        bool Matters(UnitTerm term) => term.Words.Length > 2 && term switch
        {
            { Dimension: Dimension.Length, IsPer: false, Size: not 1 } => lacksLengthUnit,
            { Dimension: Dimension.Multiple } or { Dimension: Dimension.CalendarTime, IsPer: true, Size: > 1 } =>
                table.Amount is not null,
            _ => false,
        };
        return from title in grid.Rows.Take(CellGrid.MaxTitleRows).TakeWhile(row => row.Filled == 1 && row != header.Row)
               let term = StatedUnit.Parse(string.Concat(title.Cells)).Terms.FirstOrDefault(Matters)
               where term is not null
               select title.Location.Fault(
                   $"This title says {Spelling.Quote(term.Words)}, but the numbers below are not converted.",
                   term.Dimension == Dimension.Length
                       ? "Give the table a length_unit, or put the unit in the heading."
                       : "Unless they are for one day, convert them in the file or with scale.");
    }
}
