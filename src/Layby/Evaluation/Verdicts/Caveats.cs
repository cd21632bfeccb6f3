using Layby.Evaluation.LimitChecks;
using Layby.Evaluation.Results;
using Layby.Fluid.Drivers;
using Layby.Fluid.Equilibrium;
using Layby.Formatting;

namespace Layby.Evaluation.Verdicts;

/// <summary>Something that a reader must know before trusting a result.</summary>
/// <param name="Clause">For the verdict, if it belongs there.</param>
/// <param name="Warning">In full and with the way out, if it calls for a warning.</param>
internal sealed record Caveat(string? Clause, string? Warning);

/// <summary>Finds what meeting every limit does not rule out.</summary>
internal static class Caveats
{
    // Some trips fail under any plan. Fewer than both of these, a day and as a share, go unsaid.
    private const double LeastTrips = 0.05, LeastShare = 1e-3;

    private static readonly Caveat Approximate = new(
        "there was no time to evaluate it in full, so the figures are approximate",
        "The figures come from the search's approximate evaluation, with long time steps and perhaps a sample of the trips. "
        + "For a full evaluation, give the plan to layby evaluate.");

    public static IEnumerable<Caveat> Of(Result result, SolvedYear solved) =>
    [
        .. Failed(result), .. Closed(solved), .. Unservable(result.DayTypes ?? [result]),
        .. solved.IsRough ? [Approximate] : Unconverged(result), .. Proof(result.Search, solved.Year.Scenario),
        .. Chance(result, solved.Year), .. Disagreements(result), .. FluidWarnings.Of(result, solved), .. solved.Year.Warnings(),
    ];

    /// <summary>A rare day type or a design day is lost in the year's mean, so each day type is looked at.</summary>
    public static IEnumerable<Caveat> Unservable(IEnumerable<(string? DayType, double Trips, double EvTrips)> days)
    {
        (string? DayType, double Trips, double)[] affected =
            [.. days.Where(day => Counts(day.Trips, day.EvTrips)).OrderByDescending(day => day.Trips)];
        if (affected is [var (dayType, trips, _), ..])
        {
            string each = Wording.List(
                affected.Select(day => $"{NumberText.Daily(day.Trips)} EV trips a day{Wording.On(day.DayType)}"));
            yield return new Caveat(
                $"{NumberText.Daily(trips)} trips a day are unservable{Wording.On(dayType)}",
                $"{each} cannot be made even with every site open. They are left out of the costs and the limits.");
        }
    }

    private static bool Counts(double trips, double among) => trips >= LeastTrips || trips > LeastShare * among + 1e-9;

    private static IEnumerable<Caveat> Unservable(IEnumerable<Result> days) =>
        Unservable(days.Select(day => (day.DayType, day.Trips.Unservable, day.Trips.Ev)));

    private static IEnumerable<Caveat> Failed(Result result)
    {
        static Result? Worst(Result? year) => (year?.DayTypes ?? (year is null ? [] : [year]))
            .Where(day => Counts(day.Trips.Failed, day.Trips.NeedCharge)).MaxBy(day => day.Trips.Failed);

        if ((Worst(result) ?? Worst(result.Verification?.Replay)) is { Trips: var trips } day)
        {
            string seen = day.Engine == result.Engine ? "" : " in the simulation";
            (string failed, string all) = (NumberText.Daily(trips.Failed), NumberText.Daily(trips.NeedCharge));
            string many = failed == all ? $"all {all}" : $"{failed} of the {all}";
            yield return new Caveat($"{many} trips a day that need a charge fail{Wording.On(day.DayType)}{seen}", null);
        }
    }

