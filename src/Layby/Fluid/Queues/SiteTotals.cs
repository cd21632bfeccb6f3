using Layby.Numerics;

namespace Layby.Fluid.Queues;

/// <summary>A site's day added up, from its solved queue and the cars that came.</summary>
internal sealed class SiteTotals
{
    /// <summary>Fewer cars than this are rounding, and meet no queue.</summary>
    public const double NoCars = 1e-9;

    /// <param name="queue">The queue.</param>
    /// <param name="arrivals">The cars that came.</param>
    /// <param name="captives">Those with nothing else in reach.</param>
    /// <param name="energyKwh">What they received.</param>
    /// <param name="mostKw">The power of the strongest fixed charger.</param>
    public SiteTotals(SiteQueue queue, double[] arrivals, double[] captives, double energyKwh, double mostKw)
    {
        SiteEquipment site = queue.Chain.Site;
        int perHour = arrivals.Length / Day.Hours;
        double finished = queue.Finishes.Sum(), onMobile = 0;
        double[] drawKw = new double[arrivals.Length];
        GridKwh = new double[arrivals.Length];
        double lag = queue.TwoClass is null ? GammaCorrection.DrawLag(Math.Max(1, site.Units), site.Cv) : 0;
        double lagSteps = lag * site.ChargeMin / queue.StepMin;
        for (int step = 0; step < arrivals.Length; step++)
        {
            double cars = arrivals[step], full = queue.Full[step];
            int hour = step / perHour;
            HourlyArrivals[hour] += cars;
            double free = cars - captives[step], droveOn = free * queue.DrivesOn[step],
                patient = cars - (free * site.DriveOnShare);
            HourlySessions[hour] += (cars * (1 - full)) - droveOn + (captives[step] * queue.SpillAdmits[step]);
            HourlyWaitedMin[hour] += (patient * (1 - full) * queue.WaitMin[step]) + (captives[step] * queue.SpillWaitMin[step]);
            DroveOn += droveOn;
            TurnedAway += cars * full;
            GaveUpMin += captives[step] * (full - queue.SpillAdmits[step]) * site.SpillMin;
            PeakFull = cars > NoCars ? Math.Max(PeakFull, full) : PeakFull;
            double rise = full - queue.Full[Day.Wrap(step - 1, arrivals.Length)];
            PeakFullWithin = cars > NoCars ? Math.Max(PeakFullWithin, full + (0.25 * Math.Max(0, rise))) : PeakFullWithin;
            SlowedMin += site.Uneven ? (queue.Busy[step] - (queue.Finishes[step] * site.ChargeMin)) * queue.StepMin : 0;
            CallOuts += site.Mobile > 0 ? queue.CallOuts[step] : 0;

            (double working, double byMobile) = site.Mobile > 0 ? (queue.Working[step], queue.MobileFinishes[step]) : (0, 0);
            double kwPerFinish = finished > 0 ? energyKwh / finished * perHour : 0;
            double fixedKw = Math.Max(0, queue.Finishes[step] - byMobile) * kwPerFinish;
            double rechargeKw = site.MobileVaries ? queue.RechargeKw[step] : 0;
            HourlyMobile[hour] += working / perHour;
            Day.Deposit(GridKwh, step + lagSteps, site.Power.DrawKw(fixedKw + rechargeKw) / perHour);
            drawKw[step] = site.Power.DrawKw(Math.Min(fixedKw, (queue.Busy[step] - working) * mostKw) + rechargeKw);
            onMobile += byMobile;
        }

        (Sessions, WaitedMin, MobileHours) = (HourlySessions.Sum(), HourlyWaitedMin.Sum(), HourlyMobile.Sum());
        PeakKw = Day.Means(drawKw, Day.QuarterHours).Max();
        MobileKwh = finished > 0 ? energyKwh * Math.Min(1, onMobile / finished) : 0;
    }

    private SiteTotals(double[] hourlyArrivals) =>
        (HourlyArrivals, HourlySessions, Sessions) = (hourlyArrivals, hourlyArrivals, hourlyArrivals.Sum());

    public double[] HourlyArrivals { get; } = new double[Day.Hours];

    public double[] HourlySessions { get; } = new double[Day.Hours];

    /// <summary>Minutes waited in all, by the drivers admitted in each hour.</summary>
    public double[] HourlyWaitedMin { get; } = new double[Day.Hours];

    /// <summary>Mobile units working.</summary>
    public double[] HourlyMobile { get; } = new double[Day.Hours];

    /// <summary>Drawn in each time step by fixed chargers, and by mobile units to recharge.</summary>
    public double[] GridKwh { get; } = [];

    public double Sessions { get; }

    public double WaitedMin { get; }

    /// <summary>Minutes waited in vain on the carriageway.</summary>
    public double GaveUpMin { get; }

    /// <summary>Minutes that weaker units and shared power add to charging.</summary>
    public double SlowedMin { get; }

    public double TurnedAway { get; }

    public double DroveOn { get; }

    public double PeakFull { get; }

    /// <summary>The same within a step, were the rise into that step to go on for a while; what a long step would hide.</summary>
    public double PeakFullWithin { get; }

    /// <summary>The highest mean draw in a quarter of an hour on the clock.</summary>
    public double PeakKw { get; }

    public double MobileHours { get; }

    public double MobileKwh { get; }

    public double CallOuts { get; }

    /// <summary>A site with room for all.</summary>
    public static SiteTotals Unqueued(double[] arrivals) => new(Day.Resample(arrivals, Day.Hours));
}
