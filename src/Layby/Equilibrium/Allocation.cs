using System.Runtime.InteropServices;

namespace Layby.Equilibrium;

/// <summary>A plan as the model sees it: counts by site index. Immutable, and equal when the counts are.</summary>
internal sealed class Allocation : IEquatable<Allocation>
{
    private readonly (int Fixed, int Mobile)[] _units;

    public Allocation(IEnumerable<(int Fixed, int Mobile)> units) => _units = [.. units];

    public int Sites => _units.Length;

    public (int Fixed, int Mobile) this[int site] => _units[site];

    public static Allocation Existing(Scenario scenario) => new(scenario.Sites.Select(site => (site.Existing, 0)));

    public int Units(int site) => _units[site].Fixed + _units[site].Mobile;

    public Allocation With(int site, (int Fixed, int Mobile) units)
    {
        Allocation copy = new(_units);
        copy._units[site] = units;
        return copy;
    }

    /// <summary>The counts at some sites only, as a key for what happens among them.</summary>
    public Allocation Only(int[] sites) => new(sites.Select(site => _units[site]));

    public bool Equals(Allocation? other) => other is not null && _units.AsSpan().SequenceEqual(other._units);

    public override bool Equals(object? obj) => Equals(obj as Allocation);

    public override int GetHashCode()
    {
        HashCode hash = default;
        hash.AddBytes(MemoryMarshal.AsBytes(_units.AsSpan()));
        return hash.ToHashCode();
    }

    public override string ToString() => string.Join(' ', _units.Select(u => u.Mobile > 0 ? $"{u.Fixed}+{u.Mobile}" : $"{u.Fixed}"));
}
