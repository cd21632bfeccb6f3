using Layby.Reports.Charts;
using Layby.Reports.Elements;

namespace Layby.Studies.Output;

/// <summary>One point of a chart. It is hollow where its plan breaks a limit, and faint where it is off the line.</summary>
internal sealed record ChartPoint(double X, double Y, string Tip, bool Feasible, bool OnLine = true)
{
    public string Label { get; init; } = "";
}

/// <summary>Points against two labelled axes, in up to six series.</summary>
internal sealed record XyChart(string XTitle, string YTitle, bool Joined, bool FromZero, double Width = 500)
{
    public const int MostSeries = 6;

    private const double Left = 62, Top = 30, Bottom = 280, Height = 324;

    public static Markup Legend(IEnumerable<string> names, bool anyHollow) => HtmlParts.Legend(
    [
        .. names.Select((name, i) => ($"s{i}", name)).Where(key => key.name.Length > 0),
        .. anyHollow ? [("post", "Hollow: breaks a limit")] : Array.Empty<(string, string)>(),
    ]);

    public Markup Draw(IReadOnlyList<ChartPoint[]> series)
    {
        ChartPoint[] all = [.. series.SelectMany(dots => dots)];
        double right = Width - 24;
        AxisScale x = new([.. all.Select(dot => dot.X)], Left, right);
        AxisScale y = new([.. all.Select(dot => dot.Y), FromZero ? 0 : all[0].Y], Bottom, Top);
        Markup Line(ChartPoint[] dots) => Joined
            ? Html($"<polyline points='{dots.Where(dot => dot.OnLine).Select(dot => Html($"{x[dot.X]},{y[dot.Y]} "))}'/>")
            : Nothing;
        Markup Mark(ChartPoint dot) => $"""
            <circle class='{(dot.Feasible ? "" : "hollow")} {(dot.OnLine ? "" : "faint")}' cx='{x[dot.X]}' cy='{y[dot.Y]}' r='4.5'>
            <title>{dot.Tip}</title></circle>
            """;
        Markup Label(ChartPoint dot) => $"""
            <text class='name {(x[dot.X] > right - 70 ? "end" : x[dot.X] < Left + 50 ? "start" : "")}' x='{x[dot.X]}' y='{y[dot.Y] - 9}'
            >{ChartScales.Shorten(dot.Label, 130)}</text>
            """;
        return $"""
            <svg class='xy' role='img' aria-label='{YTitle} against {XTitle}' viewBox='0 0 {Width} {Height}'>
            <text class='start title' x='0' y='12'>{y.Title(YTitle)}</text>
            <text class='title' x='{(Left + right) / 2}' y='{Height - 6}'>{x.Title(XTitle)}</text>
            {y.Ticks.Select(tick => Html($"""
                <path class='rule' d='M{Left} {tick.Pixel}H{right}'/><text class='end' x='{Left - 9}' y='{tick.Pixel + 4}'>{tick.Label}</text>
                """))}
            {x.Ticks.Select(tick => Html($"""
                <path class='leader' d='M{tick.Pixel} {Bottom}v5'/><text x='{tick.Pixel}' y='{Bottom + 19}'>{tick.Label}</text>
                """))}
            {series.Select((dots, i) => Html($"<g class='s{i}'>{Line(dots)}{dots.OrderBy(dot => dot.Feasible).Select(Mark)}</g>"))}
            {all.Where(dot => dot.Label.Length > 0).Select(Label)}</svg>
            """;
    }
}
