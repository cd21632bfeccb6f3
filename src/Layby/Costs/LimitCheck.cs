using Layby.Equilibrium;
using Layby.Sites;
using static Layby.Costs.ServiceCheck;

namespace Layby.Costs;

/// <summary>Finds the limits on service that a plan breaks on one day.</summary>
/// <param name="scenario">The day.</param>
/// <param name="needCharge">Its servable trips that must stop.</param>
internal sealed class LimitCheck(Scenario scenario, double needCharge)
{
    public IEnumerable<Violation> OnService(IReadOnlyList<SiteResult> sites, TripCounts trips)
    {
        foreach (Violation violation in sites.SelectMany(site => AtSite(scenario.Limits, site)))
        {
            yield return violation;
        }

        if (scenario.Limits.TurnedAway is double limit && trips.FailedShare is double failed && failed > limit + Slack)
        {
            yield return Broken(
                "turned_away", null, failed, limit,
                $"Of trips that need a charge {100 * failed:0.0#} % fail; the limit is {100 * limit:0.##} %.");
        }
    }

    /// <summary>The same limits at one site, for a search. A busy site weighs more, and a quiet one still counts.</summary>
    public Shortfall Shortfall(SiteOutcome site, bool coarse = false)
    {
        double weight = 0.02 + (site.Tally.HourlyArrivals.Sum() / Math.Max(needCharge, SiteTally.NoCars));
        Shortfall refusing = Over(coarse ? site.Tally.PeakFullWithin : site.Tally.PeakFull,
            scenario.Limits.TurnedAway, weight, ServiceLimits.TurnedAway);
        if (scenario.Limits.Wait is not { } wait || site.HourlyWaits is not { } hours || site.Tally.Sessions < SiteTally.NoCars)
        {
            return refusing;
        }

        // At a swamped site nearly all wait too long with a charger more or less; the mean wait still shows the way.
        weight *= 1 + (site.Tally.WaitedMin / site.Tally.Sessions / 60);
        double over = wait.Hourly
            ? hours.Max(hour => hour.ShareOver(wait.Minutes))
            : WaitDistribution.ShareOver(hours, wait.Minutes);
        return refusing.Plus(Over(over, wait.ShareOver, weight, ServiceLimits.Wait));
    }

    public Shortfall Shortfall(double failed) =>
        Over(failed / needCharge, scenario.Limits.TurnedAway, 4, ServiceLimits.TurnedAway);

    /// <summary>
    /// Far out in a tail each charger only divides the share, so under a strict limit the ratio must count too.
    /// </summary>
    private static Shortfall Over(double value, double? limit, double weight, ServiceLimits which) =>
        limit is double most && value > most + Slack
            ? new Shortfall(1, weight * (value - most + (0.02 * Math.Log(value / (most + Slack)))), which)
            : default;
}
