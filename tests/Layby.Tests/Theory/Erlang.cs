namespace Layby.Tests.Theory;

/// <summary>Textbook steady states of queues with Poisson arrivals and exponential charges. Waits are in mean charges.</summary>
internal static class Erlang
{
    /// <summary>The share lost where there is no room to wait.</summary>
    public static double B(int chargers, double erlangs) =>
        Enumerable.Range(1, chargers).Aggregate(1.0, (lost, k) => erlangs * lost / (k + (erlangs * lost)));

    /// <summary>The share who wait where there is room for all.</summary>
    public static double C(int chargers, double erlangs) =>
        chargers * B(chargers, erlangs) / (chargers - (erlangs * (1 - B(chargers, erlangs))));

    /// <summary>M/M/K/C: the share lost, and the mean wait of the rest by Little's law.</summary>
    public static (double Full, double Wait) Finite(int chargers, int bays, double erlangs)
    {
        List<double> weights = [1];
        for (int cars = 1; cars <= chargers + bays; cars++)
        {
            weights.Add(weights[^1] * erlangs / Math.Min(cars, chargers));
        }

        double full = weights[^1] / weights.Sum();
        double waiting = weights.Select((weight, cars) => weight * Math.Max(0, cars - chargers)).Sum() / weights.Sum();
        return (full, waiting / (erlangs * (1 - full)));
    }
}
