using System.Numerics.Tensors;
using Layby.Domain.Plans;
using Layby.Numerics;

namespace Layby.Simulation.Statistics;

/// <summary>One site over all blocks, and the figures that follow.</summary>
/// <param name="limit">The waiting standard, if there is one.</param>
/// <param name="chargerKw">The rated power of the strongest fixed charger.</param>
/// <param name="power">What the site can draw.</param>
internal sealed class SiteSample(WaitLimit? limit, double chargerKw, SitePower power)
{
    private readonly List<(SiteCounts Counts, double Days)> _blocks = [];
    private readonly SiteProfile _profile = new();
    private readonly SitePeaks _peaks = new();
    private readonly double[] _hourlyGridKwh = new double[Day.Hours];

    public WaitHistogram Waits => WaitHistogram.Pool(_profile.HourlyWaits);

    public double DroveOn => Per(_blocks.Sum(block => block.Counts.WholeDay.DroveOn), _blocks.Sum(block => block.Days));

    /// <summary>Adds a block, and returns the energy drawn in each slot of the day, summed over its days.</summary>
    /// <param name="log">The site's block.</param>
    /// <param name="days">The days in that block.</param>
    /// <param name="worth">The days' worth of traffic that they held.</param>
    public double[] Add(SiteLog log, int days, double worth)
    {
        double[] gridKwh = Array.ConvertAll(log.Profile.DrawKw(log.Counts.ChargerKw), kw => kw / DayCurve.SlotsPerHour);
        TensorPrimitives.Add(_hourlyGridKwh, Day.Resample(gridKwh, Day.Hours), _hourlyGridKwh);
        _peaks.Add(log, log.Profile.DrawKw(Math.Min(chargerKw, log.Counts.ChargerKw)), days);
        _blocks.Add((log.Counts, worth));
        _profile.Add(log.Profile);
        return gridKwh;
    }

    /// <summary>The figures of a site, or of all together, from its counts in each block.</summary>
    public static (string Name, Estimate? Figure)[] Service(
        IReadOnlyList<(HourCounts Counts, double Days)> blocks, bool limited) =>
    [
        ("sessions", Estimate.Ratio(blocks, b => b.Counts.Sessions, b => b.Days)),
        ("turned_away", Estimate.Ratio(blocks, b => b.Counts.Refused, b => b.Days)),
        ("mean_wait_min", Estimate.Ratio(blocks, b => b.Counts.WaitedMin, b => b.Counts.Sessions)),
        ("over_15_min_share", Estimate.Ratio(blocks, b => b.Counts.Over15Min, b => b.Counts.Sessions, most: 1)),
        ("over_limit_share", limited ? Estimate.Ratio(blocks, b => b.Counts.OverLimit, b => b.Counts.Sessions, most: 1) : null),
    ];

    public Estimate RefusedShare() =>
        Estimate.Ratio(_blocks, b => b.Counts.WholeDay.Refused, b => b.Counts.WholeDay.Arrivals, most: 1);

    public SiteResult Result(string id)
    {
        bool limited = limit is not null, open = _blocks.Count > 0;
        (Estimate refused, Estimate drawKw) = open ? (_peaks.TurnedAwayShare, _peaks.DrawKw.AtMost(power.ConnectionKw)) : default;
        double worth = _blocks.Sum(block => block.Days);
        double Sum(Func<SiteCounts, double> figure) => _blocks.Sum(block => figure(block.Counts));
        double Daily(Func<SiteCounts, double> figure) => Per(Sum(figure), worth);
        HourCounts[] hours =
            [.. Enumerable.Range(0, Day.Hours)
                .Select(h => _blocks.Aggregate(default(HourCounts), (sum, b) => sum.Plus(b.Counts.Hours[h])))];
        HourCounts day = hours.Aggregate((sum, hour) => sum.Plus(hour));
        WaitHistogram waits = Waits;
        return new SiteResult
        {
            Id = id,
            Sessions = Per(day.Sessions, worth),
            TurnedAway = Per(day.Refused, worth),
            PeakTurnedAwayShare = refused.Value,
            MeanWaitMin = Per(day.WaitedMin, day.Sessions),
            P95WaitMin = waits.Percentile(0.95, day.Sessions),
            Over15MinShare = Per(day.Over15Min, day.Sessions),
            OverLimitShare = limited ? Per(day.OverLimit, day.Sessions) : null,
            EnergyKwh = Daily(c => c.EnergyKwh),
            MobileKwh = Daily(c => c.MobileKwh),
            PeakKw = drawKw.Value,
            MobileHours = Daily(c => c.MobileMin) / 60,
            CallOuts = Daily(c => c.CallOuts),
            HourlyArrivals = [.. hours.Select(hour => Per(hour.Arrivals, worth))],
            HourlySessions = [.. hours.Select(hour => Per(hour.Sessions, worth))],

            // Scaling to the mean traffic must not lift a connection that is flat out above its cap.
            HourlyGridKwh = [.. _hourlyGridKwh.Select(kwh => power.DrawKw(Per(kwh, worth)))],
            ShareOver = (hour, minutes) => hour is int h
                ? Per(_profile.HourlyWaits[h].Over(minutes), hours[h].Sessions)
                : Per(waits.Over(minutes), day.Sessions),
            HourlyWaitMin = [.. hours.Select(hour => Per(hour.WaitedMin, hour.Sessions))],
            HourlyP95WaitMin = [.. hours.Select((hour, h) => _profile.HourlyWaits[h].Percentile(0.95, hour.Sessions))],
            HourlyOver15MinShare = [.. hours.Select(hour => Per(hour.Over15Min, hour.Sessions))],
            HourlyOverLimitShare = limited ? [.. hours.Select(hour => Per(hour.OverLimit, hour.Sessions))] : null,
            WorstHour = open && limit is { Hourly: true } ? WorstHour(hours) : null,
            Intervals = Estimate.Intervals(
            [
                .. Service([.. _blocks.Select(b => (b.Counts.WholeDay, b.Days))], limited),
                ("peak_turned_away_share", refused), ("peak_kw", chargerKw > 0 ? drawKw : null),
            ]),
        };
    }

    /// <summary>Adds the figures that only some sites have, wherever the fluid model's result has them.</summary>
    public SiteResult WithExtras(SiteResult result, SiteResult fluid)
    {
        double worth = _blocks.Sum(block => block.Days);
        return result with
        {
            Revenue = fluid.Revenue is null ? null : Per(_blocks.Sum(block => block.Counts.Revenue), worth),
            DroveOn = fluid.DroveOn is null ? null : DroveOn,
            HourlyMobileWorking =
                fluid.HourlyMobileWorking is null
                    ? null
                    : [.. _profile.MobileWorking.Hourly().Select(units => Per(units, worth))],
        };
    }

    private static double Per(double total, double count) => count > 0 ? total / count : 0;

    private (int, double, Interval?) WorstHour(HourCounts[] hours)
    {
        (Estimate share, IEnumerable<int> among) = _peaks.OverLimit();
        return (among.MaxBy(hour => Per(hours[hour].OverLimit, hours[hour].Sessions)), share.Value, share.Interval);
    }
}
