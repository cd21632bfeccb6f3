using Layby.Files.Documents;
using Layby.Formatting;

namespace Layby.Files.Tables.Cells;

/// <summary>Refuses the cells of a workbook whose formulas have no stored result.</summary>
internal static class UncomputedFormulas
{
    /// <summary>The invisible prefix that identifies such a cell after its row or column is moved.</summary>
    public const string Marker = "\u2060=";

    /// <exception cref="InputException">One of these columns holds such a formula.</exception>
    public static void Refuse(IEnumerable<GridRow> rows, IReadOnlyList<int> columns)
    {
        Fault[] faults =
        [
            .. from row in rows
               where row.IsNumeric is not null
               from column in columns
               where row[column].StartsWith(Marker, StringComparison.Ordinal)
               select row.Location.Fault(
                   $"The formula {Spelling.Quote(row[column][1..])} has no stored result.",
                   "Open the workbook in a spreadsheet, recalculate it, and save it."),
        ];
        if (faults.Length > 0)
        {
            throw new InputException(ReadContext.InFileOrder(faults));
        }
    }
}
