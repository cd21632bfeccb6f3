using Layby.Domain.Plans;

namespace Layby.Search;

/// <summary>
/// Chooses which sites to open by the <see cref="SiteLoadEstimate"/>: one opened, one closed, or one in place of another.
/// </summary>
internal sealed class LayoutSearch(SearchRun run, SiteLoadEstimate estimate, Objective objective)
{
    // The closed sites that may take an open one's place, and the sites around a change that wait for the next round.
    private const int Replacements = 3, Neighbours = 3;

    // In chargers' daily costs. Moves that would lose more are left out until the others are used up.
    private const double Shortlisted = 1;

    /// <summary>
    /// Makes moves for as long as the estimate says that they pay, and returns the plan as the estimate sizes it.
    /// </summary>
    public Allocation Improve(Allocation plan, double mostWork)
    {
        (Allocation Plan, double Score) at = estimate.Sized([plan], objective)[0];
        for (int[][]? shortlist = null; run.Work < mostWork;)
        {
            (int[] Sites, double Loss)[] ranked = Ranked(at.Plan, shortlist ?? Moves(at.Plan));
            (Allocation Plan, double Score) next =
                Together(at, [.. ranked.TakeWhile(move => move.Loss < -1e-6).Select(m => m.Sites)]);
            if (next.Plan == at.Plan && shortlist is null)
            {
                break;
            }

            shortlist = next.Plan == at.Plan ? null : [.. ranked.TakeWhile(move => move.Loss < Shortlisted).Select(m => m.Sites)];
            at = next;
        }

        return at.Plan;
    }

    /// <summary>Every move from a plan, the best first, with what it would lose in chargers' daily costs.</summary>
    public (int[] Sites, double Loss)[] Ranked(Allocation plan) => Ranked(plan, Moves(plan));

    private (int[] Sites, double Loss)[] Ranked(Allocation plan, int[][] moves)
    {
        (Allocation, double Score)[] sized = estimate.Sized([plan, .. moves.Select(sites => Made(plan, sites))], objective);
        return
        [
            .. moves.Select((sites, i) => (sites, Loss: (sized[i + 1].Score - sized[0].Score) / objective.PerCharger))
                .OrderBy(move => move.Loss),
        ];
    }

    private Allocation Made(Allocation plan, int[] sites) => sites.Aggregate(plan, run.Moves.Toggled);

    private int[][] Moves(Allocation plan)
    {
        bool MayToggle(int site) => run.Moves.Toggled(plan, site).Units(site) > 0 != plan.Units(site) > 0;
        return
        [
            .. from site in run.Moves.Sites.Where(MayToggle)
               let closed = run.Moves.Near(site).Take(plan.Units(site) > 0 ? 2 * Replacements : 0)
                   .Where(near => plan.Units(near) == 0)
               from move in closed.Take(Replacements).Select(other => new[] { site, other }).Prepend([site])
               select move,
        ];
    }

    /// <summary>The best of making the first few moves, of those that are not next to a better one.</summary>
    private (Allocation Plan, double Score) Together((Allocation Plan, double Score) at, int[][] moves)
    {
        (HashSet<int> taken, List<Allocation> plans) = ([], []);
        foreach (int[] sites in moves.Where(sites => !taken.Overlaps(sites)))
        {
            taken.UnionWith(sites.SelectMany(site => run.Moves.OpenNear(at.Plan, site, Neighbours).Append(site)));
            plans.Add(Made(plans.LastOrDefault() ?? at.Plan, sites));
        }

        return estimate.Sized(plans, objective).Where(next => next.Score < at.Score)
            .OrderBy(next => next.Score).FirstOrDefault(at);
    }
}
