using Layby.Files.Binding;
using Layby.Files.Documents;
using Layby.Files.Tables.Layouts;
using Layby.Files.Text;

namespace Layby.Files.Tables;

/// <summary>A key whose value is a table: rows in place, a path, or a path with settings.</summary>
internal sealed class TableKind(KeySection row) : TableSchema(row)
{
    public override InputNode Expand(InputNode node, string key, ReadContext context)
    {
        if (MayOmitHeader && node is SequenceNode { Items: [SequenceNode { Items: [ScalarNode first, ..] }, ..] } headerless
            && NumberKind.Parse(first.Text) is not null)
        {
            SequenceNode header =
                new(headerless.Location, [.. Row.Keys.Select(column => new ScalarNode(headerless.Location, column.Name))]);
            node = headerless with { Items = [header, .. headerless.Items] };
        }

        InputNode rows = TableReader.Rows(node, this, key, context);
        if (IsReferredTo && rows is SequenceNode list)
        {
            foreach (ScalarNode id in list.Items.OfType<MappingNode>().Select(item => item["id"]).OfType<ScalarNode>())
            {
                context.Ids.Add(InputText.Clean(id.Text));
            }
        }

        rows = MayBeMatrix && rows is SequenceNode trips && context.ZonesToNodes is { } move ? move(trips, context) : rows;
        return rows is SequenceNode outer && Row.Keys.Any(column => column.Kind is TableKind)
            ? outer with { Items = [.. outer.Items.Select((item, i) => Row.Expand(item, $"{key}[{i}]", context))] }
            : rows;
    }
}
