using Layby.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Layby.Fluid.Queues;

/// <summary>
/// The waits of a set of admitted drivers: a mixture of gamma distributions, one for each queue that they may find.
/// See docs/model.md, "The distribution of waits".
/// </summary>
internal sealed class WaitDistribution
{
    // Queues met by a smaller share of an hour's drivers cannot move any figure that is reported.
    private const double LeastShare = 1e-8;
    private const double LeastMin = 1e-6;

    private readonly Part[] _parts;

    private WaitDistribution(double drivers, Part[] parts) => (Drivers, _parts) = (drivers, parts);

    public static WaitDistribution Nobody { get; } = new(0, []);

    public double Drivers { get; }

    /// <summary>The waits in each hour of arrival. The queue must have been solved with its occupancy kept.</summary>
    public static WaitDistribution[] ByHour(SiteQueue queue, double[] arrivals) =>
    [
        .. Enumerable.Range(0, Day.Hours).Select(hour => Pool(
            from day in queue.Cases
            from waits in InHour(day.Queue, arrivals, hour)
            select (waits, day.Chance * day.Queue.TrafficScale))),
    ];

    public static WaitDistribution Pool(IEnumerable<(WaitDistribution Waits, double Weight)> members)
    {
        (WaitDistribution Waits, double Weight)[] all = [.. members];
        IEnumerable<Part> parts =
            from member in all
            from part in member.Waits._parts
            select part with { Drivers = part.Drivers * member.Weight };
        return new WaitDistribution(all.Sum(member => member.Weight * member.Waits.Drivers), [.. parts]);
    }

    /// <summary>The share over a threshold among the drivers of several sets, such as the hours of a day.</summary>
    public static double ShareOver(WaitDistribution[] sets, double minutes) =>
        Mean(sets, Array.ConvertAll(sets, set => set.ShareOver(minutes)));

    /// <summary>A figure of each set, averaged over all their drivers.</summary>
    public static double Mean(WaitDistribution[] sets, double[] figures) =>
        sets.Sum(set => set.Drivers) is > 0 and double drivers
            ? sets.Select((set, i) => set.Drivers * figures[i]).Sum() / drivers
            : 0;

    public double ShareOver(double minutes)
    {
        double over = 0;
        foreach (ref readonly Part part in _parts.AsSpan())
        {
            over += part.Drivers * part.ChanceOver(minutes);
        }

        return Drivers > 0 ? Math.Clamp(over / Drivers, 0, 1) : 0;
    }

    /// <summary>The wait that a share of the drivers keep within.</summary>
    public double Percentile(double share)
    {
        if (ShareOver(0) <= 1 - share)
        {
            return 0;
        }

        // Tails are nearly exponential, so their logarithm is nearly straight, and Halley's method needs two or three steps.
        double over = (1 - share) * Drivers, lowMin = 0, highMin = double.PositiveInfinity, minutes = FirstGuess(over);
        for (int step = 0; step < 200; step++)
        {
            (double tail, double density, double slope) = TailAt(minutes);
            (lowMin, highMin) = tail > over ? (minutes, highMin) : (lowMin, minutes);
            if (highMin <= LeastMin || highMin - lowMin < LeastMin)
            {
                return lowMin;
            }

            double hazard = density / tail, newton = Math.Log(tail / over) / hazard;
            double next = minutes + (newton / Math.Max(0.5, 1 + (newton * ((slope / density) + hazard) / 2)));
            if (Math.Abs(next - minutes) < 2e-3 * Math.Min(minutes, 1 / hazard))
            {
                return next;
            }

            minutes = next > lowMin && next < highMin ? Math.Min(next, (4 * minutes) + 1)
                : double.IsInfinity(highMin) ? 2 * minutes
                : lowMin == 0 && next <= 0 ? LeastMin : (lowMin + highMin) / 2;
        }

        return minutes;
    }

    /// <summary>The drivers who wait longer than some minutes, how fast that falls, and the slope of that in turn.</summary>
    private (double Tail, double Density, double Slope) TailAt(double minutes)
    {
        double tail = 0, density = 0, slope = 0;
        foreach (ref readonly Part part in _parts.AsSpan())
        {
            double from = minutes + part.ShiftMin, x = from / part.ScaleMin;
            double here = part.Drivers * Math.Exp((part.Shape * Math.Log(x)) - x - SpecialFunctions.GammaLn(part.Shape)) / from;
            (tail, density) = (tail + (part.Drivers * part.ChanceOver(minutes)), density + here);
            slope += here * (part.Shape - 1 - x) / from;
        }

        return (tail, density, slope);
    }

    /// <summary>Wilson and Hilferty's quantile of one gamma distribution with the same mean and variance.</summary>
    private double FirstGuess(double over)
    {
        double waiting = 0, sum = 0, squares = 0;
        foreach (ref readonly Part part in _parts.AsSpan())
        {
            (waiting, sum) = (waiting + part.Drivers, sum + (part.Drivers * part.MeanMin));
            squares += part.Drivers * ((part.MeanMin * part.MeanMin) + (part.Shape * part.ScaleMin * part.ScaleMin));
        }

        double spread = Math.Max(0, (squares * waiting / (sum * sum)) - 1) / 9;
        double root = 1 - spread + (Normal.InvCDF(0, 1, 1 - (over / waiting)) * Math.Sqrt(spread));
        return sum / waiting * Math.Pow(Math.Max(0.2, root), 3) is > LeastMin and < double.PositiveInfinity and double guess
            ? guess
            : 1;
    }

