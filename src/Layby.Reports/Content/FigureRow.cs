using System.Globalization;
using Layby.Formatting;

namespace Layby.Reports.Content;

/// <summary>One row of the tables of cost and service.</summary>
/// <param name="Label">What it is called.</param>
/// <param name="Field">Its name in the JSON, under which its interval is kept.</param>
/// <param name="Value">The figure.</param>
/// <param name="Decimals">How many are shown.</param>
internal sealed record FigureRow(string Label, string Field, Func<Result, double> Value, int Decimals)
{
    public bool Strong { get; init; }

    private double Scale => Field.EndsWith("share", StringComparison.Ordinal) ? 100 : 1;

    /// <summary>The terms, and last their total.</summary>
    public static FigureRow[] Costs(string currency, Result result)
    {
        int money = Figures.MoneyDecimals(result.CostPerDay.Total / 10);
        return
        [
            new("Capital", "cost_per_day.capital", r => r.CostPerDay.Capital, money),
            new("Operation", "cost_per_day.operation", r => r.CostPerDay.Operation, money),
            new("Range anxiety", "cost_per_day.anxiety", r => r.CostPerDay.Anxiety, money),
            new("Drivers' time", "cost_per_day.time", r => r.CostPerDay.Time, money),
            new("Failed or turned away", "cost_per_day.failure", r => r.CostPerDay.Failure, money),
            new(In("Total cost a day", currency), "cost_per_day.total", r => r.CostPerDay.Total, money) { Strong = true },
        ];
    }

    public static FigureRow[] Service(Scenario scenario) =>
    [
        new("Mean wait, min", "mean_wait_min", r => r.MeanWaitMin, 2) { Strong = true },
        new("95 % wait within, min", "p95_wait_min", r => r.P95WaitMin, 1),
        new("Waiting over 15 min, %", "over_15_min_share", r => r.Over15MinShare, 1),
        .. scenario.Limits.Wait is { Minutes: not 15 } wait
            ? [new($"Waiting over {Figures.AsGiven(wait.Minutes)} min, %", "over_limit_share", r => r.OverLimitShare ?? 0, 1)]
            : Array.Empty<FigureRow>(),
        new("Turned away a day", "turned_away", r => r.TurnedAway, 1),
        new("Failed trips a day", "trips.failed", r => r.Trips.Failed, 1),
    ];

    public static FigureRow Investment(string currency, Result result) =>
        new(In("Investment", currency), "investment", r => r.Investment, Figures.MoneyDecimals(result.Investment));

    public string Shown(Result result) => Figures.Fixed(Scale * Value(result), Decimals);

    public string Change(Result result, Result baseline) =>
        Figures.Change(Scale * Value(result), Scale * Value(baseline), Decimals);

    /// <summary>The change in the figure's own unit, which says more than a multiple of next to nothing.</summary>
    public string Difference(Result result, Result baseline) =>
        Shown(result) == Shown(baseline) ? "" : Figures.Signed(Rounded(result) - Rounded(baseline), Decimals);

    public string Margin(Result result) =>
        result.Intervals?.GetValueOrDefault(Field) is { } interval
            ? Figures.Margin(Value(result), interval, Decimals, Scale) : "";

    private double Rounded(Result result) => double.Parse(Shown(result), CultureInfo.InvariantCulture);

    private static string In(string label, string currency) => currency.Length > 0 ? $"{label}, {currency}" : label;
}
