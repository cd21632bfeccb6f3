using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Layouts;
using Layby.Files.Text;

namespace Layby.Files.Tables;

/// <summary>Rows in place, a path, or a path with settings.</summary>
internal sealed class TableKind(KeySection row) : TableSchema(row)
{
    public override InputNode Expand(InputNode node, string key, ReadContext reading)
    {
        if (MayOmitHeader && node is SequenceNode { Items: [SequenceNode { Items: [ScalarNode first, ..] }, ..] } bare
            && NumberKind.Parse(first.Text) is not null)
        {
            SequenceNode header = new(bare.Location, [.. Row.Keys.Select(column => new ScalarNode(bare.Location, column.Name))]);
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
        return rows is SequenceNode outer && Row.Keys.Any(column => column.Kind is TableKind)
            ? outer with { Items = [.. outer.Items.Select((item, i) => Row.Expand(item, $"{key}[{i}]", reading))] }
            : rows;
    }
}
