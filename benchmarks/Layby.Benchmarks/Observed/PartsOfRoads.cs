using Layby.Files;
using Layby.Tests;

namespace Layby.Benchmarks;

/// <summary>Each site's sessions in a part of a road, over its sessions in the whole.</summary>
internal static class PartsOfRoads
{
    private const int RoutesKept = 4, MinSites = 12;

    // A ratio of fewer sessions a day says little.
    private const double MinSessions = 5;

    public static void Stretches()
    {
        Markdown.Table("A stretch of an even road", "Sites every", "Mean trip", "With beyond_km", "Without");
        foreach (EvenRoad road in (EvenRoad[])[new(20, 60, 3), new(40, 100, 8), new(30, 150, 7), new(60, 300, 16)])
        {
            Markdown.Row(
                $"{road.SiteKm} km", $"{road.TripKm} km", Range(road.StretchOverWhole(goesOn: true)),
                Range(road.StretchOverWhole(goesOn: false)));
        }
    }

    /// <summary>Under the baseline plan, so that the sites on and off the route have queues.</summary>
    public static void Routes(string path, int seed)
    {
        Scenario network = ScenarioFile.Load(path);
        Result whole = new Planner(network).FindPlan(new SearchOptions { Solver = Solver.Proportional });
        Dictionary<string, double> sessions = whole.Sites.ToDictionary(site => site.Id, site => site.Sessions);
        Markdown.Table(
            $"Routes of a network with a mean wait of {whole.MeanWaitMin:0.0} min", "Route", "Sites", "Pairs kept", "Sessions");
        Random random = new(seed);
        for (int kept = 0, tried = 0; kept < RoutesKept && tried < 50; tried++)
        {
            string[] ends = [.. network.Road.Nodes.OrderBy(_ => random.Next()).Take(2).Select(node => node.Id)];
            Scenario route = ScenarioFile.Load(path, [$"road.route=[{ends[0]}, {ends[1]}]"]);
            if (route.Sites.Count >= MinSites)
            {
                kept++;
                Result part = new Planner(route)
                    .Evaluate([.. whole.Plan.Where(row => route.Sites.Any(site => site.Id == row.Site))]);
                Markdown.Row(
                    $"{ends[0]} to {ends[1]}", $"{route.Sites.Count}", $"{route.Demand.Od.Count}",
                    Range([.. part.Sites.Where(site => sessions[site.Id] >= MinSessions)
                        .Select(site => site.Sessions / sessions[site.Id])]));
            }
        }
    }

    private static string Range(double[] ratios) => $"{ratios.Min():0.00} to {ratios.Max():0.00}";
}
