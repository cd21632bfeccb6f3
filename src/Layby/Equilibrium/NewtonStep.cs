using Layby.Drivers;
using Layby.Sites;

namespace Layby.Equilibrium;

/// <summary>
/// The change in assumed arrivals that would close the gap. Moving straight to the implied arrivals overshoots many
/// times over, since a few more cars at a busy site scare off far more. So each site is marched forward in time with a
/// linear model of its queue, taking in only as many cars as would still choose it.
/// </summary>
internal sealed class NewtonStep(Tastes tastes)
{
    public void For(SiteVisits site, Span<double> change)
    {
        SiteQueue queue = site.Queue;
        double reacts = tastes.Information == Information.None ? 0 : 1;
        double perWaitMin = reacts * (tastes.PerMin + (0.3 * tastes.PerAnxietyMin)), perRefusal = reacts * tastes.PerRefusal;
        double extraCars = 0;
        int steps = change.Length, dawn = steps / 6;
        for (int count = 0; count < steps + (steps / 4); count++)
        {
            int step = (dawn + count) % steps;
            double assumed = queue.Arrivals[step], implied = site.Arrivals[step];
            double decay = queue.Relaxation[step] * queue.StepMin;
            double kept = 1 / (1 + (decay * (0.5 + (decay / 6)))), own = kept * (0.5 + (decay / 6)) * (1 - queue.Full[step]);
            double perCar = (perWaitMin * queue.WaitPerCar[step]) + (perRefusal * queue.FullPerCar[step]);
            double larger = Math.Max(assumed, implied) + 1e-30;
            double elasticity = Math.Clamp(Math.Max(site.Sensitivity[step] / (implied + 1e-30), Tune.A * Math.Abs(implied - assumed) / larger), 0, 1);
            double between = ((2 * Math.Sqrt(assumed * implied)) + ((assumed + implied) / 2)) / 3;
            double lost = Tune.B * elasticity * between * perCar;
            double cars = Math.Max(-assumed, (implied - assumed - (lost * kept * extraCars)) / (1 + (lost * own)));
            change[step] = cars;
            double mean = (kept * extraCars) + (own * cars);
            extraCars += (cars * (1 - queue.Full[step])) - (decay * mean);
        }
    }
}

internal static class Tune
{
    public static readonly double A = Get("A", 1), B = Get("B", 1), M = Get("M", 12), C = Get("C", 1), D = Get("D", 2), E = Get("E", 1), V = Get("V", 0);

    private static double Get(string name, double otherwise) => double.TryParse(Environment.GetEnvironmentVariable("T" + name), out double v) ? v : otherwise;
}