    /// <summary>A closed site meets any standard that holds at open ones.</summary>
    private static IEnumerable<Caveat> Closed(SolvedYear solved)
    {
        foreach ((int index, Result result) in solved.FluidDays.Index().OrderByDescending(day => day.Item.Trips.Failed))
        {
            SolvedDay day = solved.Days[index];
            (Limits limits, TripCounts trips) = (day.Model.Scenario.Limits, result.Trips);
            string? standard = limits.Wait is not null ? "waiting standard"
                : limits.Spacing is { MinKw: not null } or { MinChargers: not null } ? "minimum size for a site" : null;
            if (standard is not null && Counts(trips.Failed, trips.NeedCharge)
                && Stranded(day) is var (stranded, closed) && Counts(stranded, trips.NeedCharge))
            {
                string sites = Spelling.List(closed.Select(site => day.Model.Scenario.Sites[site].Id));
                bool met = !result.Violations.Any(broken => broken.Limit == "wait");
                yield return new Caveat(
                    met ? $"the {standard} is met by leaving {sites} closed" : null,
                    $"With {sites} closed, {NumberText.Daily(stranded)} trips a day"
                    + $"{Wording.On(solved.Year.Days[index].Type?.Id)} "
                    + $"have nowhere to charge, and fail. The {standard} holds only at open sites, so it does not count them. "
                    + $"{(limits.TurnedAway is null ? "Set" : "Lower")} limits.turned_away to restrict the share that fail.");
                yield break;
            }
        }
    }

    /// <summary>The trips with no itinerary under a plan, and the closed sites on the way to their destinations.</summary>
    private static (double Trips, int[] ClosedSites) Stranded(SolvedDay day)
    {
        (OpenChoices choices, ChoiceTree[] trees) = (new(), day.Model.Trips.Trees);
        bool[] open = [.. Enumerable.Range(0, day.Plan.Sites).Select(site => day.Plan.Units(site) > 0)];
        List<(double Trips, ChoiceTree Tree)> stranded = [];
        foreach ((int index, ChoiceTree tree) in trees.Index())
        {
            choices.Reset(trees, [index], open);
            stranded.Add((choices.Stranded, tree));
        }

        double trips = stranded.Sum(tree => tree.Trips);
        double negligible = 0.01 * trips / trees.Length;
        IEnumerable<int> sites = stranded.Where(tree => tree.Trips > negligible).SelectMany(tree => tree.Tree.Sites);
        return (trips, [.. sites.Where(site => site < open.Length && !open[site]).Distinct().Order()]);
    }

    private static IEnumerable<Caveat> Unconverged(Result result)
    {
        if (!result.Equilibrium.Converged)
        {
            yield return new Caveat(
                "the equilibrium did not converge, so the figures are approximate",
                $"THE EQUILIBRIUM DID NOT CONVERGE ({Wording.Progress(result.Equilibrium)}). Costs and waits are approximate.");
        }

        if (result is { Search.Solver: not Solver.Proportional, Baseline.Equilibrium: { Converged: false } progress })
        {
            yield return new Caveat(
                null,
                $"The baseline's equilibrium did not converge ({Wording.Progress(progress)}). The comparison is approximate.");
        }
    }

    private static IEnumerable<Caveat> Proof(SearchSummary? search, Scenario scenario) =>
        from type in search?.TriedInSteps ?? []
        let step = $"{NumberText.AsGiven(type.Step(scenario))} {type.Unit}"
        let what = Wording.Plural(type.Noun)
        select new Caveat($"{what} were tried only in steps of {step}, so a cheaper plan may exist", null);

    /// <summary>A simulated result meets a limit on its sampled figures, so another seed may break it.</summary>
    private static IEnumerable<Caveat> Chance(Result result, PreparedYear year) =>
        result is { Engine: Engine.Events, Feasible: true } && (result.DayTypes ?? [result])
            .SelectMany((day, i) => LimitFigure.Of(year.Days[i].Model.Scenario.Limits, day)).Any(figure => figure.IsClose)
            ? [new("one is met by less than the sampling error", null)]
            : [];

    private static IEnumerable<Caveat> Disagreements(Result result)
    {
        const int MostListed = 3;
        if (result.Verification?.Disagreements is [_, ..] found)
        {
            string more = found.Count > MostListed ? $" The simulation's results list {found.Count - MostListed} more." : "";
            string listed = string.Join(" ", found.Take(MostListed).Select(each => each.Message));
            yield return new Caveat(null, $"{EngineComparison.Warning} {listed}{more}");
        }
    }
}
