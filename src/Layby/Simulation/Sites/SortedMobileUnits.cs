using System.Runtime.InteropServices;

namespace Layby.Simulation.Sites;

/// <summary>Mobile units by some key, the least first; and where keys are equal, in the order in which they came.</summary>
internal sealed class SortedMobileUnits
{
    // The first is at the end, where it is cheapest to remove.
    private readonly List<(double Key, long Order)> _keys = [];
    private readonly List<SimulatedUnit> _units = [];

    public int Count => _units.Count;

    public SimulatedUnit? First => _units.Count > 0 ? _units[^1] : null;

    public SimulatedUnit this[int rank] => _units[^(rank + 1)];

    public void Add(double key, SimulatedUnit unit)
    {
        int at = Find(key, unit.Order);
        _keys.Insert(at, (key, unit.Order));
        _units.Insert(at, unit);
    }

    /// <summary>Takes the key with which it was added.</summary>
    public void Remove(double key, SimulatedUnit unit)
    {
        int at = Find(key, unit.Order);
        _keys.RemoveAt(at);
        _units.RemoveAt(at);
    }

    private int Find(double key, long order)
    {
        ReadOnlySpan<(double Key, long Order)> keys = CollectionsMarshal.AsSpan(_keys);
        int low = 0;
        for (int high = keys.Length; low < high;)
        {
            int middle = (low + high) / 2;
            bool later = keys[middle].Key > key || (keys[middle].Key == key && keys[middle].Order > order);
            (low, high) = later ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
