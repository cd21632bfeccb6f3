using Layby.Formatting;
using Layby.Reports.Content;
using Layby.Reports.Elements;

namespace Layby.Reports.Charts;

/// <summary>Mean waits by site and hour. It is a table, so that its figures can be read without its colours.</summary>
internal static class HeatMap
{
    private const double LeastArrivals = 0.005;

    public static Markup Draw(IEnumerable<SiteView> sites) => $"""
        <div class='scroll'><table class='heat'><thead><tr><th scope='col' class='word'>Hour of arrival</th>
        {Enumerable.Range(0, 24).Select(hour => Html($"<th scope='col'>{hour}</th>"))}<th scope='col'>Day</th></tr></thead>
        <tbody>{sites.Select(Row)}</tbody></table></div>
        """;

    private static Markup Row(SiteView site) => $"""
        <tr><th scope='row'>{site.Name}</th>
        {site.Result.HourlyWaitMin.Zip(site.Result.HourlyArrivals, Cell)}
        {Cell(site.Result.MeanWaitMin, site.Result.Sessions)}</tr>
        """;

    private static Markup Cell(double minutes, double arrivals) => arrivals < LeastArrivals
        ? Html($"<td></td>")
        : Html($"<td class='{ChartScales.WaitShade(minutes)}'>{Shown(minutes)}</td>");

    private static string Shown(double minutes) =>
        minutes < 0.05 ? "0" : NumberText.Fixed(minutes, ChartScales.WaitDecimals(minutes));
}
