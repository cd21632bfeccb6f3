using Layby.Domain.Results;
using Layby.Fluid.Queues;

namespace Layby.Evaluation.Results;

/// <summary>Combines a figure's values on day types, or at sites, as its <see cref="DayAverage"/> says.</summary>
internal static class FigureAverage
{
    /// <summary>A figure that only some have counts as 0 for the others, unless it is a mean over drivers.</summary>
    public static double? Of(ResultFigure figure, double?[] values, double[] weights, double[] sessions)
    {
        double Sum(Func<int, double> value) => weights.Select((weight, i) => weight * value(i)).Sum();
        return values is [null, ..] && values.All(value => value is null) ? null : figure.Declared.Average switch
        {
            DayAverage.ByDays => Sum(i => values[i] ?? 0),
            DayAverage.BySessions =>
                values.Contains(null) ? null : Per(Sum(i => sessions[i] * values[i]!.Value), Sum(i => sessions[i])),
            DayAverage.Highest => values.Max(),
            DayAverage.None => values[0],
            _ => throw new ArgumentException($"{figure.Key} cannot be found from its values alone.", nameof(figure)),
        };
    }

    /// <summary>Day types are simulated apart, so their errors add in squares.</summary>
    public static Interval Of(ResultFigure figure, Interval[] days, double[] weights, double[] sessions)
    {
        if (figure.Declared.Average == DayAverage.Highest)
        {
            return days.MaxBy(day => day.Value)! with { High = days.Max(day => day.High) };
        }

        double all = weights.Zip(sessions, (weight, own) => weight * own).Sum();
        double Weight(int day) =>
            weights[day] * (figure.Declared.Average == DayAverage.BySessions ? Per(sessions[day], all) : 1);
        return new Interval(
            days.Select((day, i) => Weight(i) * day.Value).Sum(),
            Math.Sqrt(days.Select((day, i) => Math.Pow(Weight(i) * day.Margin, 2)).Sum()),
            most: figure.IsShare ? 1 : double.MaxValue,
            least: days.Any(day => day.Low < 0) ? double.MinValue : 0);
    }

    /// <summary>A total for each car, or 0 where none came.</summary>
    public static double Per(double total, double cars) => cars > SiteTotals.NoCars ? total / cars : 0;
}
