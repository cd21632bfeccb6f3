using System.Runtime.CompilerServices;
using Layby.Simulation.Statistics;

namespace Layby.Simulation.Sites;

/// <summary>The charges under way at a site, on units of either kind. It alone knows when each will end.</summary>
internal sealed class ActiveCharges
{
    private readonly ChargingSession[] _sessions;

    // A binary heap on the time of ending. Past its end, _slots lists the places in _sessions that are free.
    private readonly double[] _endMin;
    private readonly int[] _slots;
    private int _count;

    public ActiveCharges(int units)
    {
        (_sessions, _endMin, _slots) = (new ChargingSession[units], new double[units + 1], [.. Enumerable.Range(0, units)]);
        Array.Fill(_endMin, double.PositiveInfinity);
    }

    public double NextEndMin => _endMin[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(in ChargingSession session)
    {
        (double[] ends, int[] slots) = (_endMin, _slots);
        int at = _count++, slot = slots[at];
        double endMin = session.StartMin + session.Visit.ChargeMin;
        _sessions[slot] = session;
        for (int parent; at > 0 && ends[parent = (at - 1) >> 1] > endMin; at = parent)
        {
            (ends[at], slots[at]) = (ends[parent], slots[parent]);
        }

        (ends[at], slots[at]) = (endMin, slot);
    }

    /// <summary>Ends the charge that is due first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ChargingSession End()
    {
        (double[] ends, int[] slots) = (_endMin, _slots);
        int last = --_count, freed = slots[0], moved = slots[last], at = 0;
        double movedMin = ends[last];
        for (int child = 1; child < last; at = child, child = (2 * at) + 1)
        {
            child += ends[child + 1] < ends[child] ? 1 : 0;
            if (ends[child] >= movedMin)
            {
                break;
            }

            (ends[at], slots[at]) = (ends[child], slots[child]);
        }

        (ends[at], slots[at]) = (movedMin, moved);
        (ends[last], slots[last]) = (double.PositiveInfinity, freed);
        return _sessions[freed];
    }
}
