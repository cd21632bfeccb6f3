using Layby.Numerics;
using Layby.Simulation.Statistics;
using MathNet.Numerics.RootFinding;

namespace Layby.Evaluation.Results;

/// <summary>The mean day of a year. Counts are weighted by days, and waits by the drivers who meet them.</summary>
internal static class DayMean
{
    public static Result Of(Result[] days, double[] weights)
    {
        double Mean(Func<Result, double> figure) => days.Select((day, i) => weights[i] * figure(day)).Sum();
        double PerDriver(Func<Result, double> figure) =>
            ResultBuilder.Per(Mean(day => day.Sessions * figure(day)), Mean(day => day.Sessions));
        return days[0] with
        {
            Days = days[0].Days is null ? null : days.Sum(day => day.Days),
            Intervals = Of([.. days.Select(day => (day.Intervals, day.Sessions))], weights),
            CostPerDay = days.Index().Aggregate(new DailyCost(), (sum, day) => sum.Plus(day.Item.CostPerDay, weights[day.Index])),
            Trips = new TripCounts
            {
                Ev = Mean(day => day.Trips.Ev),
                Completed = Mean(day => day.Trips.Completed),
                Failed = Mean(day => day.Trips.Failed),
                Unservable = Mean(day => day.Trips.Unservable),
                NeedCharge = Mean(day => day.Trips.NeedCharge),
            },
            Sessions = Mean(day => day.Sessions),
            TurnedAway = Mean(day => day.TurnedAway),
            MeanWaitMin = PerDriver(day => day.MeanWaitMin),
            P95WaitMin = P95(days.SelectMany((day, i) => day.Sites.Select(site => (site, weights[i] * site.Sessions))), null),
            Over15MinShare = PerDriver(day => day.Over15MinShare),
            OverLimitShare = days.All(day => day.OverLimitShare is not null) ? PerDriver(day => day.OverLimitShare ?? 0) : null,
            Sites = [.. days[0].Sites.Select((_, site) => Of([.. days.Select(day => day.Sites[site])], weights))],
            Unservable = Of(days.Select((day, i) => (day.Unservable.AsEnumerable(), weights[i]))),
            Road = new RoadResult
            {
                DelayHours = Mean(day => day.Road.DelayHours),
                SpillDelayHours = Mean(day => day.Road.SpillDelayHours),
            },
            Equilibrium = new Convergence
            {
                Gap = days.Max(day => day.Equilibrium.Gap),
                Iterations = days.Max(day => day.Equilibrium.Iterations),
                Converged = days.All(day => day.Equilibrium.Converged),
            },
        };
    }

    public static UnservableTrips[] Of(IEnumerable<(IEnumerable<UnservableTrips> Rows, double Weight)> days) =>
    [
        .. days.SelectMany(day => day.Rows.Select(row => row with { Trips = day.Weight * row.Trips }))
            .GroupBy(row => row with { Trips = 0 }).Select(rows => rows.Key with { Trips = rows.Sum(row => row.Trips) })
            .OrderByDescending(row => row.Trips),
    ];

