using Layby.Formatting;
using Layby.Reports.Content;
using Layby.Reports.Elements;
using static Layby.Reports.Elements.HtmlParts;

namespace Layby.Reports.Pages;

/// <summary>What holds the plan back, and how far its figures can be trusted.</summary>
internal static class CheckPanels
{
    private const int MostGaps = 20;

    public static Markup Limits(PlanView view)
    {
        Result year = view.Year;
        string[] binding =
        [
            .. view.Scenario.Sites.Zip(year.Margins ?? [])
                .SelectMany(site => site.Second.Binding.Select(limit => (Limit: limit, Site: Wording.Name(site.First))))
                .GroupBy(pair => pair.Limit, pair => pair.Site).Select(sites => $"{sites.Key}: at {Wording.List(sites)}."),
        ];
        Markup binds = binding.Length > 0
            ? Html($"<h3>Limits that bind</h3><p>Each rules out a step of one charger that would have cost less.</p>{Bullets(binding)}")
            : Paragraphs(year.Margins is null ? [] :
                ["No limit binds: none rules out a step of one charger that would have cost less."]);
        return $"""
            {Bullets(InForce(view.Scenario))}
            {(year.Feasible ? Html($"<p>{year.Verdict}</p>")
                : Html($"<h3>Limits broken</h3>{Bullets(Findings.BrokenLimits(year))}"))}
            {binds}{Unservable(view)}
            """;
    }

    public static Markup Replay(PlanView view)
    {
        Result year = view.Year;
        if (year.Verification is not { Replay: var replay } check)
        {
            return Paragraphs([year.Engine == Engine.Events
                ? $"The figures here are themselves simulated vehicle by vehicle, over {Wording.Count(year.Days ?? 0, "day")}."
                : "This plan has not been replayed vehicle by vehicle: its figures are the fluid model's alone."]);
        }

        FigureRow[] measures = [FigureRow.Costs(view.Scenario.Currency, year)[^1], .. FigureRow.Service(view.Scenario)];
        (bool good, string verdict, string[] reasons) = Findings.OfReplay(check);
        return $"""
            {Paragraphs([verdict], good ? "" : "caution")}{Bullets(reasons)}
            {Table(["Figure", "Fluid model", "Replay", "Margin"],
                measures.Select(m => new[] { m.Label, m.Shown(year), m.Shown(replay), m.Margin(replay) }))}
            {Caption($"The replay simulates single vehicles over {Wording.Count(replay.Days ?? 0, "day")}, "
                + $"with seed {replay.Seed}. Margins are 95 % confidence intervals.")}
            """;
    }

    private static IEnumerable<string> InForce(Scenario scenario)
    {
        static IEnumerable<string?> Service(string when, double? turnedAway, WaitLimit? wait) =>
        [
            turnedAway is double share ? $"{when}At most {Figures.Share(share)} are turned away, at any site and time." : null,
            wait is null ? null : $"{when}At each site, {Wording.Standard(wait)}.",
        ];
        Limits limits = scenario.Limits;
        string?[] all =
        [
            limits.Budget is double budget ? $"The budget is {Figures.Price(budget, scenario.Currency)}." : null,
            .. Service("", limits.TurnedAway, limits.Wait),
            .. scenario.Days.SelectMany(day => Service($"{day.Id}: ", day.Limits.TurnedAway, day.Limits.Wait)),
            limits.Spacing?.MaxGapKm is double km ? $"Open sites are at most {Figures.AsGiven(km)} km apart." : null,
            limits.Spacing?.MinKw is double kw ? $"An open site gives at least {Figures.AsGiven(kw)} kW." : null,
            limits.Spacing?.MinChargers is int least ? $"An open site has at least {Wording.Count(least, "charger")}." : null,
        ];
        return all.OfType<string>();
    }

    private static Markup Unservable(PlanView view)
    {
        IReadOnlyList<UnservableTrips> gaps = view.Shown.WorstUnservable;
        if (gaps.Count == 0)
        {
            return $"<p>No trip is unservable: each could be made with every site open.</p>";
        }

        Road road = view.Scenario.Road;
        ILookup<string, string?> names = view.Scenario.Sites.Select(site => (site.Id, site.Name))
            .Concat(road.Interchanges.Select(post => (post.Id, post.Name)))
            .Concat(road.Nodes.Select(node => (node.Id, node.Name)))
            .Where(place => !string.IsNullOrWhiteSpace(place.Name)).ToLookup(place => place.Id, place => place.Name);

        // A site and a node may share an id, and then the id says more than a guess would.
        string Name(string id) => names[id].Distinct().ToArray() is [{ } name] ? name : id;
        Markup table = Table(
            gaps.Take(MostGaps).ToArray(),
            words: 4,
            ("Trip", gap => $"{Name(gap.Origin)} to {Name(gap.Destination)}"),
            ("Vehicle", gap => view.Scenario.Vehicles.Count > 1 ? gap.Vehicle : ""),
            ("Worst day type", gap => gap.DayType ?? ""),
            ("Gap", gap => gap.Unconnected ? "no road joins them" : $"{Name(gap.GapFrom)} to {Name(gap.GapTo)}"),
            ("Gap, km", gap => gap.Unconnected ? "" : Figures.Fixed(gap.GapKm, 1)),
            ("Trips a day", gap => Figures.Daily(gap.Trips)));
        return $"""
            <h3>Unservable trips</h3>
            <p>{Findings.Unservable(gaps)}</p>
            {table}{(gaps.Count > MostGaps ? Caption($"These are the largest; result.json lists {Figures.Fixed(gaps.Count - MostGaps, 0)} more.")
                : Nothing)}
            """;
    }
}
