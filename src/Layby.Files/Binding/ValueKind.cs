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

    /// <summary>Replaces a value that could not be read. Validation rejects it, and so compares nothing with it.</summary>
    public abstract object Placeholder { get; }

    /// <summary>Replaces the path of each table with its rows.</summary>
    public virtual InputNode Expand(InputNode node, string key, ReadContext context) => node;

    public object Bind(InputNode node, string key, ReadContext context)
    {
        if (node is ErrorNode unreadable)
        {
            if (unreadable.Fault is { } fault)
            {
                context.AddError(key, node.Location, fault.Cause, fault.Remedy);
            }

            context.MarkInvalid(key);
            return Placeholder;
        }

        return Read(node, key, context) ?? Reject(node, key, context, $"Give {Expected}.");
    }

    /// <summary>Null where the node has the wrong form.</summary>
    protected abstract object? Read(InputNode node, string key, ReadContext context);

    protected object Reject(InputNode node, string key, ReadContext context, string remedy)
    {
        string found = node switch
        {
            ScalarNode scalar => Spelling.Quote(InputText.Clean(scalar.Text)),
            SequenceNode => "a list",
            MappingNode => "a set of keys",
            _ => "empty",
        };
        context.AddError(key, node.Location, $"{FaultList.Label(key)} is {found}.", remedy);
        return Placeholder;
    }
}
