using Layby.Fluid.Queues;
using Layby.Network;
using Layby.Numerics;

namespace Layby.Fluid.Equilibrium;

/// <summary>
/// Counts the cars that a site leaves on the carriageway: those that will get a bay, and those that will give up.
/// See docs/model.md, "A full site".
/// </summary>
internal static class SpilledCars
{
    public static Spill At(int site, SiteQueue queue)
    {
        int steps = queue.Arrivals.Length;
        double patienceSteps = queue.Chain.Site.SpillMin / queue.StepMin;
        double[] cars = new double[steps], chance = new double[steps];
        for (int step = 0; step < steps; step++)
        {
            double givingUp = 0, any = 0;
            for (int ago = 0; ago < patienceSteps; ago++)
            {
                int then = Day.Wrap(step - ago, steps);
                double lost = queue.Arrivals[then] * queue.CaptiveShare[then] * (queue.Full[then] - queue.SpillAdmits[then]);
                givingUp += Math.Min(1, patienceSteps - ago) * lost;
            }

            foreach ((double weight, SiteQueue day) in queue.Cases)
            {
                int room = day.ChainAt(step).Low.Site.Room, states = day.Chain.States.Length;
                for (int present = room + 1; present < states; present++)
                {
                    double stateChance = weight * day.Occupancy[(step * states) + present];
                    any += stateChance;
                    cars[step] += stateChance * (present - room);
                }
            }

            cars[step] = Math.Max(0, cars[step]) + givingUp;

            // Cars give up mostly when others have spilled too, so the two chances overlap.
            chance[step] = Math.Clamp(Math.Max(any, Math.Min(queue.Full[step], givingUp)), 0, 1);
        }

        return new Spill(site, cars, chance);
    }
}