    /// <summary>The hour as a whole, or in up to four spells where the units at work change within it.</summary>
    private static IEnumerable<WaitDistribution> InHour(SiteQueue queue, double[] arrivals, int hour)
    {
        int perHour = arrivals.Length / Day.Hours, spells = queue.Chain.Site.MobileVaries ? Math.Min(4, perHour) : 1;
        if (queue.TwoClass is { } twoClass)
        {
            return Enumerable.Range(0, 2).Select(chargeClass => FromMoments(Enumerable.Range(hour * perHour, perHour)
                .Aggregate(default(WaitMoments), (sum, step) => sum.Plus(twoClass.Waits[step, chargeClass], arrivals[step]))));
        }

        int FirstStep(int spell) => (hour * perHour) + (spell * perHour / spells);
        return Enumerable.Range(0, spells).Select(spell => InSteps(queue, arrivals, FirstStep(spell), FirstStep(spell + 1)));
    }

    /// <summary>One gamma distribution for all who wait.</summary>
    private static WaitDistribution FromMoments(WaitMoments sums)
    {
        if (sums.Drivers < SiteTotals.NoCars || sums.Waiting <= LeastShare * sums.Drivers || sums.Min <= 0)
        {
            return sums.Drivers < SiteTotals.NoCars ? Nobody : new(sums.Drivers, []);
        }

        double meanMin = sums.Min / sums.Waiting, scaleMin = Math.Max(1e-3 * meanMin, (sums.MinSquared / sums.Min) - meanMin);
        return new WaitDistribution(sums.Drivers, [new Part(sums.Waiting, meanMin / scaleMin, scaleMin, 0)]);
    }

    private static WaitDistribution InSteps(SiteQueue queue, double[] arrivals, int first, int end)
    {
        (QueueChain low, QueueChain high, double share) = queue.ChainAt((first + end) / 2);
        ChainState[] states = low == queue.Chain
            ? low.States
            : [.. queue.Chain.States.Select((_, n) => ChainState.Between(low[n], high[n], share))];
        SiteEquipment site = queue.Chain.Site;
        double[] found = new double[states.Length];
        double arrived = 0, squared = 0, captive = 0, ahead = 0;
        for (int step = first; step < end; step++)
        {
            (arrived, ahead) = (arrived + arrivals[step], ahead + (arrivals[step] * queue.Sizes.Ahead[step]));
            squared += arrivals[step] * arrivals[step] * queue.Sizes.Arriving[step];
            captive += arrivals[step] * queue.CaptiveShare[step];
            for (int n = 0; n < states.Length; n++)
            {
                double joins = states[n].Admits + (queue.CaptiveShare[step] * states[n].Spills);
                found[n] += arrivals[step] * joins * queue.Occupancy[(step * states.Length) + n];
            }
        }

        if (arrived < SiteTotals.NoCars)
        {
            return Nobody;
        }

        double impatient = site.DriveOnShare * (1 - (captive / arrived)), drivers = found.Sum();
        double queueingPerMin = queue.TrafficScale * (1 - impatient) * squared / arrived / queue.StepMin;
        double load = queueingPerMin / double.Lerp(low.CapacityPerMin, high.CapacityPerMin, share);
        (double head, double deep) = GammaCorrection.Reductions(site.Units, site.QueueCv, load);
        List<Part> parts = [];
        for (int n = 0; n < states.Length; n++)
        {
            ref readonly ChainState state = ref states[n];
            if (found[n] * state.Queues <= LeastShare * arrived)
            {
                continue;
            }

            double reduction = (head * (state.HeadWeight + (captive / arrived * state.SpillHeadWeight)))
                + (deep * (state.DeepWeight + (captive / arrived * state.SpillDeepWeight)))
                + (queue.Evenness / 2 / Math.Max(1, load) * state.EvenWeight * Math.Min(1, state.Departures));
            double gaps = Math.Max(0.01, (state.Departures - reduction) / state.Queues);
            double sd = Math.Sqrt(GammaCorrection.WaitVariance(site.Units, site.QueueCv, state.Departures / state.Queues, gaps));
            double shift = sd * GammaCorrection.WaitShift(site.QueueCv, load), gapMin = state.GapMin * ahead / arrived;
            double shape = (gaps + shift) * (gaps + shift) / (sd * sd), scaleMin = sd * sd / (gaps + shift) * gapMin;
            double droveOn = found[n] * state.Queues * state.Admits * impatient;
            drivers -= droveOn;
            parts.Add(new Part((found[n] * state.Queues) - droveOn, shape, scaleMin, shift * gapMin));
        }

        return new WaitDistribution(drivers, [.. parts]);
    }

    private readonly record struct Part(double Drivers, double Shape, double ScaleMin, double ShiftMin)
    {
        public double MeanMin => (Shape * ScaleMin) - ShiftMin;

        public double ChanceOver(double minutes) =>
            minutes <= 0 ? 1 : SpecialFunctions.GammaUpperRegularized(Shape, (minutes + ShiftMin) / ScaleMin);
    }
}
