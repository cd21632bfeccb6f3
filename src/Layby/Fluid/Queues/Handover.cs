namespace Layby.Fluid.Queues;

/// <summary>While cars wait, a unit is idle for a time after each session. See docs/model.md, "Handover".</summary>
internal static class Handover
{
    // Each round shrinks the error to a tenth or less, for any handover that is shorter than a session.
    private const int Rounds = 4;

    /// <summary>
    /// The share of the units taken that are charging. By Little's law, the others are the sessions that end a minute × the
    /// handover that follows.
    /// </summary>
    /// <param name="handoverMin">The handover, times the chance that a car is waiting.</param>
    /// <param name="taken">The units that are charging or being handed over.</param>
    /// <param name="finishesPerMin">The sessions that end a minute, given the share. A limited connection bends it.</param>
    public static double ChargingShare(double handoverMin, double taken, Func<double, double> finishesPerMin)
    {
        double share = 1;
        for (int round = 0; round < Rounds && taken > 0; round++)
        {
            share = 1 / (1 + (handoverMin * finishesPerMin(share) / (share * taken)));
        }

        return share;
    }
}
