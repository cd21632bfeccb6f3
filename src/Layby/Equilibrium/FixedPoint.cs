using System.Numerics.Tensors;
using Layby.Drivers;
using Layby.Numerics;
using Layby.Sites;

namespace Layby.Equilibrium;

/// <summary>Finds the arrivals that cause the queues that cause those same arrivals. Not for use by two threads at once.</summary>
internal sealed class FixedPoint(Tastes tastes, int steps, LaneWidth width)
{
    private readonly Loader _loader = Loader.For(width, tastes, steps);
    private readonly NewtonStep _newton = new(tastes);
    private readonly Anderson _anderson = new((int)Tune.M);
    private double[] _assumed = [];
    private double[] _change = [];

    public QueueSolver Queues { get; } = QueueSolver.For(width);

    /// <summary>Loads the drivers once, on the queues now in place.</summary>
    public TripTotals Load(Day day)
    {
        Array.ForEach(day.Open, site => site.Clear());
        return _loader.Load(day.Choices, day.Timetables, day.Sites);
    }

    /// <summary>Iterates from the arrivals now assumed at each site.</summary>
    public (TripTotals Trips, Agreement Agreement) Solve(Day day, Care care, CancellationToken cancellation)
    {
        int size = day.Open.Length * steps * (tastes.SpillMin > 0 ? 2 : 1);
        (_assumed, _change) = _assumed.Length < size ? (new double[size], new double[size]) : (_assumed, _change);
        SiteQueue[] queues = [.. day.Open.Select(site => site.Queue)];
        _anderson.Forget();
        double gap = 1, best = 1e9;
        for (int iteration = 1; ; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.ForEach(queues, queue => queue.Equip(queue.Chain.Site));
            bool settled = Queues.Repeating(queues, Math.Min(gap, 1) * 1e-4);
            TripTotals trips = Load(day);
            double mismatch = 0, arrivals = 0, captive = 0;
            foreach (SiteVisits site in day.Open)
            {
                for (int step = 0; step < steps; step++)
                {
                    mismatch += Math.Abs(site.Arrivals[step] - site.Queue.Arrivals[step]);
                    captive += Math.Abs(site.Captive[step] - (site.Queue.CaptiveShare[step] * site.Queue.Arrivals[step]));
                    arrivals += site.Arrivals[step];
                }
            }

            Agreement agreement = new(Math.Max(mismatch, captive), arrivals, iteration, settled);
            gap = agreement.Gap;
            if (Tune.V > 0) { Console.Error.WriteLine($"{iteration} {gap:G3}"); }
            if (gap <= care.Gap || iteration >= care.MostIterations)
            {
                return (trips, agreement);
            }

            for (int i = 0; i < day.Open.Length; i++)
            {
                SiteVisits site = day.Open[i];
                site.Queue.Arrivals.CopyTo(_assumed, i * steps);
                _newton.For(site, _change.AsSpan(i * steps, steps));
                for (int step = 0, at = (day.Open.Length + i) * steps; step < steps && tastes.SpillMin > 0; step++, at++)
                {
                    _assumed[at] = site.Queue.CaptiveShare[step];
                    _change[at] = (site.Arrivals[step] > 0 ? site.Captive[step] / site.Arrivals[step] : 0) - _assumed[at];
                }
            }

            double norm = TensorPrimitives.Norm<double>(_change.AsSpan(0, size));
            if (norm > Tune.D * best)
            {
                _anderson.Forget();
                best = norm;
            }

            best = Math.Min(best, norm);
            TensorPrimitives.Multiply(_change.AsSpan(0, size), Tune.C, _change);
            _anderson.Advance(_assumed.AsSpan(0, size), _change.AsSpan(0, size));
            for (int i = 0; i < day.Open.Length; i++)
            {
                TensorPrimitives.Max(_assumed.AsSpan(i * steps, steps), 0, queues[i].Arrivals);
                if (tastes.SpillMin > 0)
                {
                    TensorPrimitives.Clamp(_assumed.AsSpan((day.Open.Length + i) * steps, steps), 0, 1, queues[i].CaptiveShare);
                }
            }
        }
    }

    /// <summary>A day's drivers and sites: all of them by index, and the open ones of this part.</summary>
    public sealed record Day(OpenChoices Choices, Timetable[] Timetables, SiteVisits[] Sites, SiteVisits[] Open);
}
