using Layby.Files.Documents;
using Layby.Files.Text;

namespace Layby.Files.Keys;

/// <summary>An hour as 7, 07:00, 7h or 7 pm, or as a span of one hour such as 07:00-08:00.</summary>
internal sealed class HourKind : Kind
{
    public override string Expected => "a whole hour from 0 to 23, as in 7 or 07:00";

    public override object StandIn => -1;

    protected override object? Read(Node node, string key, Reading reading) => node is Scalar s ? Moments.Hour(s.Text) : null;
}

/// <summary>A date, with a time or without. A table settles its order of day and month first.</summary>
internal sealed class MomentKind : Kind
{
    public override string Expected => "a date, as in 2024-03-04 or 2024-03-04 07:15";

    public override object StandIn => DateTime.MinValue;

    protected override object? Read(Node node, string key, Reading reading) =>
        node is Scalar s && Moments.Parse(s.Text, DateOrder.DayFirst) is { } moment
        && moment == Moments.Parse(s.Text, DateOrder.MonthFirst) ? moment : null;
}
