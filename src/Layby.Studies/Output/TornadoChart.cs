using Layby.Reports.Charts;
using Layby.Reports.Elements;
using Layby.Studies.Definition;
using Layby.Studies.Results;

namespace Layby.Studies.Output;

/// <summary>A bar for each key, over the range through which it moves one figure.</summary>
internal static class TornadoChart
{
    private const double Width = 1000, Left = 330, Right = 880, Top = 22, RowHeight = 30;

    public static Markup Draw(string title, IReadOnlyList<KeyEffect> effects, string centreName, double centre)
    {
        double[] figures = [.. effects.SelectMany(effect => new[] { effect.Least.Figure, effect.Most.Figure }), centre];
        AxisScale x = new(figures, Left, Right);
        double bottom = Top + (RowHeight * effects.Count);
        static string At(object? value) => ChartScales.Shorten(value is null ? "unchanged" : SettingValues.Shown(value), 104);
        Markup Bar(KeyEffect effect, int row)
        {
            (double y, double from, double to) = (Top + (RowHeight * row) + 6, x[effect.Least.Figure], x[effect.Most.Figure]);
            Markup ends = effect.Swing <= 1e-9 * Math.Abs(centre)
                ? Html($"<text class='start name' x='{to + 8}' y='{y + 13}'>no effect</text>")
                : Html($"""
                    <text class='end name' x='{from - 6}' y='{y + 13}'>{At(effect.Least.Value)}</text>
                    <text class='start name' x='{to + 6}' y='{y + 13}'>{At(effect.Most.Value)}</text>
                    """);
            return $"""
                <text class='start title' x='0' y='{y + 13}'>{ChartScales.Shorten(effect.Key, 205)}</text>
                <rect class='added' x='{from}' y='{y}' width='{Math.Max(1.5, to - from)}' height='18'/>{ends}
                """;
        }

        return $"""
            <figure><svg class='xy strip' role='img' aria-label='The range of {title} for each key' viewBox='0 0 {Width} {bottom + 44}'>
            {x.Ticks.Select(tick => Html($"""
                <path class='rule' d='M{tick.Pixel} {Top}V{bottom}'/><text x='{tick.Pixel}' y='{bottom + 16}'>{tick.Label}</text>
                """))}
            {effects.Select(Bar)}
            <path class='cap' d='M{x[centre]} {Top - 4}V{bottom}'/><text x='{x[centre]}' y='12'>{centreName}</text>
            <text class='title' x='{(Left + Right) / 2}' y='{bottom + 36}'>{x.Title(title)}</text></svg></figure>
            """;
    }
}
