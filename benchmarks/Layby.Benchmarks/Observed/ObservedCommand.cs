using System.CommandLine;
using Layby.Tests;

namespace Layby.Benchmarks;

/// <summary>
/// observed: the model against real chargers, parts of a road against the whole, and calibration against known values.
/// </summary>
internal static class ObservedCommand
{
    public static Command Create()
    {
        Option<string> motorway = new("--motorway") { Description = "A folder with a scenario, built.csv and observed.csv." };
        Option<string> stations = new("--stations") { Description = "A folder with stations.csv and charges.csv." };
        Option<string> network = new("--network") { Description = "A network's scenario, from which to keep routes." };
        Option<int> trials =
            new("--trials") { Description = "How many calibrations of known values.", DefaultValueFactory = _ => 50 };
        Option<int> seed = new("--seed") { Description = "Picks the trials and the routes.", DefaultValueFactory = _ => 1 };
        Command command =
            new("observed", "Measure the model against observations.") { motorway, stations, network, trials, seed };
        command.SetAction(line =>
        {
            if (line.GetValue(motorway) is { } road)
            {
                RealMotorway.Run(road);
            }

            if (line.GetValue(stations) is { } folder)
            {
                Stations(FullStation.Read(folder));
            }

            PartsOfRoads.Stretches();
            if (line.GetValue(network) is { } path)
            {
                PartsOfRoads.Routes(path, line.GetValue(seed));
            }

            KnownValues.Run(line.GetValue(seed), line.GetValue(trials));
        });
        return command;
    }

    private static void Stations(FullStation[] all)
    {
        Markdown.Table(
            $"Share who find the station full. All stations give a drive_on_share of {FullStation.Fit(all)}",
            "Points", "Stations", "Seen", "Nobody drives on", "Fitted to the other stations", "Fitted to the other sizes");
        foreach (var size in all.GroupBy(station => station.Points).Where(size => size.Count() > 1).OrderBy(size => size.Key))
        {
            string Mean(Func<FullStation, double> figure) => $"{FullStation.Mean(size, figure):0.000}";
            Markdown.Row(
                $"{size.Key}", $"{size.Count()}", Mean(station => station.Seen), Mean(station => station.Modelled(0)),
                Mean(station => station.Modelled(FullStation.Fit(all.Except([station])))),
                Mean(station => station.Modelled(FullStation.Fit(all.Except(size)))));
        }
    }
}
