using Layby.Formatting;
using Layby.Reports.Elements;

namespace Layby.Reports.Charts;

/// <summary>One figure through the 24 hours of a day.</summary>
/// <param name="Title">What it is, with its unit.</param>
/// <param name="Style">Its colour's class.</param>
/// <param name="Most">What the axis must reach, so that sites can share a scale.</param>
internal sealed record HourChart(string Title, string Style, double Most)
{
    private const double Left = 38, HourWidth = 8.5, Top = 22, Bottom = 84;

    public Markup Draw(IReadOnlyList<double> hourly, double? cap = null, IReadOnlyList<double>? line = null)
    {
        double most = Math.Max(1, Math.Max(Most, cap ?? 0)), step = Math.Max(1, ChartScales.RoundUp(most / 8));
        double top = step * Math.Ceiling(most / step);
        double Y(double value) => Bottom - ((Bottom - Top) * value / top);
        double peak = hourly.Max();
        Markup limit = cap is not double kw ? Nothing : Html(
            $"""
            <path class='cap' d='M{Left} {Y(kw)}h{24 * HourWidth}'/>
            <text class='start name' x='{Left + 3}' y='{Y(kw) + (kw > top / 2 ? 11 : -3)}'>limit {NumberText.Fixed(kw, 0)}</text>
            """);
        Markup beside = line is null ? Nothing : Html(
            $"<path class='line' d='M{line.Select((value, hour) => Html($"{Left + ((hour + 0.5) * HourWidth)} {Y(value)} "))}'/>");
        return $"""
            <svg class='hours' role='img' aria-label='{Title}: at most {NumberText.Daily(peak)}' viewBox='0 0 256 102'>
            <text class='start' x='{Left}' y='12'>{Title} · up to {NumberText.Daily(peak)}</text>
            <path class='rule' d='M{Left} {Top}h{24 * HourWidth}M{Left} {Bottom}h{24 * HourWidth}'/>
            <path class='{Style}' d='M{Left} {Bottom}{hourly.Select(value => Html($"V{Y(value)}h{HourWidth}"))}V{Bottom}z'/>{limit}{beside}
            <text class='end' x='{Left - 4}' y='{Top + 4}'>{NumberText.AsGiven(top)}</text>
            <text class='end' x='{Left - 4}' y='{Bottom + 2}'>0</text>
            {Enumerable.Range(0, 5).Select(i =>
                Html($"<text x='{Left + (6 * i * HourWidth)}' y='98'>{6 * i}{(i == 4 ? " h" : "")}</text>"))}</svg>
            """;
    }
}
