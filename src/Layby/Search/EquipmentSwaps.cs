using Layby.Domain.Plans;
using Layby.Fluid.Equilibrium;

namespace Layby.Search;

/// <summary>
/// Changes of one site's mix of fixed chargers, mobile units and supporting equipment. Each can stand in for the others, so a
/// better mix is often several steps away, and every step towards it costs more.
/// </summary>
internal sealed class EquipmentSwaps(SearchRun run)
{
    // A unit that runs flat is worth less than a charger, so two may be needed for one.
    private static readonly (int Fixed, int Mobile)[] OfUnits = [(-1, 1), (-1, 2), (-2, 2), (-2, 3), (1, -2), (2, -2), (2, -3)];
    private static readonly (int Fixed, int Mobile, int Steps)[] OfSupport =
        [(-1, 0, 1), (1, 0, -1), (0, 1, 1), (0, -1, -1), (0, -1, 1), (0, 1, -1), (1, -1, 1), (-1, 1, -1)];

    /// <summary>The day types on which units might be added: the busiest one, two, four and so on, or one alone.</summary>
    private readonly int[][] _daySets = DaySets(run.Year);

    /// <summary>How many types of equipment might stand in for fixed chargers at a site.</summary>
    public int Kinds(Allocation plan, int site) => (HasMobile(plan, site) ? 1 : 0) + Support(plan, site).Length;

    public IEnumerable<Allocation> Around(Allocation plan, int site)
    {
        bool mobile = HasMobile(plan, site);
        IEnumerable<Swap> swaps =
        [
            .. OfUnits.Where(_ => mobile).Select(swap => new Swap(swap.Fixed, swap.Mobile, 0, null)),
            .. from type in Support(plan, site)
               from swap in OfSupport
               where mobile || swap.Mobile == 0
               select new Swap(swap.Fixed, swap.Mobile, swap.Steps, type),
        ];
        return swaps.SelectMany(swap => _daySets.Select(days => Swapped(plan, site, swap, days))).Distinct();
    }

    /// <summary>A larger swap at random, which leaves the site able to serve about as many.</summary>
    public Allocation Perturbed(Allocation plan, int site, Random random)
    {
        int chargers = random.Next(-3, 4), mobile = random.Next(-1, 2) - chargers;
        if (Kinds(plan, site) == 0)
        {
            return plan;
        }

        EquipmentType[] useful = run.Designs.UsefulSupport(site, run.Scenario.Sites[site].MaxFixed);
        EquipmentType? support = useful.Length > 1 ? useful[random.Next(useful.Length)] : useful.FirstOrDefault();
        Swap swap = new(chargers, mobile, random.Next(-2, 3), support);
        return Swapped(plan, site, swap, _daySets[random.Next(_daySets.Length)]);
    }

    private static int[][] DaySets(PreparedYear year)
    {
        int[] busiest =
            [.. Enumerable.Range(0, year.Days.Length).OrderByDescending(day => year.Days[day].Model.Trips.NeedCharge)];
        return
        [
            .. Enumerable.Range(1, busiest.Length).Where(count => int.IsPow2(count) || count == busiest.Length)
                .Select(count => busiest[..count]),
            .. busiest[..^1].Skip(1).Take(3).Select(day => new[] { day }),
        ];
    }

    private bool HasMobile(Allocation plan, int site) =>
        run.Scenario.MostMobile(plan[site].Fixed) > 0 && run.Designs.MobileMayPay(site, plan[site]);

    private EquipmentType[] Support(Allocation plan, int site) =>
        plan[site].Fixed > 0 ? run.Designs.UsefulSupport(site, plan[site].Fixed + 1) : [];

    /// <summary>Units are added on the given days only, and taken from the days with most.</summary>
    private Allocation Swapped(Allocation plan, int site, Swap swap, int[] days)
    {
        SiteDesign wanted = plan[site].Plus(EquipmentTypes.Fixed, swap.Fixed).Plus(EquipmentTypes.Mobile, swap.Mobile);
        SiteDesign design = plan[site].WithUnitsOf(run.Designs.Clamp(site, wanted));
        int On(int day) =>
            Math.Min(design.Mobile, plan[site].MobileOn(day) + (days.Contains(day) ? Math.Max(0, swap.Mobile) : 0));
        int[] byDay = [.. Enumerable.Range(0, run.Year.Days.Length).Select(On)];
        return run.Designs.WithSupport(plan.With(site, design.WithMobile(byDay)), site, swap.Support, swap.Steps);
    }

    private sealed record Swap(int Fixed, int Mobile, int Steps, EquipmentType? Support);
}
