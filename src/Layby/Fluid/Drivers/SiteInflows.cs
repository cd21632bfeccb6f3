using System.Runtime.CompilerServices;

namespace Layby.Fluid.Drivers;

/// <summary>Cars that come to a site in a day, by the site that they come from.</summary>
internal sealed class SiteInflows(int sites)
{
    private readonly double[] _cars = new double[sites];

    /// <summary>The sites that send any.</summary>
    public List<int> Origins { get; } = [];

    public double this[int origin] => _cars[origin];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int origin, double cars)
    {
        if (origin >= 0 && cars > 0)
        {
            if (_cars[origin] == 0)
            {
                Origins.Add(origin);
            }

            _cars[origin] += cars;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(SiteInflows other)
    {
        foreach (int origin in other.Origins)
        {
            Add(origin, other[origin]);
        }
    }

    public void Clear()
    {
        foreach (int origin in Origins)
        {
            _cars[origin] = 0;
        }

        Origins.Clear();
    }
}
