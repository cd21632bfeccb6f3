using Layby.Domain.Plans;
using MathNet.Numerics.Distributions;

namespace Layby.Fluid.Queues;

/// <summary>
/// Repairs take days, not minutes, so a site with unreliable chargers is not a slightly smaller one: it is a mixture of
/// days with none broken, one broken and so on. See docs/model.md, "Outages".
/// </summary>
internal static class Outages
{
    // Rarer days than this are counted with the nearest kind that is not so rare.
    private const double LeastChance = 1e-3;

    // Each case is a queue to solve. At a large site one charger more hardly matters, so like days are taken together.
    private const int MostSingleCases = 16, MostGroupedCases = 8;

    public static IEnumerable<(double Chance, SiteEquipment Site)> Cases(SiteEquipment site)
    {
        SiteSupply supply = site.Supply!;
        double[] chances =
            [.. Enumerable.Range(0, site.Fixed + 1).Select(working => Binomial.PMF(supply.Uptime, site.Fixed, working))];
        int fewest = Array.FindIndex(chances, chance => chance >= LeastChance);
        int most = Array.FindLastIndex(chances, chance => chance >= LeastChance);
        int together = most - fewest < MostSingleCases ? 1 : ((most - fewest) / MostGroupedCases) + 1;
        for (int first = fewest; first <= most; first += together)
        {
            int from = first == fewest ? 0 : first;
            double[] group = chances[from..(first + together > most ? chances.Length : first + together)];
            double chance = group.Sum();
            int working = together == 1 ? first : (int)Math.Round(group.Select((each, i) => each * (from + i)).Sum() / chance);

            // Nobody waits at a site where nothing works.
            int bays = working + site.Mobile > 0 ? site.WaitingBays : 0;
            SiteSupply today = supply with { Uptime = 1, Pools = supply.Pools is { } pools ? Thinned(pools, working) : null };
            yield return (chance, site with { Fixed = working, WaitingBays = bays, Supply = today });
        }
    }

    /// <summary>Shares the chargers that work among the pools, in proportion.</summary>
    private static ChargerPool[] Thinned(ChargerPool[] pools, int working)
    {
        double installed = pools.Sum(pool => pool.Count);
        int From(int first) => (int)Math.Round(pools[first..].Sum(pool => pool.Count) * working / installed);
        return [.. pools.Select((pool, i) => pool with { Count = From(i) - From(i + 1) })];
    }
}
