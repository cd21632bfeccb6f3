using Layby.Evaluation;
using Layby.Files;

namespace Layby.Cli.Output;

/// <summary>What 'layby site --json' prints.</summary>
internal static class SingleSiteJson
{
    public static string Of(SingleSite site, EvaluationOptions options, SingleSiteResult chosen, SingleSiteResult[]? sizes) =>
        ResultFile.Document(new
        {
            options.Engine,
            options.Days,
            Seed = options.Days is null ? (int?)null : options.Seed,
            chosen.Chargers,
            site.WaitingBays,
            Minutes = site.ChargeMin,
            site.Cv,
            HandoverMin = site.HandoverMin > 0 ? site.HandoverMin : (double?)null,
            DayCv = site.DayCv > 0 ? site.DayCv : (double?)null,
            DriveOnShare = site.DriveOnShare > 0 ? site.DriveOnShare : (double?)null,
            Limits = new { site.Standard.TurnedAway, site.Standard.Wait },
            Feasible = chosen.MeetsStandard,
            Violations = chosen.Violations.Select(violation => violation with { Site = null }),
            chosen.Site.Sessions,
            chosen.Site.TurnedAway,
            chosen.TurnedAwayShare,
            chosen.Site.DroveOn,
            chosen.AllBusyShare,
            chosen.Site.PeakTurnedAwayShare,
            chosen.Site.MeanWaitMin,
            chosen.Site.P95WaitMin,
            chosen.Site.Over15MinShare,
            chosen.Site.OverLimitShare,
            chosen.Site.HourlyArrivals,
            chosen.Site.HourlyWaitMin,
            chosen.Site.HourlyP95WaitMin,
            chosen.Site.HourlyOver15MinShare,
            chosen.Site.HourlyOverLimitShare,
            chosen.Site.Intervals,
            Sizes = sizes?.Select(size => new
            {
                size.Chargers,
                Feasible = size.MeetsStandard,
                size.TurnedAwayShare,
                size.Site.PeakTurnedAwayShare,
                size.Site.MeanWaitMin,
                size.Site.P95WaitMin,
                size.Site.Over15MinShare,
                size.Site.OverLimitShare,
            }),
        });
}
