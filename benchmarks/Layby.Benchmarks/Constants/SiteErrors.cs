namespace Layby.Benchmarks.Constants;

/// <summary>
/// The fluid model's relative errors at a site. Each list is weighted so that the sum of its squares is a mean square over
/// the site's drivers and over two figures.
/// </summary>
internal static class SiteErrors
{
    // Below these, an error counts as a share of the floor and not of the simulated figure.
    private const double WaitFloorMin = 1, PercentileFloorMin = 5, ShareFloor = 0.1;

    public delegate IEnumerable<double> Measure(SiteResult fluid, SiteResult simulated);

    /// <summary>Weights each site by its share of the arrivals.</summary>
    public static double[] OfCase(Measure measure, IReadOnlyList<SiteResult> fluid, IReadOnlyList<SiteResult> simulated)
    {
        double arrivals = simulated.Sum(Arrivals);
        return
        [
            .. from site in fluid.Zip(simulated)
               where Arrivals(site.Second) > 0
               from error in measure(site.First, site.Second)
               select error * Math.Sqrt(Arrivals(site.Second) / arrivals),
        ];
    }

    /// <summary>The day's mean wait, and its share turned away.</summary>
    public static IEnumerable<double> DailyMeans(SiteResult fluid, SiteResult simulated) =>
        Both([Relative(fluid.MeanWaitMin, simulated.MeanWaitMin, WaitFloorMin)], [TurnedAway(fluid, simulated)]);

    /// <summary>Each hour's mean wait, and the day's share turned away.</summary>
    public static IEnumerable<double> HourlyMeans(SiteResult fluid, SiteResult simulated) =>
        Both(ByHour(fluid, simulated, site => site.HourlyWaitMin, WaitFloorMin), [TurnedAway(fluid, simulated)]);

    /// <summary>Each hour's 95th percentile of the wait, and its share over 15 minutes.</summary>
    public static IEnumerable<double> HourlyTails(SiteResult fluid, SiteResult simulated) => Both(
        ByHour(fluid, simulated, site => site.HourlyP95WaitMin, PercentileFloorMin),
        ByHour(fluid, simulated, site => site.HourlyOver15MinShare, ShareFloor));

    private static IEnumerable<double> Both(IEnumerable<double> first, IEnumerable<double> second) =>
        first.Concat(second).Select(error => error / Math.Sqrt(2));

    private static IEnumerable<double> ByHour(
        SiteResult fluid, SiteResult simulated, Func<SiteResult, IReadOnlyList<double>> figure, double floor)
    {
        double arrivals = simulated.HourlyArrivals.Sum();
        return simulated.HourlyArrivals.Select((cars, hour) =>
            Math.Sqrt(cars / arrivals) * Relative(figure(fluid)[hour], figure(simulated)[hour], floor));
    }

    private static double TurnedAway(SiteResult fluid, SiteResult simulated) =>
        Relative(fluid.TurnedAway / Arrivals(fluid), simulated.TurnedAway / Arrivals(simulated), ShareFloor);

    private static double Relative(double fluid, double simulated, double floor) =>
        (fluid - simulated) / Math.Max(floor, simulated);

    private static double Arrivals(SiteResult site) => site.Sessions + site.TurnedAway;
}
