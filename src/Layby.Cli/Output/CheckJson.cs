using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using Layby.Cli.Views;
using Layby.Evaluation;
using Layby.Files;

namespace Layby.Cli.Output;

/// <summary>What 'layby check --json' prints.</summary>
internal static class CheckJson
{
    public static readonly JsonSerializerOptions Style = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        WriteIndented = true,
        NewLine = "\n",
    };

    public static string Of(LoadedScenario loaded, ScenarioSummary? facts, IEnumerable<string> warnings)
    {
        Scenario scenario = loaded.Scenario;
        InputTotals totals = facts?.Totals ?? InputTotals.Of(scenario);
        var summary = new
        {
            Format = 1,
            scenario.Name,
            scenario.Currency,
            loaded.Files,
            FileNotes = loaded.Notes,
            Road = new
            {
                Interchanges = scenario.Road.Interchanges.Count,
                Nodes = scenario.Road.Nodes.Count,
                Links = scenario.Road.Links.Count,
                Km = totals.RoadKm,
                DelayHours = facts?.RoadDelayHours,
            },
            Sites = new
            {
                scenario.Sites.Count,
                Existing = scenario.Sites.Sum(site => (long)site.Existing),
                NeverPassed = facts?.SitesNeverPassed,
            },
            Trips = new
            {
                All = totals.TripsPerDay,
                PeakHour = totals.PeakHourTrips,
                Ev = totals.EvTripsPerDay,
                NeedCharge = facts?.NeedChargePerDay,
                Unservable = facts?.UnservablePerDay,
            },
            facts?.Unservable,
            Counts = loaded.CountFit is { } fit ? CountFitView.Json(fit) : null,
            Defaults = loaded.DefaultsUsed.Select(used => new { used.Key, used.Value }),
            Warnings = warnings,
        };
        return JsonSerializer.Serialize(summary, Style);
    }
}
