using Layby.Cli.Display;
using Layby.Evaluation;
using Layby.Files;
using Layby.Formatting;
using Layby.Reports.Content;
using static Layby.Formatting.NumberText;

namespace Layby.Cli.Views;

/// <summary>A scenario read back with its units, so that a figure in the wrong unit or column stands out.</summary>
internal static class CheckView
{
    public static void Show(Screen screen, LoadedScenario loaded, ScenarioSummary? facts, int warnings)
    {
        Scenario scenario = loaded.Scenario;
        screen.Heading(scenario.Name.Length > 0 ? scenario.Name : "Scenario");
        screen.Pairs(Describe(scenario, facts));
        UnservableTable.Show(screen, facts?.WorstUnservable ?? []);
        if (loaded.CountFit is { } fit)
        {
            CountFitView.Show(screen, fit);
        }

        if (loaded.DefaultsUsed.Count > 0)
        {
            screen.Heading("Defaults used");
            screen.Pairs(loaded.DefaultsUsed);
        }

        screen.Heading("Files read");
        foreach (string file in loaded.Files)
        {
            screen.Line(file);
            foreach (var note in loaded.Notes.Where(note => note.File == file))
            {
                screen.Line($"  {note.Text}");
            }
        }

        screen.Line();
        screen.Line(warnings == 0 ? "No errors." : $"No errors, but {Wording.Count(warnings, "warning")}.", Palette.Good);
    }

    private static IEnumerable<(string, string)> Describe(Scenario scenario, ScenarioSummary? facts)
    {
        string Price(double amount) => NumberText.Price(amount, scenario.Currency);

        string delay = facts?.RoadDelayHours is >= 0.05 and double hours
            ? $"{Daily(hours)} vehicle-hours lost a day"
            : "no congestion";
        Road road = scenario.Road;
        string places = road.Interchanges.Count > 0 ? Wording.Count(road.Interchanges.Count, "interchange")
            : $"{Wording.Count(road.Nodes.Count, "node")}, {Wording.Count(road.Links.Count, "one-way link")}";
        InputTotals totals = facts?.Totals ?? InputTotals.Of(scenario);
        yield return ("Road", $"{AsGiven(totals.RoadKm)} km, {places}{(facts is null ? "" : $"; {delay}")}");
        foreach (string line in TripLines.OffRoad(scenario))
        {
            yield return ("", line);
        }

        string existing = Wording.Count(scenario.Sites.Sum(site => (long)site.Existing), "existing charger");
        string room = AsGiven(scenario.Sites.Sum(site => (double)site.MaxFixed));
        yield return ("Sites", $"{scenario.Sites.Count}, with {existing} and room for {room} in all");
        if (scenario.Sites.Select(site => site.AttractionMin).Where(minutes => minutes != 0).ToArray() is [_, ..] attraction)
        {
            string sites = Wording.Count(attraction.Length, "site");
            yield return ("", $"Attraction: {EquipmentLines.Range(attraction)} min at {sites}");
        }

        if (facts?.SitesNeverPassed.Count > 0)
        {
            string place = road.Interchanges.Count > 0 ? "km" : "place";
            yield return ("", $"No trip passes {Wording.List(facts.SitesNeverPassed)}: check {place} and direction.");
        }

        foreach ((string, string) line in EquipmentLines.Days(scenario))
        {
            yield return line;
        }

        (string day, string peak) = scenario.Days.Count > 0 ? ("on the mean day", "year's peak") : ("a day", "peak");
        yield return ("Traffic", $"{Daily(totals.TripsPerDay)} trips {day}, {Daily(totals.PeakHourTrips)} in the {peak} hour"
            + (scenario.Demand.DayCv > 0 ? $"; days vary by a cv of {AsGiven(scenario.Demand.DayCv)}" : ""));
        yield return ("EVs", $"{Daily(totals.EvTripsPerDay)} trips {day}" + (facts is null
            ? "; those that need a charge were not calculated in the time allowed"
            : $", of which {Daily(facts.NeedChargePerDay)} need a charge and {Daily(facts.UnservablePerDay)} are unservable"));
        foreach (VehicleClass vehicle in scenario.Vehicles)
        {
            yield return ("", TripLines.Of(vehicle, scenario) + EquipmentLines.Power(vehicle));
        }

        yield return ("Drivers", TripLines.Of(scenario.Drivers));
        foreach ((string, string) line in EquipmentLines.Of(scenario))
        {
            yield return line;
        }

        CostRates costs = scenario.Costs;
        yield return ("Costs", $"time {Price(costs.TimePerHour)} an hour, " +
            $"range anxiety {AsGiven(costs.AnxietyPerHour)} an hour, " +
            $"a failed trip {AsGiven(costs.Failure)}, a driver turned away {AsGiven(costs.PerRefusal)}; " +
            $"discounted at {Percent(costs.DiscountRate)} a year");
        yield return ("Limits", (scenario.Limits.Budget is { } budget ? $"budget {Price(budget)}; " : "no budget; ") +
            (scenario.Limits.TurnedAway is { } share ? $"at most {Percent(share)} turned away" : "any share may be turned away") +
            (scenario.Limits.Wait is { } wait ? $"; at each site {Wording.Standard(wait)}" : "") +
            EquipmentLines.Spacing(scenario.Limits.Spacing));
        if (scenario.Calibration is not null)
        {
            yield return ("Calibration", CalibrationTables.Provenance(scenario));
        }
    }
}
