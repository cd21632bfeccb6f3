using System.Runtime.CompilerServices;

namespace Layby.Simulation;

/// <summary>What happens next: cars reaching sites, and each site's next event, in order of time.</summary>
internal sealed class EventQueue(int sites)
{
    // Cars by their number, and sites by the complement of theirs.
    private readonly PriorityQueue<int, double> _entries = new();
    private readonly double[] _wakeMin = [.. Enumerable.Repeat(double.PositiveInfinity, sites)];

    public void CarArrives(int car, double minute) => _entries.Enqueue(car, minute);

    /// <summary>Sets the time of a site's next event, in place of any set before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SiteWakes(int site, double minute)
    {
        if (minute != _wakeMin[site] && double.IsFinite(minute))
        {
            _entries.Enqueue(~site, minute);
        }

        _wakeMin[site] = minute;
    }

    /// <summary>Takes the next entry that is due by some time: a car, with −1 for the site, or a site.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Take(double untilMin, out int car, out int site)
    {
        while (_entries.TryPeek(out car, out double minute) && minute <= untilMin)
        {
            _entries.Dequeue();
            site = car < 0 ? ~car : -1;
            if (site < 0)
            {
                return true;
            }

            // An entry that has been replaced is left in the heap, and passed over here.
            if (_wakeMin[site] == minute)
            {
                _wakeMin[site] = double.PositiveInfinity;
                return true;
            }
        }

        site = -1;
        return false;
    }
}
