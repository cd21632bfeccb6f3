using System.Globalization;

namespace Layby.Evaluation.LimitChecks;

/// <summary>Holds a site's figures, from either engine, against the limits on turning away and on waiting.</summary>
internal static class ServiceCheck
{
    /// <summary>A limit met exactly on paper is met, whatever the rounding.</summary>
    public const double Slack = 1e-9;

    public static IEnumerable<Violation> AtSite(Limits limits, SiteResult site)
    {
        if (limits.TurnedAway is double limit && site.PeakTurnedAwayShare is double peak && peak > limit + Slack)
        {
            yield return Broken(
                "turned_away", site.Id, peak, limit,
                $"At its busiest {site.Id} turns away {100 * peak:0.0#} %; the limit is {100 * limit:0.##} %.");
        }

        if (limits.Wait is not { } wait)
        {
            yield break;
        }

        (int? hour, double over) = OverLimit(wait, site);
        if (over > wait.ShareOver + Slack)
        {
            int others = site.HourlyOverLimitShare!.Where((share, h) => h != hour && share > wait.ShareOver + Slack).Count();
            string when = hour is null ? "" : $" who come in the hour from {hour:00}:00";
            string also =
                hour is null || others == 0 ? "" : $" It is broken in {others} other {(others == 1 ? "hour" : "hours")} too.";
            (double found, double most) = (100 * over, 100 * wait.ShareOver);
            FormattableString message =
                $"At {site.Id} {found:0.0#} % of drivers{when} wait over {wait.Minutes} min; the limit is {most:0.##} %.{also}";
            yield return Broken("wait", site.Id, over, wait.ShareOver, message) with { Hour = hour };
        }
    }

    /// <summary>The share who wait too long: over the day or, for an hourly standard, in the worst hour.</summary>
    public static (int? Hour, double Share) OverLimit(WaitLimit wait, SiteResult site) =>
        !wait.Hourly ? (null, site.OverLimitShare ?? 0)
        : site.WorstHour is var (hour, share, _) ? (hour, share)
        : site.HourlyOverLimitShare!.Index().MaxBy(hourly => hourly.Item);

    public static Violation Broken(string limit, string? site, double value, double allowed, FormattableString message) => new()
    {
        Limit = limit,
        Site = site,
        Value = value,
        Allowed = allowed,
        Message = message.ToString(CultureInfo.InvariantCulture),
    };
}
