using Layby.Numerics;
using MathNet.Numerics;

namespace Layby.Sites;

/// <summary>The waits of a set of admitted drivers: a mixture of gamma distributions, one for each queue they may find.</summary>
internal sealed class WaitDistribution
{
    // Queues met by a smaller share of an hour's drivers cannot move any figure that is reported.
    private const double LeastShare = 1e-8;

    private readonly Part[] _parts;

    private WaitDistribution(double drivers, Part[] parts) => (Drivers, _parts) = (drivers, parts);

    public double Drivers { get; }

    /// <summary>The waits in each hour of arrival. The queue must have been solved with its occupancy kept.</summary>
    public static WaitDistribution[] ByHour(SiteQueue queue, double[] arrivals) =>
        [.. Enumerable.Range(0, Day.Hours).Select(hour => InHour(queue, arrivals, hour))];

    public static WaitDistribution Pool(IEnumerable<(WaitDistribution Waits, double Weight)> members)
    {
        (WaitDistribution Waits, double Weight)[] all = [.. members];
        return new WaitDistribution(
            all.Sum(member => member.Weight * member.Waits.Drivers),
            [.. all.SelectMany(member => member.Waits._parts.Select(part => part with { Drivers = part.Drivers * member.Weight }))]);
    }

    public double ShareOver(double minutes) =>
        Drivers > 0 ? Math.Clamp(_parts.Sum(part => part.Drivers * part.ChanceOver(minutes)) / Drivers, 0, 1) : 0;

    private static WaitDistribution InHour(SiteQueue queue, double[] arrivals, int hour)
    {
        ChainState[] states = queue.Chain.States;
        SiteEquipment site = queue.Chain.Site;
        int perHour = arrivals.Length / Day.Hours;
        double[] found = new double[states.Length];
        double arrived = 0, squared = 0, captive = 0;
        for (int step = hour * perHour; step < (hour + 1) * perHour; step++)
        {
            (arrived, squared) = (arrived + arrivals[step], squared + (arrivals[step] * arrivals[step]));
            captive += arrivals[step] * queue.CaptiveShare[step];
            for (int n = 0; n < states.Length; n++)
            {
                double joins = states[n].Admits + (queue.CaptiveShare[step] * states[n].Spills);
                found[n] += arrivals[step] * joins * queue.Occupancy[(step * states.Length) + n];
            }
        }

        if (arrived < SiteTally.NoCars)
        {
            return new WaitDistribution(0, []);
        }

        double load = squared / arrived / queue.StepMin / queue.Chain.CapacityPerMin;
        (double head, double deep) = Regularity.Cuts(site.Units, site.Cv, load);
        List<Part> parts = [];
        foreach ((int n, ChainState state) in states.Index().Where(s => found[s.Index] * s.Item.Queues > LeastShare * arrived))
        {
            double cut = (head * (state.Head + (captive / arrived * state.SpillHead)))
                + (deep * (state.Deep + (captive / arrived * state.SpillDeep)));
            double gaps = (state.Departures - cut) / state.Queues;
            double sd = Math.Sqrt(Regularity.WaitVariance(site.Units, site.Cv, state.Departures / state.Queues, gaps));
            double shift = sd * Regularity.WaitShift(site.Cv, load);
            parts.Add(new Part(
                found[n] * state.Queues, Math.Pow((gaps + shift) / sd, 2), sd * sd / (gaps + shift) * state.GapMin, shift * state.GapMin));
        }

        return new WaitDistribution(found.Sum(), [.. parts]);
    }

    private readonly record struct Part(double Drivers, double Shape, double ScaleMin, double ShiftMin)
    {
        public double ChanceOver(double minutes) =>
            minutes <= 0 ? 1 : SpecialFunctions.GammaUpperRegularized(Shape, (minutes + ShiftMin) / ScaleMin);
    }
}
