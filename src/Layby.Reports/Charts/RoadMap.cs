using System.Drawing;
using System.Numerics;
using Layby.Formatting;
using Layby.Reports.Content;
using Layby.Reports.Elements;

namespace Layby.Reports.Charts;

/// <summary>The road by its coordinates, with a disc at each site: its area the chargers, its colour the wait.</summary>
internal static class RoadMap
{
    private const float Width = 1000, Tallest = 860, Edge = 60, KmPerDegree = 111.2f;
    private const int MostToSeparate = 300;

    /// <summary>Null unless every site can be placed.</summary>
    public static Markup? Draw(Road road, SiteView[] sites)
    {
        Geography ground = new(road);
        Vector2[] places = [.. sites.Select(site => ground.Place(site.Site)).OfType<Vector2>()];
        if (places.Length < sites.Length || sites.Length == 0)
        {
            return null;
        }

        Vector2[] all = [.. places, .. ground.Roads.SelectMany(link => new[] { link.From, link.To })];
        (Vector2 low, Vector2 high) = (all.Aggregate(Vector2.Min), all.Aggregate(Vector2.Max));
        Vector2 middle = (low + high) / 2, stretch = new(MathF.Cos(middle.Y * MathF.PI / 180), -1);
        Vector2 size = Vector2.Max(Vector2.Abs((high - low) * stretch), new Vector2(0.01f));
        float perDegree = Math.Min((Width - (2 * Edge)) / size.X, (Tallest - (2 * Edge)) / size.Y);
        float height = (size.Y * perDegree) + (2 * Edge);
        Vector2 Pixel(Vector2 place) => ((place - middle) * stretch * perDegree) + new Vector2(Width / 2, height / 2);

        int most = Math.Max(1, sites.Max(site => site.Units));
        Disc[] discs =
        [
            .. sites.Select((site, i) => new Disc(
                site, Pixel(places[i]), site.IsOpen ? Math.Max(9, 20 * MathF.Sqrt((float)site.Units / most)) : 3))
                .OrderByDescending(disc => disc.Radius),
        ];
        Separate(discs);
        double barKm = ChartScales.RoundUp(80 * KmPerDegree / perDegree);
        IEnumerable<Markup> roads = ground.Roads.Select(link => (From: Pixel(link.From), To: Pixel(link.To)))
            .Select(link => Html($"M{link.From.X} {link.From.Y}L{link.To.X} {link.To.Y}"));
        return $"""
            <figure>{HtmlParts.Legend([.. ChartScales.WaitKeys(), ("post", "No chargers")])}
            <svg class='map' role='img' aria-label='Map of the road, with the chargers at each site' viewBox='0 0 {Width} {height}'>
            <path class='link' d='{roads}'/>
            {discs.Select(disc => Html($"<path class='leader' d='M{disc.Home.X} {disc.Home.Y}L{disc.At.X} {disc.At.Y}'/>"))}
            {discs.Select(Mark)}{Names(discs)}
            <path class='leader' d='M20 {height - 22}v6h{barKm * perDegree / KmPerDegree}v-6'/>
            <text class='start' x='26' y='{height - 24}'>{NumberText.AsGiven(barKm)} km</text>
            <text x='{Width - 30}' y='26'>↑ N</text></svg>
            {HtmlParts.Caption("The number in a circle is the site's fixed chargers, with mobile units after a +. "
                + "The colour shows the mean wait. Roads are drawn straight.")}</figure>
            """;
    }

    private static Markup Mark(Disc disc) => $"""
        <g class='site {(disc.Site.IsOpen ? ChartScales.WaitShade(disc.Site.Result.MeanWaitMin) : "post")}'>
        <title>{disc.Site.Description}</title>
        <circle cx='{disc.At.X}' cy='{disc.At.Y}' r='{disc.Radius}'/>
        <text x='{disc.At.X}' y='{disc.At.Y + 4}'>{(disc.Site.IsOpen ? disc.Site.Count : "")}</text></g>
        """;

    /// <summary>Sites that face each other across the road would otherwise hide one another.</summary>
    private static void Separate(Disc[] discs)
    {
        bool moved = discs.Length <= MostToSeparate;
        for (int round = 0; moved && round < 20; round++)
        {
            moved = false;
            for (int i = 0; i < discs.Length; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    Vector2 apart = discs[i].At - discs[j].At;
                    if (discs[i].Radius + discs[j].Radius + 1 - apart.Length() is > 0.5f and float overlap)
                    {
                        Vector2 push = (apart == Vector2.Zero ? Vector2.UnitX : Vector2.Normalize(apart)) * overlap / 2;
                        (discs[i].At, discs[j].At, moved) = (discs[i].At + push, discs[j].At - push, true);
                    }
                }
            }
        }
    }

    /// <summary>The largest sites are named first, each on its least crowded side, or not at all.</summary>
    private static IEnumerable<Markup> Names(Disc[] discs)
    {
        List<RectangleF> taken = [.. discs.Select(disc =>
            new RectangleF(disc.At.X - disc.Radius, disc.At.Y - disc.Radius, 2 * disc.Radius, 2 * disc.Radius))];
        foreach (Disc disc in discs.Where(disc => disc.Site.IsOpen || discs.Length <= 20).Take(MostToSeparate))
        {
            string name = ChartScales.Shorten(disc.Site.Name, 150);
            (float width, float clear) = ((float)ChartScales.TextWidth(name), disc.Radius + 3);
            Vector2[] corners = [new(clear, -7), new(-clear - width, -7), new(-width / 2, -clear - 14), new(-width / 2, clear)];
            RectangleF box = corners.Select(corner => new RectangleF(disc.At.X + corner.X, disc.At.Y + corner.Y, width, 14))
                .Where(box => box.Left >= 0 && box.Right <= Width && !taken.Exists(box.IntersectsWith))
                .OrderBy(box => taken.Count(RectangleF.Inflate(box, 10, 4).IntersectsWith)).FirstOrDefault();
            if (!box.IsEmpty)
            {
                taken.Add(box);

                // Anchored at the disc's side, since the text's width is only a guess.
                (string anchor, float x) =
                    box.Left > disc.At.X ? ("start", box.Left) : box.Right < disc.At.X ? ("end", box.Right) : ("", disc.At.X);
                yield return $"<text class='name {anchor}' x='{x}' y='{box.Y + 11}'>{name}</text>";
            }
        }
    }

    private sealed class Disc(SiteView site, Vector2 home, float radius)
    {
        public SiteView Site => site;

        public Vector2 Home { get; } = home;

        public float Radius => radius;

        public Vector2 At { get; set; } = home;
    }
}
