using Layby.Domain.Results;
using Layby.Numerics;
using Layby.Simulation.Statistics;
using MathNet.Numerics.RootFinding;

namespace Layby.Evaluation.Results;

/// <summary>The mean day of a year. Each figure's <see cref="DayAverage"/> says how it is found.</summary>
internal static class DayMean
{
    public static Result Of(Result[] days, double[] weights)
    {
        double[] sessions = [.. days.Select(day => day.Sessions)];
        double Percentile() =>
            P95(days.SelectMany((day, i) => day.Sites.Select(site => (site, weights[i] * site.Sessions))), null);
        object? Mean(ResultFigure figure) => figure.Declared.Average == DayAverage.Percentile
            ? Percentile()
            : FigureAverage.Of(figure, [.. days.Select(figure.In)], weights, sessions);
        return ResultFigure.With(days[0], ResultFigure.Of<Result>().Select(figure => (figure, Mean(figure)))) with
        {
            Days = days[0].Days is null ? null : days.Sum(day => day.Days),
            Intervals = Intervals<Result>([.. days.Select(day => day.Intervals)], weights, sessions),
            Sites = [.. days[0].Sites.Select((_, site) => Of([.. days.Select(day => day.Sites[site])], weights))],
            Unservable = Of(days.Select((day, i) => (day.Unservable.AsEnumerable(), weights[i]))),
            Equilibrium = new Convergence
            {
                Gap = days.Max(day => day.Equilibrium.Gap),
                Iterations = days.Max(day => day.Equilibrium.Iterations),
                Converged = days.All(day => day.Equilibrium.Converged),
                Shortcuts = days.Max(day => day.Equilibrium.Shortcuts),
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
        double? At(ResultFigure figure, int? hour)
        {
            double[] sessions = [.. days.Select(day => hour is int h ? day.HourlySessions[h] : day.Sessions)];
            double?[] values = [.. days.Select(day => hour is int h ? figure.HourlyIn(day)?[h] : figure.In(day))];
            return figure.Declared.Average == DayAverage.Percentile
                ? P95(days.Select((day, i) => (day, weights[i] * sessions[i])), hour)
                : FigureAverage.Of(figure, values, weights, sessions);
        }

        object? Mean(ResultFigure figure) => !figure.IsHourly ? At(figure, null)
            : Enumerable.Range(0, Day.Hours).Select(hour => At(figure, hour)).OfType<double>().ToArray() is [_, ..] hours ? hours
            : null;
        return ResultFigure.With(new SiteResult(), ResultFigure.Of<SiteResult>().Select(figure => (figure, Mean(figure)))) with
        {
            Id = days[0].Id,
            Intervals = Intervals<SiteResult>(
                [.. days.Select(day => day.Intervals)], weights, [.. days.Select(day => day.Sessions)]),
        };
    }

    /// <summary>Those that every day type has.</summary>
    private static IReadOnlyDictionary<string, Interval>? Intervals<TRecord>(
        IReadOnlyDictionary<string, Interval>?[] days, double[] weights, double[] sessions) => Estimate.Intervals(
    [
        .. from key in days[0]?.Keys ?? []
           where days.All(day => day?.ContainsKey(key) == true)
           let mean = FigureAverage.Of(ResultFigure.Named<TRecord>(key), [.. days.Select(day => day![key])], weights, sessions)
           select (key, (Estimate?)new Estimate(mean.Value, mean)),
    ]);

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
