using Layby.Equilibrium;
using Layby.Sites;
using static Layby.Costs.ServiceCheck;

namespace Layby.Costs;

/// <summary>Finds the limits that a plan breaks.</summary>
internal sealed class LimitCheck(Scenario scenario, Ledger ledger)
{
    public int MostMobile(int fixedChargers) => (int)Math.Min(1000, ((scenario.Mobile?.MaxRatio ?? 0) * fixedChargers) + Slack);

    public bool Affords(double investment) => !(investment > scenario.Limits.Budget * (1 + Slack));

    /// <summary>The limits that can be checked without sending any drivers through.</summary>
    public IEnumerable<Violation> OnEquipment(Allocation plan)
    {
        double investment = ledger.Investment(plan);
        if (scenario.Limits.Budget is double budget && !Affords(investment))
        {
            yield return Broken("budget", null, investment, budget,
                $"The plan invests {investment:#,0.###}, over the budget of {budget:#,0.###}.");
        }

        foreach ((int index, Site site) in scenario.Sites.Index())
        {
            (int chargers, int mobile) = plan[index];
            if (chargers > site.MaxFixed)
            {
                yield return Broken(
                    "max_fixed", site.Id, chargers, site.MaxFixed,
                    $"{site.Id} has {chargers} fixed chargers, but room for {site.MaxFixed}.");
            }

            if (chargers < site.Existing)
            {
                yield return Broken(
                    "existing", site.Id, chargers, site.Existing,
                    $"{site.Id} has {chargers} fixed chargers, though {site.Existing} exist.");
            }

            if (MostMobile(chargers) is int most && mobile > most)
            {
                yield return Broken(
                    "max_ratio", site.Id, mobile, most,
                    $"{site.Id} has {mobile} mobile units; its {chargers} fixed chargers allow {most}.");
            }
        }
    }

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
    public Shortfall Shortfall(SiteOutcome site, double needCharge)
    {
        double weight = 0.02 + (site.Tally.HourlyArrivals.Sum() / needCharge);
        Shortfall refusing = Over(site.Tally.PeakFull, scenario.Limits.TurnedAway, weight);
        if (scenario.Limits.Wait is not { } wait || site.HourlyWaits is not { } hours || site.Tally.Sessions < SiteTally.NoCars)
        {
            return refusing;
        }

        // At a swamped site nearly all wait too long with a charger more or less; the mean wait still shows the way.
        weight *= 1 + (site.Tally.WaitedMin / site.Tally.Sessions / 60);
        double over =
            wait.Hourly ? hours.Max(hour => hour.ShareOver(wait.Minutes)) : WaitDistribution.ShareOver(hours, wait.Minutes);
        Shortfall waiting = Over(over, wait.ShareOver, weight);

        // Far out in the tail each charger only divides the share, so under a strict standard the ratio must count too.
        return refusing.Plus(
            waiting with { Size = waiting.Size + (waiting.Count > 0 ? 0.02 * Math.Log(over / wait.ShareOver) : 0) });
    }

    public Shortfall Shortfall(double failed, double needCharge) => Over(failed / needCharge, scenario.Limits.TurnedAway, 2);

    private static Shortfall Over(double value, double? limit, double weight) =>
        value > limit + Slack ? new Shortfall(1, weight * (value - (limit ?? 0))) : default;
}
