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
        const string Saving = "prevents a change of one charger that would lower the total cost.";
        Markup binds = binding.Length > 0
            ? Html($"<h3>Binding limits</h3><p>Each {Saving}</p>{Bullets(binding)}")
            : Paragraphs(year.Margins is null ? [] : [$"No limit is binding: none {Saving}"]);
        return $"""
            {Bullets(InForce(view.Scenario))}
            {(year.Feasible ? Html($"<p>{year.Verdict}</p>")
                : Html($"<h3>Broken limits</h3>{Bullets(Findings.BrokenLimits(year))}"))}
            {binds}{Unservable(view)}
            """;
    }

    public static Markup Simulation(PlanView view)
    {
        Result year = view.Year;
        if (year.Verification is not { Replay: var simulated } check)
        {
            return Paragraphs([year.Engine == Engine.Events
                ? $"The figures in this report come from a simulation of {Wording.Count(year.Days ?? 0, "day")}."
                : "This plan has not been simulated. Its figures come only from the fluid model."]);
        }

        FigureRow[] measures = [FigureRow.Costs(view.Scenario.Currency, year)[^1], .. FigureRow.Service(view.Scenario)];
        (bool good, string verdict, string[] reasons) = Findings.OfSimulation(check);
        return $"""
            {Paragraphs([verdict], good ? "" : "caution")}{Bullets(reasons)}
            {Table(["Figure", "Fluid model", "Simulation", "Interval"],
                measures.Select(m => new[] { m.Label, m.Shown(year), m.Shown(simulated), m.Margin(simulated) }))}
            {Caption($"The simulation follows single vehicles over {Wording.Count(simulated.Days ?? 0, "day")}, "
                + $"with seed {simulated.Seed}. {Findings.IntervalKey}")}
            """;
    }

    private static IEnumerable<string> InForce(Scenario scenario)
    {
        static IEnumerable<string?> Service(string when, double? turnedAway, WaitLimit? wait) =>
        [
            turnedAway is double share ? $"{when}At most {NumberText.Share(share)} are turned away, at any site and time." : null,
            wait is null ? null : $"{when}At each site, {Wording.Standard(wait)}.",
        ];
        Limits limits = scenario.Limits;
        string?[] all =
        [
            limits.Budget is double budget ? $"The budget is {NumberText.Price(budget, scenario.Currency)}." : null,
            .. Service("", limits.TurnedAway, limits.Wait),
            .. scenario.Days.SelectMany(day => Service($"{day.Id}: ", day.Limits.TurnedAway, day.Limits.Wait)),
            limits.Spacing?.MaxGapKm is double km ? $"Open sites are at most {NumberText.AsGiven(km)} km apart." : null,
            limits.Spacing?.MinKw is double kw ? $"An open site gives at least {NumberText.AsGiven(kw)} kW." : null,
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
            ("Gap, km", gap => gap.Unconnected ? "" : NumberText.Fixed(gap.GapKm, 1)),
            ("Trips a day", gap => NumberText.Daily(gap.Trips)));
        Markup more = gaps.Count > MostGaps
            ? Caption($"These are the largest; result.json lists {NumberText.Fixed(gaps.Count - MostGaps, 0)} more.")
            : Nothing;
        return $"""
            <h3>Unservable trips</h3>
            <p>{Findings.Unservable(gaps)}</p>
            {table}{more}
            """;
    }
}
