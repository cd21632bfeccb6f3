using Layby.Network;
using Layby.Numerics;

namespace Layby.Fluid.Dispatch;

/// <summary>An open site in a cluster, as the dispatcher sees it.</summary>
/// <param name="Site">The site.</param>
/// <param name="Chargers">Its fixed chargers, less any that the grid cannot run.</param>
/// <param name="Stationed">The mobile units that the plan puts there.</param>
/// <param name="MostMobile">The most that it may have at once.</param>
/// <param name="WaitingBays">Its room to wait.</param>
/// <param name="HourlyArrivals">The cars that would come if there were never a queue.</param>
/// <param name="ChargeMin">Their mean charge.</param>
internal sealed record ClusterSite(
    int Site, int Chargers, int Stationed, int MostMobile, int WaitingBays, double[] HourlyArrivals, double ChargeMin);

/// <summary>
/// Timetables a cluster's mobile units from the traffic expected, as a dispatcher would the day before. One unit at a
/// time gets the round trip that saves drivers most, by dynamic programming over the hours, with the others held still.
/// </summary>
internal sealed class ClusterDispatcher(Scenario scenario, SiteDistances distances, ClusterSite[] sites)
{
    private static readonly int Dawn = Day.Dawn(Day.Hours);

    private readonly Dictionary<int, double[]> _present = sites.ToDictionary(site => site.Site, _ => new double[Day.Hours]);

    /// <summary>Units at each site in each hour, once <see cref="Plan"/> has run.</summary>
    public IReadOnlyDictionary<int, double[]> Present => _present;

    public UnitSchedule[] Plan()
    {
        UnitSchedule[] units = [.. sites.SelectMany(site => Enumerable.Repeat(UnitSchedule.AtHome(site.Site), site.Stationed))];
        Array.ForEach(units, unit => unit.AddTo(_present, 1));
        for (int turn = 0; turn < 2 * units.Length; turn++)
        {
            ref UnitSchedule unit = ref units[turn % units.Length];
            unit.AddTo(_present, -1);
            unit = Best(unit.Home);
            unit.AddTo(_present, 1);
        }

        return units;
    }

    private UnitSchedule Best(int homeSite)
    {
        int home = Array.FindIndex(sites, site => site.Site == homeSite);
        double[][] gain =
            [.. sites.Select(site => Enumerable.Range(Dawn, Day.Hours).Select(h => Gain(site, h % Day.Hours)).ToArray())];

        // The best worth with which a unit is at a site so many hours after dawn, and the step that led there.
        var best = new (double Worth, int From, int Hour)?[Day.Hours + 1, sites.Length];
        best[0, home] = (0, home, 0);
        for (int hour = 0; hour < Day.Hours; hour++)
        {
            for (int from = 0; from < sites.Length; from++)
            {
                for (int to = 0; to < sites.Length && best[hour, from] is { } here; to++)
                {
                    (double km, double minutes) = distances.Between(sites[from].Site, sites[to].Site);
                    int arrives = hour + (int)Math.Min(Day.Hours, minutes / 60);

                    // The slight charge for any move keeps a unit still when nothing is to be gained.
                    double worth = arrives >= Day.Hours ? double.NegativeInfinity
                        : here.Worth + (gain[to][arrives] * (1 - (minutes / 60 % 1)))
                            - (km * scenario.Mobile!.CostPerKm) - (from == to ? 0 : 0.01 * scenario.Costs.TimePerHour);
                    if (arrives < Day.Hours && !(best[arrives + 1, to]?.Worth >= worth))
                    {
                        best[arrives + 1, to] = (worth, from, hour);
                    }
                }
            }
        }

        return Trace(best, home);
    }

    private UnitSchedule Trace((double Worth, int From, int Hour)?[,] best, int home)
    {
        List<UnitStay> stays = [];
        double km = 0, untilMin = double.NaN, leavesHomeMin = 0;
        for ((int hour, int at) = (Day.Hours, home); hour > 0;)
        {
            (_, int from, int left) = best[hour, at]!.Value;
            if (from != at)
            {
                (double legKm, double legMin) = distances.Between(sites[from].Site, sites[at].Site);
                leavesHomeMin = (Dawn + left) * 60;
                stays.Insert(0, new UnitStay(sites[at].Site, leavesHomeMin + legMin, untilMin));
                (km, untilMin) = (km + legKm, leavesHomeMin);
            }

            (hour, at) = (left, from);
        }

        return stays.Count == 0
            ? UnitSchedule.AtHome(sites[home].Site)
            : new UnitSchedule(sites[home].Site, [.. stays[..^1], stays[^1] with { ToMin = leavesHomeMin + Day.Minutes }], km);
    }

    private double Gain(ClusterSite site, int hour)
    {
        int others = (int)Math.Ceiling(_present[site.Site][hour] - 1e-6);

        // A site with no room for another unit is ruled out by a loss, which a sum can still carry.
        return others >= site.MostMobile ? -1e12 : QueueCost(site, hour, others) - QueueCost(site, hour, others + 1);
    }

    /// <summary>What an hour's waits and refusals would cost in the steady state of M/M/K/C.</summary>
    private double QueueCost(ClusterSite site, int hour, int mobile)
    {
        int units = Math.Max(1, site.Chargers + mobile);
        double cars = site.HourlyArrivals[hour], erlangs = cars * site.ChargeMin / 60, full = 1, waiting = 0;
        for (int n = 1; n <= units + site.WaitingBays; n++)
        {
            double ratio = full * erlangs / Math.Min(n, units);
            (full, waiting) = (ratio / (1 + ratio), (waiting + (ratio * Math.Max(0, n - units))) / (1 + ratio));
        }

        return (scenario.Costs.TimePerHour * waiting) + (cars * full * (scenario.Costs.Failure + scenario.Costs.PerRefusal) / 2);
    }
}
