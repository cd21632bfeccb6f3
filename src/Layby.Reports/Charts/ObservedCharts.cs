using Layby.Formatting;
using Layby.Reports.Elements;

namespace Layby.Reports.Charts;

/// <summary>Observed sessions beside modelled ones.</summary>
internal static class ObservedCharts
{
    private const double Left = 56, Side = 300, Top = 12;

    /// <summary>A point for each site. Those on the diagonal are right.</summary>
    public static Markup Scatter(string title, (string Name, double Observed, double Modelled)[] sites, double most)
    {
        double step = ChartScales.RoundUp(Math.Max(1, most) / 5), top = step * Math.Ceiling(Math.Max(1, most) / step);
        double X(double sessions) => Left + (Side * sessions / top);
        double Y(double sessions) => Top + Side - (Side * sessions / top);
        Markup Tick(double sessions) => $"""
            <path class='rule' d='M{Left} {Y(sessions)}h{Side}M{X(sessions)} {Top}v{Side}'/>
            <text class='end' x='{Left - 5}' y='{Y(sessions) + 4}'>{NumberText.AsGiven(sessions)}</text>
            <text x='{X(sessions)}' y='{Top + Side + 16}'>{NumberText.AsGiven(sessions)}</text>
            """;
        Markup Point((string Name, double Observed, double Modelled) site) => $"""
            <circle class='added' cx='{X(site.Observed)}' cy='{Y(site.Modelled)}' r='4'>
            <title>{site.Name}: {NumberText.Daily(site.Observed)} observed, {NumberText.Daily(site.Modelled)} modelled</title></circle>
            """;
        return $"""
            <figure><figcaption><b>{title}</b></figcaption>
            <svg role='img' aria-label='{title}: modelled against observed sessions' viewBox='0 0 376 352'>
            {Enumerable.Range(0, (int)Math.Round(top / step) + 1).Select(i => Tick(i * step))}
            <path class='cap' d='M{X(0)} {Y(0)}L{X(top)} {Y(top)}'/>{sites.Select(Point)}
            <text x='{X(top / 2)}' y='{Top + Side + 35}'>Observed sessions a day</text>
            <text transform='translate(14 {Y(top / 2)}) rotate(-90)'>Modelled sessions a day</text></svg></figure>
            """;
    }

    /// <summary>The observed sessions in each hour as bars, and the modelled ones as a line.</summary>
    public static Markup Hours(string title, double[] observed, double[] modelled) =>
        new HourChart(ChartScales.Shorten(title, 170), "kept", Math.Max(observed.Max(), modelled.Max()))
            .Draw(observed, line: modelled);
}
