using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Layby.Fluid.Drivers;

/// <summary>
/// Where drivers go when a site's disutility rises: for each pair of sites, the cars in each step that a unit of it would
/// move from one to the other. No figure that is reported rests on it.
/// </summary>
internal sealed class Diversions(int sites, int steps)
{
    private readonly Dictionary<int, SitePair> _pairs = [];
    private readonly List<SitePair> _pool = [];

    public ReadOnlySpan<SitePair> Pairs => CollectionsMarshal.AsSpan(_pool)[.._pairs.Count];

    /// <summary>Cars a day. A choice that fewer face is left out.</summary>
    public double LeastCars { get; set; }

    public void Clear() => _pairs.Clear();

    public SitePair Between(int first, int later)
    {
        int key = (first * (sites + 1)) + later + 1;
        if (!_pairs.TryGetValue(key, out SitePair? pair))
        {
            if (_pool.Count == _pairs.Count)
            {
                _pool.Add(new SitePair(steps));
            }

            _pairs[key] = pair = _pool[_pairs.Count];
            (pair.First, pair.Later, pair.Total, pair.TotalSteps) = (first, later, 0, 0);
            Array.Clear(pair.Cars);
        }

        return pair;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Diversions others)
    {
        foreach (SitePair other in others.Pairs)
        {
            SitePair pair = Between(other.First, other.Later);
            TensorPrimitives.Add(pair.Cars, other.Cars, pair.Cars);
            (pair.Total, pair.TotalSteps) = (pair.Total + other.Total, pair.TotalSteps + other.TotalSteps);
        }
    }

    public sealed class SitePair(int steps)
    {
        public int First { get; set; }

        /// <summary>The site further on; −1 for skipping the stop altogether.</summary>
        public int Later { get; set; }

        /// <summary>By the time of passing the first site.</summary>
        public double[] Cars { get; } = new double[steps];

        public double Total { get; set; }

        /// <summary>The total, times the steps that it takes to drive between the two.</summary>
        public double TotalSteps { get; set; }
    }
}
