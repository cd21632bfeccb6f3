using Layby.Domain.Plans;
using Layby.Fluid.Equilibrium;

namespace Layby.Evaluation.Fleet;

/// <summary>
/// The mobile units that a plan needs through the year. A unit serves several sites only if roads join them both ways,
/// so each region of such sites needs units of its own.
/// </summary>
internal sealed class FleetNeed
{
    // By region, then by day type.
    private readonly Dictionary<int, int[]> _needed = [];

    public FleetNeed(Allocation plan, PreparedYear year)
    {
        int[] days = [.. Enumerable.Range(0, year.Days.Length)];
        foreach (IGrouping<int, int> sites in Enumerable.Range(0, plan.Sites).Where(site => plan[site].Mobile > 0)
            .GroupBy(year.RegionOf))
        {
            _needed[sites.Key] = Array.ConvertAll(days, day => sites.Sum(site => plan[site].MobileOn(day)));
        }

        double ShareOfDays(int[] needed, int unit) => days.Where(day => needed[day] >= unit).Sum(day => year.Days[day].Weight);
        Units =
        [
            .. _needed.SelectMany(region => Enumerable.Range(1, region.Value.Max())
                    .Select(unit => (Region: region.Key, ShareOfDays: ShareOfDays(region.Value, unit))))
                .OrderByDescending(unit => unit.ShareOfDays),
        ];
    }

    /// <summary>Every unit that some day needs, the most used first. They are bought in this order.</summary>
    public (int Region, double ShareOfDays)[] Units { get; }

    public static int On(Allocation plan, int day) => Enumerable.Range(0, plan.Sites).Sum(site => plan[site].MobileOn(day));

    public int OwnedIn(int region, int owned) => Units.Take(owned).Count(unit => unit.Region == region);

    public int Rented(int day, int owned) => _needed.Sum(region => Math.Max(0, region.Value[day] - OwnedIn(region.Key, owned)));
}