    private static SiteResult Of(SiteResult[] days, double[] weights)
    {
        double Mean(Func<SiteResult, double> figure) => days.Select((day, i) => weights[i] * figure(day)).Sum();
        double PerDriver(Func<SiteResult, double> figure) =>
            ResultBuilder.Per(Mean(day => day.Sessions * figure(day)), Mean(day => day.Sessions));
        double[] Hourly(Func<int, double> figure) => [.. Enumerable.Range(0, Day.Hours).Select(figure)];
        double[] HourlyPerDriver(Func<SiteResult, IReadOnlyList<double>> series) =>
            Hourly(
                h => ResultBuilder.Per(Mean(day => day.HourlySessions[h] * series(day)[h]), Mean(day => day.HourlySessions[h])));
        bool limited = days.All(day => day.OverLimitShare is not null);
        return new SiteResult
        {
            Id = days[0].Id,
            Intervals = Of([.. days.Select(day => (day.Intervals, day.Sessions))], weights),
            Sessions = Mean(day => day.Sessions),
            TurnedAway = Mean(day => day.TurnedAway),
            PeakTurnedAwayShare = days.Max(day => day.PeakTurnedAwayShare),
            MeanWaitMin = PerDriver(day => day.MeanWaitMin),
            P95WaitMin = P95(days.Select((day, i) => (day, weights[i] * day.Sessions)), null),
            Over15MinShare = PerDriver(day => day.Over15MinShare),
            OverLimitShare = limited ? PerDriver(day => day.OverLimitShare ?? 0) : null,
            EnergyKwh = Mean(day => day.EnergyKwh),
            MobileKwh = Mean(day => day.MobileKwh),
            PeakKw = days.Max(day => day.PeakKw),
            MobileHours = Mean(day => day.MobileHours),
            CallOuts = Mean(day => day.CallOuts),
            Revenue = days[0].Revenue is null ? null : Mean(day => day.Revenue ?? 0),
            HourlyArrivals = Hourly(h => Mean(day => day.HourlyArrivals[h])),
            HourlySessions = Hourly(h => Mean(day => day.HourlySessions[h])),
            HourlyWaitMin = HourlyPerDriver(day => day.HourlyWaitMin),
            HourlyP95WaitMin = Hourly(h => P95(days.Select((day, i) => (day, weights[i] * day.HourlySessions[h])), h)),
            HourlyOver15MinShare = HourlyPerDriver(day => day.HourlyOver15MinShare),
            HourlyOverLimitShare = limited ? HourlyPerDriver(day => day.HourlyOverLimitShare!) : null,
            HourlyGridKwh = Hourly(h => Mean(day => day.HourlyGridKwh[h])),
            HourlyMobileWorking = days.Any(day => day.HourlyMobileWorking is not null)
                ? Hourly(h => Mean(day => day.HourlyMobileWorking?[h] ?? 0))
                : null,
        };
    }

    /// <summary>Day types are simulated apart, so their errors add in squares.</summary>
    private static IReadOnlyDictionary<string, Interval>? Of(
        (IReadOnlyDictionary<string, Interval>? Intervals, double Sessions)[] days, double[] weights)
    {
        double sessions = days.Select((day, i) => weights[i] * day.Sessions).Sum();
        (string, Estimate?) Mean(string name)
        {
            if (name.StartsWith("peak_", StringComparison.Ordinal))
            {
                Interval highest = days.Select(day => day.Intervals![name]).MaxBy(peak => peak.Value)!;
                return (name, new Estimate(highest.Value, highest with { High = days.Max(day => day.Intervals![name].High) }));
            }

            bool share = name.EndsWith("_share", StringComparison.Ordinal), perDriver = share || name == "mean_wait_min";
            double value = 0, squares = 0;
            foreach ((int i, (IReadOnlyDictionary<string, Interval>? intervals, double own)) in days.Index())
            {
                double weight = weights[i] * (perDriver ? ResultBuilder.Per(own, sessions) : 1);
                value += weight * intervals![name].Value;
                squares += Math.Pow(weight * intervals[name].Margin, 2);
            }

            double least = days.Any(day => day.Intervals![name].Low < 0) ? double.MinValue : 0;
            return (name, new Estimate(value, new Interval(value, Math.Sqrt(squares), share ? 1 : double.MaxValue, least)));
        }

        IEnumerable<string> names = days[0].Intervals?.Keys ?? [];
        return Estimate.Intervals(
            [.. names.Where(name => days.All(day => day.Intervals?.ContainsKey(name) == true)).Select(Mean)]);
    }

    /// <summary>The percentile of a mixture is no more than the highest of its members' own.</summary>
    private static double P95(IEnumerable<(SiteResult Site, double Drivers)> members, int? hour)
    {
        (SiteResult Site, double Drivers)[] all = [.. members.Where(member => member.Drivers > 0)];
        double highMin =
            all.Select(member => hour is int h ? member.Site.HourlyP95WaitMin[h] : member.Site.P95WaitMin).Append(0).Max();
        double Excess(double minutes) => all.Sum(member => member.Drivers * (member.Site.ShareOver(hour, minutes) - 0.05));
        return highMin == 0 || Excess(1e-6) <= 0 ? 0
            : Excess(highMin) >= 0 ? highMin
            : Brent.FindRoot(Excess, 1e-6, highMin, accuracy: 1e-4, maxIterations: 200);
    }
}
