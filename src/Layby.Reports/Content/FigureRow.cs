using System.Globalization;
using Layby.Domain.Results;
using Layby.Formatting;

namespace Layby.Reports.Content;

/// <summary>One row of the tables of cost and service.</summary>
/// <param name="Figure">The figure.</param>
/// <param name="Label">What the row is called.</param>
/// <param name="Decimals">How many are shown.</param>
internal sealed record FigureRow(ResultFigure Figure, string Label, int Decimals)
{
    public bool Strong { get; init; }

    private double Scale => Figure.IsShare ? 100 : 1;

    /// <summary>The terms, and last their total.</summary>
    public static FigureRow[] Costs(string currency, Result result)
    {
        int money = NumberText.MoneyDecimals(result.CostPerDay.Total / 10);
        FigureRow[] rows = [.. ResultFigure.Costs.Select(term => new FigureRow(term, term.Declared.Label, money))];
        return [.. rows[..^1], rows[^1] with { Label = In($"{rows[^1].Label} a day", currency), Strong = true }];
    }

    public static FigureRow[] Service(Scenario scenario) =>
    [
        Of("mean_wait_min") with { Strong = true },
        Of("p95_wait_min"),
        Of("over_15_min_share"),
        .. scenario.Limits.Wait is { Minutes: not 15 } wait
            ? [Of("over_limit_share") with { Label = $"Waiting over {NumberText.AsGiven(wait.Minutes)} min, %" }]
            : Array.Empty<FigureRow>(),
        Of("turned_away"),
        Of("trips.failed"),
    ];

    public static FigureRow Investment(string currency, Result result) =>
        Of("investment", currency) with { Decimals = NumberText.MoneyDecimals(result.Investment) };

    public double Value(Result result) => Figure.In(result) ?? 0;

    public string Shown(Result result) => NumberText.Fixed(Scale * Value(result), Decimals);

    public string Change(Result result, Result baseline) =>
        NumberText.Change(Scale * Value(result), Scale * Value(baseline), Decimals);

    /// <summary>The change in the figure's own unit, which says more than a multiple of next to nothing.</summary>
    public string Difference(Result result, Result baseline) =>
        Shown(result) == Shown(baseline) ? "" : NumberText.Signed(Rounded(result) - Rounded(baseline), Decimals);

    public string Margin(Result result) =>
        result.Intervals?.GetValueOrDefault(Figure.Key) is { } interval
            ? NumberText.Margin(Value(result), interval, Decimals, Scale) : "";

    private double Rounded(Result result) => double.Parse(Shown(result), CultureInfo.InvariantCulture);

    private static FigureRow Of(string key, string currency = "")
    {
        ResultFigure figure = ResultFigure.Named<Result>(key);
        return new FigureRow(figure, In(figure.Declared.Label, figure.UnitIn(currency)), figure.Declared.Decimals);
    }

    private static string In(string label, string unit) => unit switch
    {
        "" => label,
        "a day" => $"{label} {unit}",
        _ => $"{label}, {unit}",
    };
}
