using Layby.Fluid.Drivers;
using Layby.Numerics;
using Layby.Simulation.Trips;

namespace Layby.Simulation;

/// <summary>Drives trips that make no stop, for their anxiety and their longer routes. One for each thread.</summary>
internal sealed class NonStopTrips(SimulationModel model, StopPlanner[] stopPlanners, RandomStream random)
{
    private const int MostSamples = 4000;

    private readonly double[] _costsMin = new double[model.Trips.MostRoutes];
    private readonly double[] _anxietyMin = new double[model.Trips.MostRoutes];

    /// <summary>What all the trips that never stop run up in one day. They meet nobody, so a sample stands for them.</summary>
    public TripTotals PerDay(int days)
    {
        TripTable table = model.Trips;
        int samples = (int)Math.Min(MostSamples, Math.Ceiling(table.ThroughPerDay * days));
        TripTotals totals = default;
        for (int sample = 0; sample < samples; sample++)
        {
            (TripFlow flow, double soc) = table.DrawThrough(random);
            double minute = table.DrawStart(flow, random);

            // A class's charge is never given where it is given at the first site, and there is none.
            if (!table.Classes[flow.Class].MustStop)
            {
                Drive(flow, soc, minute, table.ThroughPerDay / samples, ref totals);
            }
        }

        return totals;
    }

    /// <summary>Adds a trip to the totals as so many trips, unless its charge lasts on no route.</summary>
    public bool Drive(TripFlow flow, double soc, double minute, double trips, ref TripTotals totals)
    {
        SimulatedClass vehicles = model.Trips.Classes[flow.Class];
        Span<double> costsMin = _costsMin.AsSpan(0, flow.Routes.Length);
        for (int i = 0; i < costsMin.Length; i++)
        {
            RouteChoice choice = flow.Routes[i];
            TripProgress car = new(model.Times.Joined(choice.Ramp, minute), vehicles.SocOnEntry(choice, soc), 0);
            bool lasts = vehicles.Range.Exits(choice.Open, car.Soc);
            vehicles.Travel.ToExit(choice.Open, ref car);
            _anxietyMin[i] = car.AnxietyMin;
            costsMin[i] = lasts
                ? stopPlanners[flow.Class].DriveCostMin(car.Minute - minute, car.AnxietyMin) + choice.OverlapMin
                : double.PositiveInfinity;
        }

        if (double.IsInfinity(Logit.Weigh(costsMin, model.Scenario.Drivers.SensitivityPerMin)))
        {
            return false;
        }

        int taken = Logit.Draw(costsMin, random);
        totals.AnxietyMin += trips * _anxietyMin[taken];
        totals.ExtraMin += trips * flow.Routes[taken].ExtraMin;
        return true;
    }
}
