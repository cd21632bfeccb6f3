namespace Layby.Costs;

/// <summary>How many service limits a plan breaks, and by how much, as a share of the drivers who need a charge.</summary>
internal readonly record struct Shortfall(int Count, double Size)
{
    public Shortfall Plus(Shortfall other) => new(Count + other.Count, Size + other.Size);
}
