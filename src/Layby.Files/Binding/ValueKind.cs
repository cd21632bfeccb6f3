using Layby.Files.Documents;
using Layby.Files.Text;
using Layby.Formatting;
using Layby.Validation;

namespace Layby.Files.Binding;

/// <summary>A type of value that a key takes. It reads values; <see cref="ScenarioCheck"/> checks them.</summary>
internal abstract class ValueKind
{
    /// <summary>What to write, as in "a whole number".</summary>
    public abstract string Expected { get; }

    /// <summary>Stands in for a value that could not be read. The checks reject it, and so compare nothing with it.</summary>
    public abstract object StandIn { get; }

    /// <summary>Replaces the path of each table with its rows.</summary>
    public virtual Node Expand(Node node, string key, ReadContext reading) => node;

    public object Bind(Node node, string key, ReadContext reading)
    {
        if (node is Unreadable unreadable)
        {
            if (unreadable.Fault is { } fault)
            {
                reading.Fail(key, node.Place, fault.Cause, fault.Remedy);
            }

            reading.Spoil(key);
            return StandIn;
        }

        return Read(node, key, reading) ?? Reject(node, key, reading, $"Give {Expected}.");
    }

    /// <summary>Null where the node has the wrong form.</summary>
    protected abstract object? Read(Node node, string key, ReadContext reading);

    protected object Reject(Node node, string key, ReadContext reading, string remedy)
    {
        string found = node switch
        {
            Scalar scalar => Spelling.Quote(TypedText.Clean(scalar.Text)),
            Sequence => "a list",
            Mapping => "a set of keys",
            _ => "empty",
        };
        reading.Fail(key, node.Place, $"{FaultList.Label(key)} is {found}.", remedy);
        return StandIn;
    }
}
