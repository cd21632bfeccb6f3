using System.Globalization;
using Layby.Equilibrium;

namespace Layby.Costs;

/// <summary>Finds the limits that a plan breaks.</summary>
internal sealed class LimitCheck(Scenario scenario, Ledger ledger)
{
    // A limit met exactly on paper is met, whatever the rounding.
    private const double Slack = 1e-9;

    public int MostMobile(int fixedChargers) => (int)Math.Min(1000, ((scenario.Mobile?.MaxRatio ?? 0) * fixedChargers) + Slack);

    public bool Affords(double investment) => !(investment > scenario.Limits.Budget * (1 + Slack));

    /// <summary>The limits that can be checked without sending any drivers through.</summary>
    public IEnumerable<Violation> OnEquipment(Allocation plan)
    {
        double investment = ledger.Investment(plan);
        if (scenario.Limits.Budget is double budget && !Affords(investment))
        {
            yield return Broken("budget", null, investment, budget, $"The plan invests {investment:#,0.###}, over the budget of {budget:#,0.###}.");
        }

        foreach ((int index, Site site) in scenario.Sites.Index())
        {
            (int chargers, int mobile) = plan[index];
            if (chargers > site.MaxFixed)
            {
                yield return Broken(
                    "max_fixed", site, chargers, site.MaxFixed, $"{site.Id} has {chargers} fixed chargers, but room for {site.MaxFixed}.");
            }

            if (chargers < site.Existing)
            {
                yield return Broken(
                    "existing", site, chargers, site.Existing, $"{site.Id} has {chargers} fixed chargers, though {site.Existing} exist.");
            }

            if (MostMobile(chargers) is int most && mobile > most)
            {
                yield return Broken(
                    "max_ratio", site, mobile, most, $"{site.Id} has {mobile} mobile units; its {chargers} fixed chargers allow {most}.");
            }
        }
    }

    public IEnumerable<Violation> OnService(IReadOnlyList<PartOutcome> parts, double needCharge)
    {
        if (scenario.Limits.TurnedAway is not double limit)
        {
            yield break;
        }

        foreach (SiteOutcome outcome in parts.SelectMany(part => part.Sites).Where(site => site.Tally.PeakFull > limit + Slack))
        {
            (Site site, double peak) = (scenario.Sites[outcome.Site], outcome.Tally.PeakFull);
            yield return Broken(
                "turned_away", site, peak, limit, $"At its busiest {site.Id} turns away {100 * peak:0.0#} %; the limit is {100 * limit:0.##} %.");
        }

        double failed = needCharge > 0 ? parts.Sum(part => part.Trips.Failed) / needCharge : 0;
        if (failed > limit + Slack)
        {
            yield return Broken(
                "turned_away", null, failed, limit, $"Of trips that need a charge {100 * failed:0.0#} % fail; the limit is {100 * limit:0.##} %.");
        }
    }

    /// <summary>The same limits at one site, for a search. A busy site weighs more, and a quiet one still counts.</summary>
    public Shortfall Shortfall(SiteOutcome site, double needCharge) =>
        Over(site.Tally.PeakFull, scenario.Limits.TurnedAway, 0.02 + (site.Tally.HourlyArrivals.Sum() / needCharge));

    public Shortfall Shortfall(double failed, double needCharge) => Over(failed / needCharge, scenario.Limits.TurnedAway, 2);

    private static Shortfall Over(double value, double? limit, double weight) =>
        value > limit + Slack ? new Shortfall(1, weight * (value - (limit ?? 0))) : default;

    private static Violation Broken(string limit, Site? site, double value, double allowed, FormattableString message) =>
        new() { Limit = limit, Site = site?.Id, Value = value, Allowed = allowed, Message = message.ToString(CultureInfo.InvariantCulture) };
}
