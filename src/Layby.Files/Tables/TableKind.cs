using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Text;

namespace Layby.Files.Tables;

/// <summary>Rows in place, a path, or a path with settings.</summary>
internal sealed class TableKind(KeySection row) : ListKind(row, "a list of rows, the path of a CSV file or workbook, or {file: …}")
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

    /// <summary>Whether rows in place may be bare lists of numbers, in the order of the keys.</summary>
    public bool MayOmitHeader { get; init; }

    public override InputNode Expand(InputNode node, string key, ReadContext reading)
    {
        if (MayOmitHeader && node is SequenceNode { Items: [SequenceNode { Items: [ScalarNode first, ..] }, ..] } bare
            && NumberKind.Parse(first.Text) is not null)
        {
            SequenceNode header = new(bare.Location, [.. row.Keys.Select(column => new ScalarNode(bare.Location, column.Name))]);
            node = bare with { Items = [header, .. bare.Items] };
        }

        InputNode rows = TableReader.Rows(node, this, key, reading);
        if (IsReferredTo && rows is SequenceNode list)
        {
            foreach (ScalarNode id in list.Items.OfType<MappingNode>().Select(item => item["id"]).OfType<ScalarNode>())
            {
                reading.Ids.Add(InputText.Clean(id.Text));
            }
        }

        rows = MayBeMatrix && rows is SequenceNode trips && reading.ZonesToNodes is { } move ? move(trips, reading) : rows;
        return rows is SequenceNode outer && row.Keys.Any(column => column.Kind is TableKind)
            ? outer with { Items = [.. outer.Items.Select((item, i) => row.Expand(item, $"{key}[{i}]", reading))] }
            : rows;
    }
}
