using Layby.Formatting;
using Layby.Reports.Content;
using Layby.Reports.Elements;

namespace Layby.Reports.Charts;

/// <summary>A corridor as a straight line, with a bar of chargers at each site. A long one runs over several strips.</summary>
internal static class StripDiagram
{
    private const double Width = 1000, Edge = 24, TallestBar = 64, Leader = 26, HalfRoad = 11, Labels = 52;
    private const int MostOnASide = 10;

    public static Markup Draw(Road road, SiteView[] sites)
    {
        Interchange[] posts = [.. road.Interchanges.OrderBy(post => post.Km)];
        Stop[] stops = [.. sites.Select(site => new Stop(site, Km(site.Site, posts))).OrderBy(stop => stop.Km)];
        List<Stop[]> strips = Divide(stops);
        double unitHeight = Math.Min(12, TallestBar / Math.Max(1, sites.Select(site => site.Units).DefaultIfEmpty().Max()));
        double Border(int i) =>
            i == 0 ? posts[0].Km : i == strips.Count ? posts[^1].Km : (strips[i - 1][^1].Km + strips[i][0].Km) / 2;
        (string, string)[] keys =
        [
            .. sites.Any(site => site.Kept > 0) ? [("kept", "Existing chargers")] : Array.Empty<(string, string)>(),
            ("added", "New fixed chargers"),
            .. sites.Any(site => site.Mobile > 0) ? [("mobile", "Mobile units (after the +)")] : Array.Empty<(string, string)>(),
            ("post", "Interchange"),
        ];
        return $"""
            {HtmlParts.Legend(keys)}{strips.Select((strip, i) => Strip(strip, posts, Border(i), Border(i + 1), unitHeight))}
            {HtmlParts.Caption("Sites above the road serve traffic towards higher km posts (→) or both ways (↔). "
                + "Sites below it serve traffic towards lower km posts (←).")}
            """;
    }

    private static double Km(Site site, Interchange[] posts) =>
        site.Node is { } node ? posts.First(post => post.Id == node).Km : site.Km ?? posts[0].Km;

    /// <summary>Strips about equally full, none with more sites on a side than have room for their names.</summary>
    private static List<Stop[]> Divide(Stop[] stops)
    {
        for (int count = 1; stops.Length > 0; count++)
        {
            List<Stop[]> strips = [.. stops.Chunk((stops.Length + count - 1) / count)];
            if (strips.All(strip => strip.CountBy(stop => stop.IsBelow).All(side => side.Value <= MostOnASide)))
            {
                return strips;
            }
        }

        return [[]];
    }

    private static Markup Strip(Stop[] stops, Interchange[] posts, double fromKm, double toKm, double unitHeight)
    {
        double lengthKm = Math.Max(toKm - fromKm, 0.001), stepKm = ChartScales.RoundUp(lengthKm / 10);
        double X(double km) => Edge + ((Width - (2 * Edge)) * (km - fromKm) / lengthKm);
        double Room(bool below) => HalfRoad + stops.Where(stop => stop.IsBelow == below)
            .Select(stop => Leader + Labels + (unitHeight * stop.Site.Units)).DefaultIfEmpty(8).Max();
        Interchange[] here = [.. posts.Where(post => post.Km >= fromKm && post.Km <= toKm)];
        string span = $"km {NumberText.Fixed(fromKm, 0)} to {NumberText.Fixed(toKm, 0)}"
            + (here.Length > 1 ? $": {here[0].Name ?? here[0].Id} to {here[^1].Name ?? here[^1].Id}" : "");
        IEnumerable<Markup> ticks = Enumerable.Range(0, 12).Select(i => (Math.Ceiling(fromKm / stepKm) + i) * stepKm)
            .Where(km => km <= toKm)
            .Select(km => Html($"<text class='km' x='{X(km)}' y='4'>{NumberText.AsGiven(km)} km</text>"));
        IEnumerable<Markup> marks = here.Select(post => Html(
            $"""
            <circle class='post' cx='{X(post.Km)}' cy='{HalfRoad}' r='3.5'>
            <title>{post.Name ?? post.Id}, km {NumberText.AsGiven(post.Km)}</title></circle>
            """));
        IEnumerable<Markup> Side(IEnumerable<Stop> side)
        {
            double slot = Math.Min(
                Math.Clamp(side.Max(stop => ChartScales.TextWidth(stop.Site.Name)) + 14, 70, 130), Width / side.Count());
            double[] at = ChartScales.Spread(side.Select(stop => X(stop.Km)), slot, slot / 2, Width - (slot / 2));
            return side.Select((stop, i) => Bar(stop, X(stop.Km), at[i], slot, unitHeight));
        }

        return $"""
            <figure><figcaption>{span}</figcaption>
            <svg class='strip' role='img' aria-label='Chargers at each site, {span}'
                viewBox='0 {-Room(false)} {Width} {Room(false) + Room(true)}'>
            <rect class='road' y='{-HalfRoad}' width='{Width}' height='{2 * HalfRoad}' rx='4'/>{ticks}{marks}
            {stops.GroupBy(stop => stop.IsBelow).SelectMany(Side)}</svg></figure>
            """;
    }

    private static Markup Bar(Stop stop, double roadX, double x, double slot, double unitHeight)
    {
        SiteView site = stop.Site;
        int away = stop.IsBelow ? 1 : -1;
        double foot = away * (HalfRoad + Leader), tip = foot + (away * unitHeight * site.Units);
        Markup Block(string style, int under, int count) => count == 0 ? Nothing : Html(
            $"""
            <rect class='{style}' x='{x - 13}' y='{foot + (unitHeight * (stop.IsBelow ? under : -under - count))}'
                width='26' height='{unitHeight * count}'/>
            """);
        string arrow = site.Site.Direction switch { Direction.Both => "↔", Direction.Increasing => "→", _ => "←" };
        string[] lines = ChartScales.Wrap(site.Name, slot - 6);
        double firstLine = stop.IsBelow ? tip + 32 : tip - 9 - (14 * lines.Length);
        return $"""
            <g class='site {(site.IsOpen ? "" : "shut")}'><title>{site.Description}; km {NumberText.AsGiven(stop.Km)}</title>
            <path class='leader' d='M{roadX} {away * HalfRoad}v{away * 6}L{x} {foot - (away * 5)}V{foot}m-17 0h34'/>
            {Block("kept", 0, site.Kept)}{Block("added", site.Kept, site.Added)}{Block("mobile", site.Plan.Fixed, site.Mobile)}
            <text class='count' x='{x}' y='{tip + (stop.IsBelow ? 16 : -5)}'>{site.Count} <tspan>{arrow}</tspan></text>
            {lines.Select((line, i) => Html($"<text x='{x}' y='{firstLine + (14 * i)}'>{line}</text>"))}</g>
            """;
    }

    private sealed record Stop(SiteView Site, double Km)
    {
        public bool IsBelow => Site.Site.Direction == Direction.Decreasing;
    }
}
