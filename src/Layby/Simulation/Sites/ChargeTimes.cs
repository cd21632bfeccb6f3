using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Simulation.Sites;

/// <summary>Gamma charging times with a given coefficient of variation, by Marsaglia and Tsang's method.</summary>
internal readonly struct ChargeTimes
{
    // Below this the spread is lost in rounding.
    private const double Constant = 1e-6;

    private readonly double _cvSquared, _d, _c;

    public ChargeTimes(double cv)
    {
        _cvSquared = cv < Constant ? 0 : cv * cv;
        _d = (1 / _cvSquared) + (_cvSquared > 1 ? 1 : 0) - (1.0 / 3);
        _c = 1 / Math.Sqrt(9 * _d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Draw(RandomStream random, double meanMin) =>
        meanMin * (_cvSquared == 0 ? 1 : _cvSquared == 1 ? random.Exponential() : _cvSquared * Gamma(random));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Gamma(RandomStream random)
    {
        while (true)
        {
            double x = random.Normal(), root = 1 + (_c * x), cube = root * root * root, u = random.Uniform();
            if (root > 0 && (u < 1 - (0.0331 * x * x * x * x) || Math.Log(u) < (x * x / 2) + (_d * (1 - cube + Math.Log(cube)))))
            {
                // A shape below 1 is drawn one higher, and scaled back.
                return _cvSquared > 1 ? _d * cube * Math.Pow(random.Uniform(), _cvSquared) : _d * cube;
            }
        }
    }
}
