using Layby.Fluid.Drivers;
using Layby.Numerics;
using Layby.Simulation.Trips;

namespace Layby.Simulation;

/// <summary>Drives trips that make no stop, for their anxiety and their longer routes. One for each thread.</summary>
internal sealed class NonStopTrips(SimulationModel replay, StopPlanner[] stopPlanners, RandomStream random)
{
    private const int MostSamples = 4000;

    private readonly double[] _costsMin = new double[replay.Trips.MostWays];
    private readonly double[] _anxietyMin = new double[replay.Trips.MostWays];

    /// <summary>What all the trips that never stop run up in one day. They meet nobody, so a sample stands for them.</summary>
    public TripTotals PerDay(int days)
    {
        TripTable table = replay.Trips;
        int samples = (int)Math.Min(MostSamples, Math.Ceiling(table.ThroughPerDay * days));
        TripTotals totals = default;
        for (int sample = 0; sample < samples; sample++)
        {
            (TripFlow flow, double soc) = table.DrawThrough(random);
            double minute = table.DrawStart(flow, random);

            // A class's charge is never given where it is given at the first site, and there is none.
            if (!table.Fleets[flow.Fleet].MustStop)
            {
                Drive(flow, soc, minute, table.ThroughPerDay / samples, ref totals);
            }
        }

        return totals;
    }

    /// <summary>Adds a trip to the totals as so many trips, unless its charge lasts on no route.</summary>
    public bool Drive(TripFlow flow, double soc, double minute, double trips, ref TripTotals totals)
    {
        SimulatedClass fleet = replay.Trips.Fleets[flow.Fleet];
        Span<double> costsMin = _costsMin.AsSpan(0, flow.Ways.Length);
        for (int i = 0; i < costsMin.Length; i++)
        {
            RouteChoice way = flow.Ways[i];
            TripProgress car = new(replay.Times.Joined(way.Ramp, minute), fleet.SocOnEntry(way, soc), 0);
            bool lasts = fleet.Range.Exits(way.Open, car.Soc);
            fleet.Driving.ToExit(way.Open, ref car);
            _anxietyMin[i] = car.AnxietyMin;
            costsMin[i] = lasts
                ? stopPlanners[flow.Fleet].Feel(car.Minute - minute, car.AnxietyMin) + way.OverlapMin
                : double.PositiveInfinity;
        }

        if (double.IsInfinity(Logit.Weigh(costsMin, replay.Scenario.Drivers.SensitivityPerMin)))
        {
            return false;
        }

        int taken = Logit.Draw(costsMin, random);
        totals.AnxietyMin += trips * _anxietyMin[taken];
        totals.ExtraMin += trips * flow.Ways[taken].ExtraMin;
        return true;
    }
}
