using Layby.Domain.Plans;
using Layby.Fluid.Equilibrium;
using Layby.Numerics;

namespace Layby.Search;

/// <summary>
/// The baseline: size each site for its peak hour of the year, as if all were open and nobody ever queued.
/// </summary>
internal static class ProportionalRule
{
    // Under one car a year in the peak hour is logit's noise, and not a reason for a charger.
    private const double LeastErlangs = 1e-3;

    public static Allocation Plan(SearchRun run) =>
        Sized(run, (erlangs, _) => (int)Math.Ceiling((erlangs / run.Scenario.Method.BaselineUtilisation) - 1e-9));

    /// <param name="run">The search.</param>
    /// <param name="chargers">The chargers for a site, from its peak-hour load in erlangs and its mean charging time.</param>
    public static Allocation Sized(SearchRun run, Func<double, double, int> chargers)
    {
        Scenario scenario = run.Scenario;
        int steps = run.Full.Steps, hour = steps / Day.Hours;
        SiteDesign Chargers(int count) => SiteDesign.Empty.With(EquipmentTypes.Fixed, count);
        Allocation all = new([.. scenario.Sites.Select(site => Chargers(Math.Min(1, site.MaxFixed)))]);
        int[] wanted = new int[all.Sites];
        foreach (SiteOutcome site in run.Unqueued(all, steps, run.Full.Thin, run.Options.Threads)
            .SelectMany(part => part.Sites))
        {
            double peakCars = Enumerable.Range(0, steps)
                .Max(from => Enumerable.Range(from, hour).Sum(step => site.Expected.Arrivals[step % steps]));
            double chargeMin = peakCars > 0 ? site.ChargedMin / site.Totals.Sessions : 0, erlangs = peakCars * chargeMin / 60;
            int needed = erlangs < LeastErlangs ? 0 : chargers(erlangs, chargeMin);
            wanted[site.Site] = Math.Max(wanted[site.Site], needed);
        }

        return PlanRounding.ToBudget(run, PlanRounding.UnitsOf(new Allocation(Array.ConvertAll(wanted, Chargers))));
    }
}
