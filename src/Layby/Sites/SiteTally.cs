using Layby.Numerics;

namespace Layby.Sites;

/// <summary>A site's day added up, from its solved queue and the cars that came.</summary>
internal sealed class SiteTally
{
    /// <summary>Fewer cars than this are rounding, and meet no queue.</summary>
    public const double NoCars = 1e-9;

    public SiteTally(SiteQueue queue, double[] arrivals, double[] captives)
    {
        SiteEquipment site = queue.Chain.Site;
        int perHour = arrivals.Length / Day.Hours;
        for (int step = 0; step < arrivals.Length; step++)
        {
            double cars = arrivals[step], full = queue.Full[step], captive = captives[step];
            int hour = step / perHour;
            HourlyArrivals[hour] += cars;
            HourlySessions[hour] += (cars * (1 - full)) + (captive * queue.Late[step]);
            HourlyWaitedMin[hour] += (cars * (1 - full) * queue.WaitMin[step]) + (captive * queue.LateWaitMin[step]);
            TurnedAway += cars * full;
            GaveUpMin += captive * (full - queue.Late[step]) * site.SpillMin;
            PeakFull = cars > NoCars ? Math.Max(PeakFull, full) : PeakFull;
        }

        FixedBusy = [.. queue.Busy];
        for (int hour = 0; hour < Day.Hours && site.Mobile > 0; hour++)
        {
            Func<int, MobileDuty.Level> duty = MobileDuty.At(site, HourlyArrivals[hour] / 60 * site.ChargeMin / site.Units);
            for (int cars = 0, states = queue.Chain.States.Length; cars < states; cars++)
            {
                MobileDuty.Level level = duty(cars);
                for (int step = hour * perHour; step < (hour + 1) * perHour; step++)
                {
                    double chance = queue.Occupancy[(step * states) + cars];
                    HourlyMobile[hour] += chance * level.Working / perHour;
                    FixedBusy[step] -= chance * level.Working;
                    CallOuts += arrivals[step] * chance * level.Calls;
                }
            }
        }

        (Sessions, WaitedMin, MobileHours) = (HourlySessions.Sum(), HourlyWaitedMin.Sum(), Math.Max(0, HourlyMobile.Sum()));
        double busyHours = queue.Busy.Average() * Day.Hours;
        MobileShare = busyHours > NoCars ? MobileHours / busyHours : 0;
    }

    private SiteTally(double[] hourlyArrivals) =>
        (HourlyArrivals, HourlySessions, Sessions, FixedBusy) = (hourlyArrivals, hourlyArrivals, hourlyArrivals.Sum(), []);

    public double[] HourlyArrivals { get; } = new double[Day.Hours];

    public double[] HourlySessions { get; } = new double[Day.Hours];

    /// <summary>Minutes waited in all, by the drivers admitted in each hour.</summary>
    public double[] HourlyWaitedMin { get; } = new double[Day.Hours];

    /// <summary>Mobile units working.</summary>
    public double[] HourlyMobile { get; } = new double[Day.Hours];

    /// <summary>Fixed chargers in use, by step.</summary>
    public double[] FixedBusy { get; }

    public double Sessions { get; }

    public double WaitedMin { get; }

    /// <summary>Minutes waited in vain on the carriageway.</summary>
    public double GaveUpMin { get; }

    public double TurnedAway { get; }

    public double PeakFull { get; }

    public double MobileHours { get; }

    /// <summary>The share of the charging that mobile units do.</summary>
    public double MobileShare { get; }

    public double CallOuts { get; }

    /// <summary>A site with room for all.</summary>
    public static SiteTally Unqueued(double[] arrivals) => new(Day.Resample(arrivals, Day.Hours));
}
