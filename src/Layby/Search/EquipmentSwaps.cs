using Layby.Domain.Plans;
using Layby.Fluid.Equilibrium;

namespace Layby.Search;

/// <summary>
/// Changes of one site's mix of fixed chargers, mobile units and connection. Each can stand in for the others, so a
/// better mix is often several steps away, and every step towards it costs more.
/// </summary>
internal sealed class EquipmentSwaps(SearchRun run)
{
    // A unit that runs flat is worth less than a charger, so two may be needed for one.
    private static readonly (int Fixed, int Mobile)[] OfUnits = [(-1, 1), (-1, 2), (-2, 2), (-2, 3), (1, -2), (2, -2), (2, -3)];
    private static readonly (int Fixed, int Mobile, int Steps)[] OfPower =
        [(-1, 0, 1), (1, 0, -1), (0, 1, 1), (0, -1, -1), (0, -1, 1), (0, 1, -1), (1, -1, 1), (-1, 1, -1)];

    /// <summary>The day types on which units might be added: the busiest one, two, four and so on, or one alone.</summary>
    private readonly int[][] _daySets = DaySets(run.Year);

    /// <summary>How many kinds of thing might stand in for fixed chargers at a site: mobile units, and connection.</summary>
    public int Kinds(Allocation plan, int site) => (HasMobile(plan, site) ? 1 : 0) + (HasGrid(plan, site) ? 1 : 0);

    public IEnumerable<Allocation> Around(Allocation plan, int site)
    {
        bool mobile = HasMobile(plan, site);
        IEnumerable<(int Fixed, int Mobile, int Steps)> trades =
        [
            .. OfUnits.Where(_ => mobile).Select(trade => (trade.Fixed, trade.Mobile, 0)),
            .. OfPower.Where(trade => (mobile || trade.Mobile == 0) && HasGrid(plan, site)),
        ];
        return trades.SelectMany(trade => _daySets.Select(days => Traded(plan, site, trade, days))).Distinct();
    }

    /// <summary>A larger trade at random, which leaves the site able to serve about as many.</summary>
    public Allocation Shaken(Allocation plan, int site, Random random)
    {
        int chargers = random.Next(-3, 4), mobile = random.Next(-1, 2) - chargers;
        return Kinds(plan, site) == 0
            ? plan
            : Traded(plan, site, (chargers, mobile, random.Next(-2, 3)), _daySets[random.Next(_daySets.Length)]);
    }

    private static int[][] DaySets(PreparedYear year)
    {
        int[] busiest = [.. Enumerable.Range(0, year.Days.Length).OrderByDescending(day => year.Days[day].Model.Day.NeedCharge)];
        return
        [
            .. Enumerable.Range(1, busiest.Length).Where(count => int.IsPow2(count) || count == busiest.Length)
                .Select(count => busiest[..count]),
            .. busiest[..^1].Skip(1).Take(3).Select(day => new[] { day }),
        ];
    }

    private bool HasMobile(Allocation plan, int site) =>
        run.Limits.MostMobile(plan[site].Fixed) > 0 && (plan[site].Mobile > 0 || run.MobileMayPay(site, plan[site].Fixed));

    private bool HasGrid(Allocation plan, int site) => plan[site].Fixed > 0 && run.MostGridSteps(site, plan[site].Fixed + 1) > 0;

    /// <summary>Units are added on the given days only, and taken from the days with most.</summary>
    private Allocation Traded(Allocation plan, int site, (int Fixed, int Mobile, int Steps) trade, int[] days)
    {
        (int chargers, int most) = run.Clamp(site, plan[site].Fixed + trade.Fixed, plan[site].Mobile + trade.Mobile);
        int On(int day) => Math.Min(most, plan.Mobile(site, day) + (days.Contains(day) ? Math.Max(0, trade.Mobile) : 0));
        int[] byDay = [.. Enumerable.Range(0, run.Year.Days.Length).Select(On)];
        return run.Connected(plan.With(site, (chargers, most)).WithMobile(site, byDay), site, trade.Steps);
    }
}
