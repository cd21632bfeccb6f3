using Layby.Formatting;
using Layby.Numerics;
using MathNet.Numerics.Statistics;

namespace Layby.Calibration;

/// <summary>Says in words how well a calibration did, and what its data could not settle.</summary>
internal static class CalibrationVerdict
{
    // Errors on fewer sites than this are mostly chance.
    private const int FewSites = 8;

    // Beyond these shares, hours, sites and energy are too far from the model's to pass without a word.
    private const double HoursApart = 0.2, SiteApart = 0.3, EnergyApart = 0.15;

    public static string Of(CalibrationResult result)
    {
        string sites = result.SitesLeftOut is not { BestRule: var (rule, error) } onSites
            ? "This calibration is untested: no date has two observed sites, so none could be left out."
            : (result.BeatsSimpleRules == true
                ? $"On sites left out of the fit, the calibrated model is off by {Percent(onSites.Calibrated)}, "
                    + $"against {Percent(error)} for the best simple rule, {rule}."
                : $"The calibrated model does not beat a simple rule: on sites left out of the fit it is off by "
                    + $"{Percent(onSites.Calibrated)}, against {Percent(error)} for {rule}.");
        if (result.SitesLeftOut is { } errors && errors.Uncalibrated <= errors.Calibrated)
        {
            sites += $" The scenario as given does no worse there, at {Percent(errors.Uncalibrated)}, "
                + "so the fit does not help to predict a new site.";
        }

        if (result.DatesLeftOut is not { OtherDates: double otherDates } onDates)
        {
            return sites;
        }

        string compared =
            $"{Percent(onDates.Calibrated)}, against {Percent(otherDates)} for each site's share on the other dates";
        return onDates.Calibrated >= onDates.BestRule.Error && result.BeatsSimpleRules == true
            ? $"The calibrated model does not beat {onDates.BestRule.Name} on dates left out, "
                + $"where it is off by {compared}. {sites}"
            : $"{sites} On dates left out it is off by {compared}.";
    }

    public static IEnumerable<string> Unsettled(CalibrationResult result, CalibrationInput input) =>
        [.. OfValues(result), .. OfSites(result), .. OfDates(result, input), .. OfHours(result)];

    private static string Percent(double share) => $"{NumberText.Fixed(100 * share, 0)} %";

    private static IEnumerable<string> OfValues(CalibrationResult result)
    {
        if (!result.Converged)
        {
            yield return "The fit did not converge, so its values and intervals are approximate.";
        }

        if (result.Values.Where(value => !value.Settled).Select(value => value.Key).ToArray() is [_, ..] keys)
        {
            yield return $"The data say little of {Wording.List(keys)}. The scenario's own values mostly decide these.";
        }

        yield return "Sessions cannot tell more EVs from more charging by each, so demand.ev_share is a level of demand, and no "
            + "count of EVs. Nor do they show waits: the values of time and the queues' own keys are as you gave them.";
        if (result.ObservedKwh is double kwh && Math.Abs((result.ModelledKwh / kwh) - 1) > EnergyApart)
        {
            yield return $"A session has {NumberText.Fixed(result.ModelledKwh, 0)} kWh in the model, "
                + $"and {NumberText.Fixed(kwh, 0)} in the data. Check battery_kwh and drivers.partial_charge_share.";
        }
    }

    private static IEnumerable<string> OfSites(CalibrationResult result)
    {
        CalibratedSite[] observed = [.. result.Sites.Where(site => site.Dates > 0)];
        if (observed.Length < FewSites && result.SitesLeftOut is not null)
        {
            yield return $"With only {Wording.Count(observed.Length, "site")} observed, "
                + "the errors above are themselves uncertain.";
        }

        if (result.Sites.Count > observed.Length)
        {
            yield return $"There are no observations of {result.Sites.Count - observed.Length} "
                + $"of the {result.Sites.Count} sites. The attraction of such a site is what its columns predict.";
        }

        // Three standard deviations of chance, besides the share.
        static bool IsMissed(CalibratedSite site) => site is { Modelled: double modelled, Observed: double seen }
            && Math.Abs(modelled - seen) > (SiteApart * seen) + (3 * Math.Sqrt(modelled / site.Dates));
        if (observed.Where(IsMissed).Select(site => site.Id).ToArray() is [_, ..] missed)
        {
            yield return $"No likely attraction gives the sessions seen at {Spelling.List(missed)}. "
                + "Check the chargers that worked there, charging.minutes, and any chargers nearby that the scenario lacks.";
        }
    }

    private static IEnumerable<string> OfDates(CalibrationResult result, CalibrationInput input)
    {
        if (result.Dates.Count < 2)
        {
            yield return "With one day's figures, the data cannot tell a site's attraction from that day's chance, "
                + "and no date could be left out.";
            yield break;
        }

        double[] levels = [.. result.Dates.Select(date => date.Level)];
        yield return $"The scenario's demand is the mean of the {levels.Length} dates, which range from "
            + $"{NumberText.Fixed(levels.Min(), 2)} to {NumberText.Fixed(levels.Max(), 2)} times it, with a cv of "
            + $"{NumberText.Fixed(levels.StandardDeviation(), 2)}. The data cannot say whether they stand for the year. "
            + $"demand.day_cv is left at {NumberText.AsGiven(input.Scenario.Demand.DayCv)}.";

        Dictionary<DateOnly, int> sitesOn = result.Dates.ToDictionary(date => date.Date, date => date.Sites);
        if (2 * sitesOn.Values.Max() < 1.5 * result.Sites.Count(site => site.Dates > 0))
        {
            yield return "No date has even three quarters of the observed sites. A difference between dates, such as which way "
                + "the crowd went, may then pass for a difference in attraction.";
        }
    }

    private static IEnumerable<string> OfHours(CalibrationResult result)
    {
        CalibratedSite[] timed = [.. result.Sites.Where(site => site.HourlyObserved is not null)];
        double[] Shares(Func<CalibratedSite, double[]> of) =>
            [.. Enumerable.Range(0, Day.Hours).Select(hour =>
                timed.Sum(site => of(site)[hour]) / timed.Sum(site => of(site).Sum()))];
        if (timed.Length == 0)
        {
            yield return "The data have no hours, so the profile, which sets the peak, is untested.";
        }
        else if (Shares(site => site.HourlyObserved!).Zip(Shares(site => site.HourlyModelled!), (a, b) => Math.Abs(a - b)).Sum()
            is > HoursApart and double error)
        {
            yield return $"The sessions by hour are off by {Percent(error)}. The profile is not fitted: correct demand.profile.";
        }
    }
}
