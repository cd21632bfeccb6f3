using Layby.Fluid.Drivers;
using Layby.Numerics;

namespace Layby.Domain.Scenarios;

/// <summary>What drivers pay for a kWh at a site through the day.</summary>
internal static class DriverPrices
{
    /// <summary>By minute; null where the scenario has no prices.</summary>
    public static double[]? ByMinute(Scenario scenario, Site site)
    {
        double[]? prices = scenario.Prices.Count == 0 ? null : new double[Day.Minutes];
        foreach (DriverPrice row in scenario.Prices.Where(row => string.IsNullOrEmpty(row.Site) || row.Site == site.Id))
        {
            int from = (int)Math.Round(row.FromHour * 60), to = (int)Math.Round(row.ToHour * 60);
            for (int minute = from; minute < (to > from ? to : to + Day.Minutes); minute++)
            {
                prices![minute % Day.Minutes] = row.PerKwh;
            }
        }

        return prices;
    }

    /// <summary>The mean in each time step, twice over for <see cref="DueTimeClock"/>.</summary>
    public static double[]? ForTwoDays(double[]? byMinute, int steps)
    {
        double[]? once = byMinute is { } prices
            ? [.. Day.Resample(prices, steps).Select(sum => sum * steps / Day.Minutes)]
            : null;
        return once is null ? null : [.. once, .. once];
    }
}
