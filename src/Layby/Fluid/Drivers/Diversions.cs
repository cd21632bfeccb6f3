using System.Runtime.InteropServices;

namespace Layby.Fluid.Drivers;

/// <summary>
/// Where drivers go when a site grows worse: for each pair of sites, the cars in each step that would move from one to
/// the other for a logit unit of cost. It serves only to speed the equilibrium.
/// </summary>
internal sealed class Diversions(int sites, int steps)
{
    private readonly Dictionary<int, SitePair> _ties = [];
    private readonly List<SitePair> _pool = [];

    public ReadOnlySpan<SitePair> Pairs => CollectionsMarshal.AsSpan(_pool)[.._ties.Count];

    public void Clear() => _ties.Clear();

    public SitePair Between(int first, int later)
    {
        int key = (first * (sites + 1)) + later + 1;
        if (!_ties.TryGetValue(key, out SitePair? tie))
        {
            if (_pool.Count == _ties.Count)
            {
                _pool.Add(new SitePair(steps));
            }

            _ties[key] = tie = _pool[_ties.Count];
            (tie.First, tie.Later, tie.Total, tie.TotalSteps) = (first, later, 0, 0);
            Array.Clear(tie.Cars);
        }

        return tie;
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
