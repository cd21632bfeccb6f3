using System.Runtime.CompilerServices;
using Layby.Fluid.Drivers;
using Layby.Fluid.Queues;
using Layby.Numerics;

namespace Layby.Fluid.Equilibrium;

/// <summary>
/// A busy site lets cars out more evenly than they came, so fewer are turned away where they next stop. Evenness is 1 less
/// the ratio of a count's variance to its mean, which makes it 0 for Poisson traffic. It passes from site to site as variability
/// does in Whitt's Queueing Network Analyzer: thinned by the share of cars that go that way, and weighted by flow
/// where streams meet. See docs/model.md, "Even and bursty arrivals".
/// </summary>
internal static class ArrivalEvenness
{
    /// <summary>Evenness moves a queue about a tenth as much as the same change in load.</summary>
    public const double LoadPerEvenness = 0.1;

    // Any more, and a rate in the chain could be negative; any less, and the rates grow too large.
    private const double MostEvenness = 0.4, LeastEvenness = -8;

    public static double Bounded(double evenness) => Math.Clamp(evenness, LeastEvenness, MostEvenness);

    /// <summary>Works out how even the cars last loaded were as they came to each open site.</summary>
    public static void Update(OpenNetwork day)
    {
        foreach (SiteChoiceState site in day.Open)
        {
            site.DepartureEvenness = double.NaN;
            OverflowBursts.Measure(site);
        }

        double gain = FittedConstants.Current.EvennessGain;
        Span<double> scratch = stackalloc double[2 * Day.Hours];
        foreach (SiteChoiceState site in day.Open)
        {
            double even = 0;
            foreach (int origin in site.SessionsByLastSite.Origins)
            {
                (SiteChoiceState before, double cars) = (day.Sites[origin], site.SessionsByLastSite[origin]);
                if (double.IsNaN(before.DepartureEvenness))
                {
                    before.DepartureEvenness = OfDepartures(before.Queue);
                }

                double routedShare = Math.Min(1, cars / (before.Sessions + SiteTotals.NoCars));
                even += cars * routedShare * before.DepartureEvenness;
            }

            double bursts = OverflowBursts.Burstiness(site, day.Sites, scratch);
            site.Evenness = Bounded((gain * even / (site.Sessions + SiteTotals.NoCars)) - bursts);
        }
    }

    /// <summary>
    /// An extra car at a site either makes one more leave, or has another turned away. Linearised so, the site passes on part
    /// of the variance in its arrivals, and adds that of its own charges. The busiest hours count most.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double OfDepartures(SiteQueue queue)
    {
        SiteEquipment site = queue.Chain.Site;
        double stepsPerCharge = site.ChargeMin / queue.StepMin, regularity = 1 - (site.Cv * site.Cv), sum = 0, weights = 1e-200;
        double frequency = FittedConstants.Current.EvennessFrequency, frequencySquared = frequency * frequency;
        double unsaturatedRate = GammaCorrection.SpeedUp(Math.Max(1, site.Units), site.Cv);
        for (int step = 0, stride = Math.Max(1, queue.Full.Length / Day.Hours); step < queue.Full.Length; step += stride)
        {
            // The rates, per mean charge, at which an extra car's effect ends: in all, by a refusal and by a departure.
            double relaxation = queue.RelaxationPerMin[step] * site.ChargeMin;
            double refusal = Math.Min(relaxation, queue.Arrivals[step] * stepsPerCharge * queue.FullPerCar[step]);
            double departure = relaxation - refusal;

            double saturation = Math.Max(0, 1 - (departure / unsaturatedRate));
            double fromArrivals = departure * ((2 * refusal) + (departure * queue.Evenness));
            double fromCharges = ((refusal * refusal) + frequencySquared) * regularity * saturation;
            double weight = queue.Finishes[step] * queue.Finishes[step] * queue.Finishes[step] * queue.Finishes[step];
            sum += weight * (fromArrivals + fromCharges) / ((relaxation * relaxation) + frequencySquared);
            weights += weight;
        }

        return Math.Max(0, sum / weights);
    }
}
