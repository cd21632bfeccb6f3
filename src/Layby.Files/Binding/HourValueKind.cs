using Layby.Files.Documents;
using Layby.Files.Text;

namespace Layby.Files.Binding;

/// <summary>An hour as 7, 07:00, 7h or 7 pm, as a span such as 07:00-08:00, or with its date.</summary>
internal sealed class HourValueKind : ValueKind
{
    public override string Expected => "a whole hour from 0 to 23, as in 7 or 07:00";

    public override object Placeholder => -1;

    protected override object? Read(InputNode node, string key, ReadContext context) => node is ScalarNode s
        ? Timestamps.Hour(s.Text)
            ?? (s.Text.Contains(':') && Timestamps.InAnyOrder(s.Text) is { Minute: 0 } stamp ? stamp.Hour : null)
        : null;
}
