using Layby.Equilibrium;
using Layby.Sites;
using static Layby.Costs.ServiceCheck;

namespace Layby.Costs;

/// <summary>A site's peak share turned away, and its share who wait longer than the standard allows.</summary>
internal readonly record struct SiteService(double TurnedAway, double OverLimit);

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

    /// <summary>The figures that limits bound at one site, for a search.</summary>
    public SiteService Service(SiteOutcome site, bool coarse) => new(
        coarse ? site.Tally.PeakFullWithin : site.Tally.PeakFull,
        scenario.Limits.Wait is not { } wait || site.HourlyWaits is not { } hours || site.Tally.Sessions < SiteTally.NoCars ? 0
        : wait.Hourly ? hours.Max(hour => hour.ShareOver(wait.Minutes))
        : WaitDistribution.ShareOver(hours, wait.Minutes));

    /// <summary>How far those are from the limits. A busy site weighs more, and a quiet one still counts.</summary>
    public Shortfall Shortfall(SiteOutcome site, SiteService service)
    {
        double weight = 0.02 + (site.Tally.HourlyArrivals.Sum() / Math.Max(needCharge, SiteTally.NoCars));

        // At a swamped site nearly all wait too long with a charger more or less; the mean wait still shows the way.
        double swamped = 1 + (site.Tally.WaitedMin / Math.Max(site.Tally.Sessions, SiteTally.NoCars) / 60);
        return Over(service.TurnedAway, scenario.Limits.TurnedAway, weight, ServiceLimits.TurnedAway)
            .Plus(Over(service.OverLimit, scenario.Limits.Wait?.ShareOver, weight * swamped, ServiceLimits.Wait));
    }

    public double FailedShare(double failed) => needCharge > 0 ? failed / needCharge : 0;

    public Shortfall Shortfall(double failedShare) => Over(failedShare, scenario.Limits.TurnedAway, 4, ServiceLimits.TurnedAway);

    /// <summary>
    /// Far out in a tail each charger only divides the share, so under a strict limit the ratio must count too.
    /// </summary>
    private static Shortfall Over(double value, double? limit, double weight, ServiceLimits which) =>
        limit is double most && value > most + Slack
            ? new Shortfall(1, weight * (value - most + (0.02 * Math.Log(value / (most + Slack)))), which)
            : default;
}
