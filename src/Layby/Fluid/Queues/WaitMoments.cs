namespace Layby.Fluid.Queues;

/// <summary>Sums over some admitted drivers: their number, those who wait, their waits, and the squared waits.</summary>
internal readonly record struct WaitMoments(double Drivers, double Waiting, double Min, double MinSquared)
{
    /// <summary>One driver, who with some chance waits for a number of departures that come at random.</summary>
    public static WaitMoments Of(double chance, double meanMin, double departures) =>
        chance > 1e-9 ? new(1, chance, meanMin, meanMin * meanMin / chance * (1 + (1 / departures))) : new(1, 0, 0, 0);

    public WaitMoments Plus(WaitMoments other, double weight) => new(
        Drivers + (weight * other.Drivers), Waiting + (weight * other.Waiting), Min + (weight * other.Min),
        MinSquared + (weight * other.MinSquared));

    /// <summary>What is left when a share of those who would wait drive on.</summary>
    public WaitMoments Without(double share) =>
        new(Drivers - (share * Waiting), (1 - share) * Waiting, (1 - share) * Min, (1 - share) * MinSquared);

    public WaitMoments Stretched(double times) => this with { Min = times * Min, MinSquared = times * times * MinSquared };
}
