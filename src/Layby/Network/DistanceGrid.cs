namespace Layby.Network;

/// <summary>
/// The few distances that stand for all those driven beyond the road. Any other is shared between its two neighbours, which
/// keeps the mean. With fewer, the sites that happen to lie one leg from them would get too many sessions.
/// </summary>
internal sealed class DistanceGrid
{
    private const int Steps = 14, Quantiles = 2000;
    private const double StepsPerLeg = 10, Growth = 1.05;

    // An exponential distance is cut at the first of the grid's that is over this many means, which 1 % of trips exceed.
    private const double MaxMeans = 4.6;

    private readonly double _legKm;
    private readonly Dictionary<double, double[]> _exponentials = [];

    /// <param name="legKm">How far the vehicle class with the least range drives between two sessions.</param>
    public DistanceGrid(double legKm)
    {
        _legKm = legKm;
        Km = [.. Enumerable.Range(0, Steps + 1)
            .Select(step => legKm / StepsPerLeg * (Math.Pow(Growth, step) - 1) / (Growth - 1))];
    }

    /// <summary>From 0 to about two legs.</summary>
    public double[] Km { get; }

    /// <summary>The share of trips at each distance.</summary>
    public double[] Exponential(double meanKm)
    {
        if (!_exponentials.TryGetValue(meanKm, out double[]? shares))
        {
            _exponentials[meanKm] = shares = new double[Km.Length];
            double maxKm = Km.FirstOrDefault(km => km >= MaxMeans * meanKm, double.PositiveInfinity);
            for (int i = 0; i < Quantiles; i++)
            {
                Add(shares, Math.Min(maxKm, -meanKm * Math.Log(1 - ((i + 0.5) / Quantiles))), 1.0 / Quantiles);
            }
        }

        return shares;
    }

    private void Add(double[] shares, double km, double share)
    {
        // Whole legs are left out of a longer drive: they change nothing of where it next needs to charge.
        km -= _legKm * Math.Ceiling(Math.Max(0, km - Km[^1]) / _legKm);
        int below = Math.Clamp(Array.FindLastIndex(Km, known => known <= km), 0, Steps - 1);
        double above = Math.Clamp((km - Km[below]) / (Km[below + 1] - Km[below]), 0, 1);
        shares[below] += share * (1 - above);
        shares[below + 1] += share * above;
    }
}
