namespace Layby.Evaluation.LimitChecks;

/// <summary>How many limits a plan breaks, and by how much, as a share of the drivers who need a charge.</summary>
internal readonly record struct Shortfall(int Count, double Size, ServiceLimits Limits = 0)
{
    public Shortfall Plus(Shortfall other) => new(Count + other.Count, Size + other.Size, Limits | other.Limits);

    public Shortfall Minus(Shortfall part) =>
        Count > part.Count ? this with { Count = Count - part.Count, Size = Size - part.Size } : default;
}

[Flags]
internal enum ServiceLimits
{
    TurnedAway = 1,
    Wait = 2,
}
