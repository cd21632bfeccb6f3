using System.CommandLine;
using Layby.Cli.Display;
using Layby.Cli.Output;
using Layby.Cli.Views;
using Layby.Evaluation;
using Layby.Files;
using Layby.Validation;

namespace Layby.Cli.Commands;

/// <summary>layby site: the waits at a single site, or the size that it needs.</summary>
internal static class SiteCommand
{
    private const double UsualChargeMin = 20, UsualWaitMin = 15, UsualTurnedAway = 0.05;

    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        int usualBays = new Site("").WaitingBays;
        var arrivals = Flags.Path("--arrivals", "FILE", "A table with the columns hour and arrivals.");
        arrivals.Required = true;
        var chargers = Flags.WholeNumber(
            "--chargers", 1, "The number of chargers. [default: the fewest that meet the standard]", FaultList.MaxUnits);
        var bays = Flags.WholeNumber("--waiting-bays", 0, $"Room for cars to wait. [default: {usualBays}]", FaultList.MaxUnits);
        var minutes = Flags.Number("--minutes", 0.01, 720, UsualChargeMin, "The mean length of a session, in minutes.");
        var cv = Flags.Number("--cv", 0, 3, new Charging().Cv, "Its standard deviation, divided by its mean.");
        var handover = Flags.Number(
            "--handover-min", 0, ScenarioCheck.MaxHandoverMin, 0, "Minutes that a charger is idle before a waiting car starts.");
        var dayCv = Flags.Number(
            "--day-cv", 0, DemandCheck.MaxDayCv, 0, "How arrivals vary between days: their sd over their mean.");
        var driveOn = Flags.Number("--drive-on-share", 0, 1, 0, "The share of drivers who drive on rather than wait.");
        var waitMinutes =
            Flags.Number("--wait-minutes", 0, 1440, UsualWaitMin, "The standard: the longest acceptable wait.");
        var waitShare = Flags.Number(
            "--wait-share", 0.0001, 0.9999, new WaitLimit(0).Share, "The standard: the share who must wait no longer.");
        var hourly = Flags.Switch("--wait-hourly", "The standard: apply it in every hour, not only over the day.");
        var turnedAway =
            Flags.Number("--turned-away", 0, 1, UsualTurnedAway, "The standard: the highest chance of finding the site full.");
        var json = Flags.Json();
        var command = new Command("site", "Calculate the waits at one site, or the chargers that it needs.")
        {
            arrivals, chargers, bays, minutes, cv, handover, dayCv, driveOn, waitMinutes, waitShare, hourly, turnedAway, json,
        };
        var engine = new EngineFlags(command);

        command.SetAction(line =>
        {
            var (hourlyArrivals, warnings) = ArrivalsFile.Load(line.GetRequiredValue(arrivals)!);
            foreach (Fault warning in warnings)
            {
                terminal.Warn(warning.ToString());
            }

            var wait =
                new WaitLimit(line.GetValue(waitMinutes)) { Share = line.GetValue(waitShare), Hourly = line.GetValue(hourly) };
            var site = new SingleSite(hourlyArrivals, line.GetValue(bays) ?? usualBays, line.GetValue(minutes), line.GetValue(cv))
            {
                HandoverMin = line.GetValue(handover),
                DayCv = line.GetValue(dayCv),
                DriveOnShare = line.GetValue(driveOn),
                Standard = new Limits { Wait = wait, TurnedAway = line.GetValue(turnedAway) },
            };
            EvaluationOptions options = engine.Read(line, terminal);
            options = options with { Days = options.Engine == Engine.Events ? options.Days ?? site.UsualDays : null };
            int? given = line.GetValue(chargers);
            SingleSiteResult[]? sizes = given is null ? site.Sizes(options, cancellation) : null;
            SingleSiteResult chosen = sizes is null
                ? site.Evaluate(given!.Value, options, cancellation)
                : sizes.FirstOrDefault(size => size.MeetsStandard) ?? sizes[^1];
            if (line.GetValue(json))
            {
                terminal.Out.Document(SingleSiteJson.Of(site, options, chosen, sizes));
            }
            else
            {
                SingleSiteView.Show(terminal.Out, site, options, chosen, sizes);
            }
        });
        return command;
    }
}
