using Layby.Files.Documents;

namespace Layby.Files.Tables.Cells;

/// <summary>Cells as text, with no empty rows. Every format except OMX is read into this.</summary>
/// <param name="Location">The whole table.</param>
/// <param name="Rows">Titles, header and data alike.</param>
/// <param name="PointIsDecimal">Whether the format itself makes the point in 1.234 a decimal mark.</param>
internal sealed record CellGrid(SourceLocation Location, IReadOnlyList<GridRow> Rows, bool PointIsDecimal)
{
    public const int MaxRows = 1_000_000;

    public const int MaxColumns = 16_384;

    /// <summary>The most cells in a format that does not store its empty or repeated cells.</summary>
    public const long MaxCells = 20_000_000;

    /// <summary>How far down the header may be.</summary>
    public const int MaxTitleRows = 50;

    /// <summary>Whether the last row ends in a line break; null in a format that cannot be read if it is truncated.</summary>
    public bool? EndsWithLineBreak { get; init; }

    /// <summary>The line of the header where that is known, or 0 for none.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>For a TNTP network, the lowest node through which traffic may pass.</summary>
    public int? FirstThroughNode { get; init; }

    public static InputException TooLong(SourceLocation location) =>
        location.Refuse($"The table has more than {MaxRows} rows or pairs.", "Combine or remove some of them.");
}

internal sealed record GridRow(SourceLocation Location, string[] Cells)
{
    /// <summary>Which cells were stored as numbers, in a format that has types; null for text.</summary>
    public bool[]? IsNumeric { get; init; }

    /// <summary>Empty beyond the row's last cell.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>The number of cells that are not empty.</summary>
    public int Filled => FilledIn(0, Cells.Length);

    public int FilledIn(int first, int last)
    {
        int count = 0;
        for (int i = first; i <= last && i < Cells.Length; i++)
        {
            count += string.IsNullOrWhiteSpace(Cells[i]) ? 0 : 1;
        }

        return count;
    }

    public Cell At(int column) => new(this[column], column < IsNumeric?.Length && IsNumeric[column]);
}

/// <summary>In a cell that was stored as a number, the point is a decimal mark even if the table's text uses commas.</summary>
internal readonly record struct Cell(string Text, bool IsNumeric = false);
