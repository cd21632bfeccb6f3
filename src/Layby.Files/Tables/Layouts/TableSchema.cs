using Layby.Files.Binding;

namespace Layby.Files.Tables.Layouts;

/// <summary>What a table holds: the keys of a row, and the layouts that it may have.</summary>
internal abstract class TableSchema(KeySection row)
    : ListKind(row, "a list of rows, the path of a CSV file or workbook, or {file: …}")
{
    public KeySection Row => row;

    /// <summary>Whether other tables refer to these rows by id.</summary>
    public bool IsReferredTo { get; init; }

    /// <summary>Whether it may be a matrix, of the row's first key down, its second across and its third in the cells.</summary>
    public bool MayBeMatrix { get; init; }

    /// <summary>The key of the quantity that rows add up to, in a table that may have it for each hour or date.</summary>
    public string? Amount { get; init; }

    /// <summary>The key of a quantity that is averaged over the rows for one place.</summary>
    public string? Averaged { get; init; }

    /// <summary>Whether its km are posts along one road.</summary>
    public bool HasKmPosts { get; init; }

    /// <summary>Whether its rows keep the cells that no key reads.</summary>
    public bool KeepsOtherCells { get; init; }

    /// <summary>Whether rows in place may be bare lists of numbers, in the order of the keys.</summary>
    public bool MayOmitHeader { get; init; }
}
