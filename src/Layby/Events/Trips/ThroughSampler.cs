using Layby.Drivers;
using Layby.Numerics;

namespace Layby.Events;

/// <summary>Samples the anxiety and the longer routes of trips that never stop. They meet nobody, so a few stand for all.</summary>
internal static class ThroughSampler
{
    private const int MostSamples = 10_000;

    /// <summary>What such trips run up in one day.</summary>
    public static TripTotals PerDay(Replay replay, Navigator[] navigators, Dice dice, int days)
    {
        TripTable table = replay.Trips;
        int samples = (int)Math.Min(MostSamples, Math.Ceiling(table.ThroughPerDay * days));
        double[] costsMin = new double[table.MostWays], anxietyMin = new double[table.MostWays];
        TripTotals totals = default;
        for (int sample = 0; sample < samples; sample++)
        {
            (Flow flow, double soc) = table.DrawThrough(dice);
            Fleet fleet = table.Fleets[flow.Fleet];
            if (fleet.MustStop)
            {
                // They pass no site, so their charge is never given.
                continue;
            }

            double minute = (Logit.Draw(replay.DepartureSums, dice) + dice.Uniform()) * Day.Minutes / replay.DepartureSums.Length;
            for (int i = 0; i < flow.Ways.Length; i++)
            {
                Way way = flow.Ways[i];
                Progress car = new(replay.Times.Joined(way.Ramp, minute), soc, 0);
                fleet.Driving.ToExit(way.Open, ref car);
                anxietyMin[i] = car.AnxietyMin;
                costsMin[i] = fleet.Range.Exits(way.Open, soc)
                    ? navigators[flow.Fleet].Feel(car.Minute - minute, car.AnxietyMin) + way.OverlapMin
                    : double.PositiveInfinity;
            }

            Logit.Weigh(costsMin.AsSpan(0, flow.Ways.Length), replay.Scenario.Drivers.SensitivityPerMin);
            int taken = Logit.Draw(costsMin.AsSpan(0, flow.Ways.Length), dice);
            totals.AnxietyMin += anxietyMin[taken] * table.ThroughPerDay / samples;
            totals.ExtraMin += flow.Ways[taken].ExtraMin * table.ThroughPerDay / samples;
        }

        return totals;
    }
}
