using Layby.Fluid.Equilibrium;
using Layby.Fluid.Queues;
using static Layby.Evaluation.LimitChecks.ServiceCheck;

namespace Layby.Evaluation.LimitChecks;

/// <summary>A site's peak share turned away, and its share who wait longer than the standard allows.</summary>
internal readonly record struct SiteService(double TurnedAway, double OverLimit);

/// <summary>Finds the limits on service that a plan breaks on one day.</summary>
internal sealed class LimitCheck(PreparedDay day)
{
    private readonly Limits _limits = day.Scenario.Limits;
    private readonly double _needCharge = day.Trips.NeedCharge;

    public IEnumerable<Violation> OnService(IReadOnlyList<SiteResult> sites, TripCounts trips)
    {
        foreach (Violation violation in sites.SelectMany(site => AtSite(_limits, site)))
        {
            yield return violation;
        }

        if (_limits.TurnedAway is double limit && trips.FailedShare is double failed && failed > limit + Slack)
        {
            yield return Broken(
                "turned_away", null, failed, limit,
                $"Of trips that need a charge {100 * failed:0.0#} % fail; the limit is {100 * limit:0.##} %.");
        }
    }

    /// <summary>The figures that limits bound at one site, for a search.</summary>
    public SiteService Service(SiteOutcome site, bool coarse) => new(
        coarse ? site.Totals.PeakFullWithin : site.Totals.PeakFull,
        _limits.Wait is not { } wait || site.HourlyWaits is not { } hours || site.Totals.Sessions < SiteTotals.NoCars ? 0
        : wait.Hourly ? hours.Max(hour => hour.ShareOver(wait.Minutes))
        : WaitDistribution.ShareOver(hours, wait.Minutes));

    /// <summary>How far those are from the limits. A busy site weighs more, and a quiet one still counts.</summary>
    public Shortfall Shortfall(SiteOutcome site, SiteService service)
    {
        double weight = 0.02 + (site.Totals.HourlyArrivals.Sum() / Math.Max(_needCharge, SiteTotals.NoCars));

        // At an overloaded site nearly all wait too long with a charger more or less; the mean wait still shows the way.
        double overload = 1 + (site.Totals.WaitedMin / Math.Max(site.Totals.Sessions, SiteTotals.NoCars) / 60);
        return Over(service.TurnedAway, _limits.TurnedAway, weight, ServiceLimits.TurnedAway)
            .Plus(Over(service.OverLimit, _limits.Wait?.ShareOver, weight * overload, ServiceLimits.Wait));
    }

    public double FailedShare(double failed) => _needCharge > 0 ? failed / _needCharge : 0;

    public Shortfall Shortfall(double failedShare) => Over(failedShare, _limits.TurnedAway, 4, ServiceLimits.TurnedAway);

    /// <summary>
    /// Far out in a tail each charger only divides the share, so under a strict limit the ratio must count too.
    /// </summary>
    private static Shortfall Over(double value, double? limit, double weight, ServiceLimits which) =>
        limit is double most && value > most + Slack
            ? new Shortfall(1, weight * (value - most + (0.02 * Math.Log(value / (most + Slack)))), which)
            : default;
}
