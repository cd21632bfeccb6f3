using System.Runtime.InteropServices;

namespace Layby.Domain.Plans;

/// <summary>A plan as the model sees it, by site index. Immutable, and equal when the equipment is.</summary>
internal sealed class Allocation : IEquatable<Allocation>
{
    private readonly (int Fixed, int Mobile)[] _units;

    // Each is null where it would add nothing, so that equal plans are stored alike.
    private readonly double[]? _extraGridKw;
    private readonly int[]?[]? _mobileByDay;

    public Allocation(IEnumerable<(int Fixed, int Mobile)> units) => _units = [.. units];

    private Allocation((int, int)[] units, double[]? extraGridKw, int[]?[]? mobileByDay) =>
        (_units, _extraGridKw, _mobileByDay) = (
            units,
            extraGridKw is not null && Array.Exists(extraGridKw, kw => kw != 0) ? extraGridKw : null,
            mobileByDay is not null && Array.Exists(mobileByDay, days => days is not null) ? mobileByDay : null);

    public int Sites => _units.Length;

    /// <summary>Mobile is the most that the site has on any day.</summary>
    public (int Fixed, int Mobile) this[int site] => _units[site];

    public int Units(int site) => _units[site].Fixed + _units[site].Mobile;

    public double ExtraGridKw(int site) => _extraGridKw?[site] ?? 0;

    public int Mobile(int site, int day) => _mobileByDay?[site]?[day] ?? _units[site].Mobile;

    public bool VariesByDay(int site) => _mobileByDay?[site] is not null;

    /// <summary>Mobile units added come on every day, and those taken away go from the days with most.</summary>
    public Allocation With(int site, (int Fixed, int Mobile) units)
    {
        int added = Math.Max(0, units.Mobile - _units[site].Mobile);
        int[]? byDay = _mobileByDay?[site]?.Select(mobile => Math.Min(units.Mobile, mobile + added)).ToArray();
        return With(site, units, units == (0, 0) ? 0 : ExtraGridKw(site), byDay);
    }

    public Allocation WithGrid(int site, double extraKw) => With(site, _units[site], extraKw, _mobileByDay?[site]);

    public Allocation WithMobile(int site, int[] byDay) =>
        With(site, (_units[site].Fixed, byDay.Max()), ExtraGridKw(site), byDay);

    /// <summary>This plan, with one site as another plan has it.</summary>
    public Allocation With(int site, Allocation other) =>
        With(site, other[site], other.ExtraGridKw(site), other._mobileByDay?[site]);

    /// <summary>The plan as it stands on one day type.</summary>
    public Allocation On(int day) =>
        _mobileByDay is null
            ? this
            : new([.. _units.Select((units, site) => (units.Fixed, Mobile(site, day)))], _extraGridKw, null);

    /// <summary>Some sites only, on one day type, as a key for what happens among them.</summary>
    public Allocation Only(int[] sites, int day) => new(
        Array.ConvertAll(sites, site => (_units[site].Fixed, Mobile(site, day))),
        _extraGridKw is null ? null : Array.ConvertAll(sites, ExtraGridKw),
        null);

    public bool SameAt(int site, Allocation other) =>
        _units[site] == other._units[site] && ExtraGridKw(site) == other.ExtraGridKw(site)
        && (_mobileByDay?[site]).AsSpan().SequenceEqual(other._mobileByDay?[site]);

    public IEnumerable<int> Differences(Allocation other) => Enumerable.Range(0, Sites).Where(site => !SameAt(site, other));

    public bool Equals(Allocation? other) =>
        other is not null && _units.AsSpan().SequenceEqual(other._units)
        && ((_extraGridKw ?? other._extraGridKw ?? (object?)_mobileByDay ?? other._mobileByDay) is null
            || !Differences(other).Any());

    public override bool Equals(object? obj) => Equals(obj as Allocation);

    public override int GetHashCode()
    {
        HashCode hash = default;
        hash.AddBytes(MemoryMarshal.AsBytes(_units.AsSpan()));
        hash.AddBytes(MemoryMarshal.AsBytes(_extraGridKw.AsSpan()));
        foreach (int[]? days in _mobileByDay ?? [])
        {
            hash.AddBytes(MemoryMarshal.AsBytes(days.AsSpan()));
        }

        return hash.ToHashCode();
    }

    public override string ToString() =>
        string.Join(' ', _units.Select(u => u.Mobile > 0 ? $"{u.Fixed}+{u.Mobile}" : $"{u.Fixed}"));

    private Allocation With(int site, (int Fixed, int Mobile) units, double extraGridKw, int[]? byDay) => new(
        Set(_units, site, units)!,
        Set(_extraGridKw, site, extraGridKw + 0.0),
        Set(_mobileByDay, site, byDay is not null && Array.Exists(byDay, mobile => mobile != units.Mobile) ? byDay : null));

    private T[]? Set<T>(T[]? values, int site, T value)
    {
        if (values is null && EqualityComparer<T>.Default.Equals(value, default))
        {
            return null;
        }

        T[] copy = values is null ? new T[Sites] : [.. values];
        copy[site] = value;
        return copy;
    }
}
