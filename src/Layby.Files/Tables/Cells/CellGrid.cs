using Layby.Files.Documents;

namespace Layby.Files.Tables.Cells;

/// <summary>Cells as text, with no empty rows: what any form of table comes down to.</summary>
/// <param name="Location">The whole table.</param>
/// <param name="Rows">Titles, header and data alike.</param>
/// <param name="PointIsDecimal">Whether the form itself says that 1.234 is a little over one.</param>
internal sealed record CellGrid(SourceLocation Location, IReadOnlyList<GridRow> Rows, bool PointIsDecimal)
{
    public const int MostRows = 1_000_000;

    public const int MostColumns = 16_384;

    /// <summary>The most cells in a form that does not spell out its empty or repeated ones.</summary>
    public const long MostCells = 20_000_000;

    /// <summary>How far down the header may be.</summary>
    public const int MostTitleRows = 50;

    /// <summary>Whether the last row's line was finished; null in a form that cannot be read if it is cut off.</summary>
    public bool? EndsWithLineBreak { get; init; }

    /// <summary>The line of the header where that is known, or 0 for none.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>For a TNTP network, the lowest node through which traffic may pass.</summary>
    public int? FirstThroughNode { get; init; }

    public static InputException TooLong(SourceLocation place) =>
        place.Refuse($"The table has more than {MostRows} rows or pairs.", "Add up or drop some before giving it to Layby.");
}

internal sealed record GridRow(SourceLocation Location, string[] Cells)
{
    /// <summary>Which cells were stored as numbers, in a form that has types; null in text.</summary>
    public bool[]? Exact { get; init; }

    /// <summary>A row may stop short.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>How many cells hold something.</summary>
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

    public Cell At(int column) => new(this[column], column < Exact?.Length && Exact[column]);
}

/// <summary>An exact cell was stored as a number, so its point is decimal whatever the table's text does.</summary>
internal readonly record struct Cell(string Text, bool IsExact = false);
