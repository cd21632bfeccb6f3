namespace Layby.Domain.Plans;

/// <summary>A plan as the model sees it: a design for each site, by index. Immutable, and equal when the designs are.</summary>
/// <param name="designs">Nothing may change this array afterwards.</param>
internal sealed class Allocation(SiteDesign[] designs) : IEquatable<Allocation>
{
    private readonly SiteDesign[] _designs = designs;
    private int _hash;

    public int Sites => _designs.Length;

    public bool VariesByDay => Array.Exists(_designs, design => design.VariesByDay);

    public SiteDesign this[int site] => _designs[site];

    public int Units(int site) => _designs[site].Units;

    public Allocation With(int site, SiteDesign design) =>
        new([.. _designs.AsSpan(..site), design, .. _designs.AsSpan((site + 1)..)]);

    /// <summary>The plan as it stands on one day type.</summary>
    public Allocation On(int day) => VariesByDay ? new(Array.ConvertAll(_designs, design => design.On(day))) : this;

    /// <summary>Some sites only, on one day type, as a key for what happens among them.</summary>
    public Allocation Only(int[] sites, int day) => new(Array.ConvertAll(sites, site => _designs[site].On(day)));

    public bool SameAt(int site, Allocation other) => _designs[site].Equals(other[site]);

    public IEnumerable<int> Differences(Allocation other) => Enumerable.Range(0, Sites).Where(site => !SameAt(site, other));

    public bool Equals(Allocation? other) => other is not null && _designs.AsSpan().SequenceEqual(other._designs);

    public override bool Equals(object? obj) => Equals(obj as Allocation);

    public override int GetHashCode() => _hash == 0 ? _hash = Hash() : _hash;

    public override string ToString() => string.Join<SiteDesign>(' ', _designs);

    private int Hash()
    {
        HashCode hash = default;
        foreach (SiteDesign design in _designs)
        {
            hash.Add(design.GetHashCode());
        }

        return hash.ToHashCode();
    }
}
