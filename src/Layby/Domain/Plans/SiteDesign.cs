using System.Runtime.InteropServices;

namespace Layby.Domain.Plans;

/// <summary>One site's quantity of each type of equipment. Immutable, and equal when the quantities are.</summary>
internal sealed class SiteDesign : IEquatable<SiteDesign>
{
    private readonly double[] _quantities;

    // Null where every day type has the same, so that equal designs are stored alike.
    private readonly int[]? _mobileByDay;
    private readonly int _hash;

    private SiteDesign(double[] quantities, int[]? mobileByDay)
    {
        _quantities = quantities;
        _mobileByDay = mobileByDay.AsSpan().ContainsAnyExcept(Mobile) ? mobileByDay : null;
        foreach (EquipmentType type in EquipmentTypes.Serving)
        {
            Units += (int)this[type];
        }

        HashCode hash = default;
        hash.AddBytes(MemoryMarshal.AsBytes(_quantities.AsSpan()));
        hash.AddBytes(MemoryMarshal.AsBytes(_mobileByDay.AsSpan()));
        _hash = hash.ToHashCode();
    }

    public static SiteDesign Empty { get; } = Of(_ => 0);

    /// <summary>By <see cref="EquipmentType.Index"/>.</summary>
    public IReadOnlyList<double> Quantities => _quantities;

    public int Fixed => (int)this[EquipmentTypes.Fixed];

    /// <summary>The most that the site has on any day.</summary>
    public int Mobile => (int)this[EquipmentTypes.Mobile];

    /// <summary>All that can charge a car. A site with none is closed.</summary>
    public int Units { get; }

    public bool VariesByDay => _mobileByDay is not null;

    public double this[EquipmentType type] => _quantities[type.Index];

    // Adding 0 turns −0 into 0, which would hash differently.
    public static SiteDesign Of(Func<EquipmentType, double> quantity) =>
        new([.. EquipmentTypes.All.Select(type => quantity(type) + 0.0)], null);

    public int MobileOn(int day) => _mobileByDay?[day] ?? Mobile;

    /// <summary>The design as it stands on one day type.</summary>
    public SiteDesign On(int day) => VariesByDay ? WithMobile([MobileOn(day)]) : this;

    /// <summary>Mobile units added come on every day, and those taken away go from the days with most.</summary>
    public SiteDesign With(EquipmentType type, double quantity)
    {
        int[]? byDay = type.IsMovable
            ? _mobileByDay?.Select(units => (int)Math.Min(quantity, units + Math.Max(0, quantity - Mobile))).ToArray()
            : _mobileByDay;
        return quantity == this[type] ? this : With(type, quantity, byDay);
    }

    public SiteDesign Plus(EquipmentType type, double more) => With(type, this[type] + more);

    public SiteDesign WithMobile(int[] byDay) => With(EquipmentTypes.Mobile, byDay.Max(), byDay);

    /// <summary>This design with another's numbers of units. A site that they close keeps nothing.</summary>
    public SiteDesign WithUnitsOf(SiteDesign other) =>
        other.Units == 0 ? Empty : EquipmentTypes.Serving.Aggregate(this, (design, type) => design.With(type, other[type]));

    public bool Equals(SiteDesign? other) => ReferenceEquals(this, other) || (other?._hash == _hash
        && _quantities.AsSpan().SequenceEqual(other._quantities) && _mobileByDay.AsSpan().SequenceEqual(other._mobileByDay));

    public override bool Equals(object? obj) => Equals(obj as SiteDesign);

    public override int GetHashCode() => _hash;

    public override string ToString() => string.Join('+', _quantities);

    private SiteDesign With(EquipmentType type, double quantity, int[]? mobileByDay)
    {
        double[] quantities = [.. _quantities];
        quantities[type.Index] = quantity + 0.0;
        return new SiteDesign(quantities, mobileByDay);
    }
}
