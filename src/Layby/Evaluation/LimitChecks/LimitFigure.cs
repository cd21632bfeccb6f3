namespace Layby.Evaluation.LimitChecks;

/// <summary>A figure that a limit on service bounds, from either engine.</summary>
/// <param name="Limit">The limit.</param>
/// <param name="Site">The site's index; null for the share of all trips that fail.</param>
/// <param name="Value">The figure.</param>
/// <param name="Allowed">The most that it may be.</param>
/// <param name="Interval">From the simulation, its interval.</param>
internal sealed record LimitFigure(ServiceLimits Limit, int? Site, double Value, double Allowed, Interval? Interval)
{
    public string Key => Limit == ServiceLimits.Wait ? "wait" : "turned_away";

    public bool IsOver => Value > Allowed + ServiceCheck.Slack;

    public bool IsClearlyOver => Interval?.Low > Allowed + ServiceCheck.Slack;

    /// <summary>Whether chance could have put it on the other side of the limit.</summary>
    public bool IsClose => !IsClearlyOver && Value + Interval?.Margin > Allowed + ServiceCheck.Slack;

    /// <summary>The figures of one day, in an order that depends on the scenario alone.</summary>
    public static IEnumerable<LimitFigure> Of(Limits limits, Result day)
    {
        foreach ((int index, SiteResult site) in day.Sites.Index())
        {
            if (limits.TurnedAway is double most)
            {
                yield return new(ServiceLimits.TurnedAway, index, site.PeakTurnedAwayShare, most,
                    site.Intervals?.GetValueOrDefault("peak_turned_away_share"));
            }

            if (limits.Wait is { } wait)
            {
                yield return new(ServiceLimits.Wait, index, ServiceCheck.OverLimit(wait, site).Share, wait.ShareOver,
                    wait.Hourly ? site.WorstHour?.Interval : site.Intervals?.GetValueOrDefault("over_limit_share"));
            }
        }

        if (limits.TurnedAway is double mostFailed)
        {
            (double failed, double trips) = (day.Trips.FailedShare, Math.Max(1e-9, day.Trips.NeedCharge));
            Interval? interval = day.Intervals?["trips.failed"] is { } count ? new(failed, count.Margin / trips, 1) : null;
            yield return new(ServiceLimits.TurnedAway, null, failed, mostFailed, interval);
        }
    }
}
