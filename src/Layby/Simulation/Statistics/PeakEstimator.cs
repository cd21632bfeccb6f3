namespace Layby.Simulation.Statistics;

/// <summary>A ratio's two sums in each slot of the day, such as cars refused and cars that came, over some blocks.</summary>
internal sealed record DaySums(double[] Top, double[] Bottom);

/// <summary>
/// The highest value that a ratio's mean takes over the day. The highest of many noisy means is always too high. So each group
/// of days is measured in a span of the day that was chosen without it, from the other groups (cross-validation). The span is
/// the one whose value is most surely high: wide where the day is level, and narrow where a peak stands out from chance.
/// </summary>
internal sealed class PeakEstimator
{
    // Spans overlap and come in many widths, so chance has about this many tries for each that fits side by side in the day.
    private const double Overlaps = 10;

    private readonly int _slots;
    private readonly RunningSums[] _groups;
    private readonly RunningSums _all;

    /// <param name="groups">Independent groups of days.</param>
    /// <param name="leastBottom">The least that a span must hold for its plain ratio to mean anything.</param>
    public PeakEstimator(IReadOnlyList<DaySums> groups, double leastBottom)
    {
        _slots = groups[0].Top.Length;
        _groups = [.. groups.Select(group => new RunningSums([group]))];
        _all = new RunningSums(groups);
        (Span plainSpan, double plain) = PlainHighest(leastBottom);
        if (_groups.Length < 2 || plain == 0)
        {
            (Estimate, Slots) = (new Estimate(plain, _groups.Length < 2 ? null : new Interval(0, 0)), SlotsOf(plainSpan));
            return;
        }

        (int Width, double Error)[] errors = [.. Widths().Select(width => (width, RootError(width)))];
        (int Width, double Allowance)[] widths = Allowances(errors, tries: 1);
        (double Top, double Bottom)[] heldOut = [.. _groups.Select(group => HeldOut(group, Surest(widths, group).Span))];
        Estimate measured = Estimate.Ratio(heldOut, sums => sums.Top, sums => sums.Bottom);

        // Groups share in choosing one another's spans, which their spread does not show, so the low end allows for every try.
        // A span that is too wide leaves the estimate a little low, which the plain highest never is on average.
        double bound = Surest(Allowances(errors, tries: errors.Length), without: null).Bound;
        (double low, double high) = (Math.Min(measured.Interval!.Low, bound), Math.Max(measured.Interval.High, plain));
        Estimate = measured with { Interval = measured.Interval with { Low = low, High = high } };
        Slots = SlotsOf(Surest(widths, without: null).Span);
    }

    public Estimate Estimate { get; }

    /// <summary>The slots in which the peak lies.</summary>
    public IEnumerable<int> Slots { get; }

    private IEnumerable<int> SlotsOf(Span span) => Enumerable.Range(span.First, span.Width).Select(slot => slot % _slots);

    private IEnumerable<int> Widths()
    {
        for (int width = 1; width < _slots; width += (width + 1) / 2)
        {
            yield return width;
        }

        yield return _slots;
    }

    private (Span Span, double Value) PlainHighest(double leastBottom)
    {
        (Span Span, double Value) best = (new Span(0, _slots), 0);
        for (int first = 0; first < _slots; first++)
        {
            Span span = new(first, 1);
            while (span.Width < _slots && _all.Bottom(span) < leastBottom)
            {
                span = span with { Width = span.Width + 1 };
            }

            best = _all.Ratio(span) > best.Value ? (span, _all.Ratio(span)) : best;
        }

        return best;
    }

    /// <summary>How far chance lifts the highest span of each width: for n tries, about √(2 ln n) standard errors.</summary>
    private (int Width, double Allowance)[] Allowances((int Width, double Error)[] errors, int tries)
    {
        double Spans(int width) => width < _slots ? Overlaps * _slots / width : 2;
        return Array.ConvertAll(errors, each => (each.Width, each.Error * Math.Sqrt(2 * Math.Log(tries * Spans(each.Width)))));
    }

    /// <summary>The standard error of the square root of a span's top sum, whose variance is in proportion to its size.</summary>
    private double RootError(int width)
    {
        double squares = 0, tops = 1e-300;
        for (int first = 0; first < _slots; first += width)
        {
            Span span = new(first, width);
            double ratio = _all.Ratio(span);
            foreach (RunningSums group in _groups)
            {
                double residual = group.Top(span) - (ratio * group.Bottom(span));
                squares += residual * residual;
            }

            tops += _all.Top(span);
        }

        double variancePerTop = squares / tops * _groups.Length / (_groups.Length - 1);
        return Math.Sqrt(variancePerTop) / 2;
    }

    /// <summary>The span with the highest lower bound, leaving one group out.</summary>
    private (Span Span, double Bound) Surest((int Width, double Allowance)[] widths, RunningSums? without)
    {
        (Span best, double highest) = (new Span(0, _slots), 0);
        foreach ((int width, double allowance) in widths)
        {
            for (int first = 0; first < (width < _slots ? _slots : 1); first += 1 + (width / 4))
            {
                Span span = new(first, width);
                double top = _all.Top(span) - (without?.Top(span) ?? 0);
                double bottom = _all.Bottom(span) - (without?.Bottom(span) ?? 0);
                double root = top > highest * bottom && bottom > 1e-6 ? Math.Sqrt(top) - allowance : 0;
                (best, highest) = root > 0 && root * root > highest * bottom ? (span, root * root / bottom) : (best, highest);
            }
        }

        return (best, highest);
    }

    /// <summary>Scaled, so that a group counts alike whether its span is wide or narrow.</summary>
    private (double Top, double Bottom) HeldOut(RunningSums group, Span span) =>
        _all.Bottom(span) is > 0 and double all ? (group.Top(span) / all, group.Bottom(span) / all) : (0, 0);

    /// <summary>Neighbouring slots, which may run past midnight.</summary>
    private readonly record struct Span(int First, int Width);

    private sealed class RunningSums
    {
        private readonly double[] _top, _bottom;

        public RunningSums(IReadOnlyList<DaySums> groups)
        {
            int slots = groups[0].Top.Length;
            (_top, _bottom) = (new double[(2 * slots) + 1], new double[(2 * slots) + 1]);
            for (int i = 0; i < 2 * slots; i++)
            {
                (_top[i + 1], _bottom[i + 1]) = (_top[i], _bottom[i]);
                for (int group = 0; group < groups.Count; group++)
                {
                    _top[i + 1] += groups[group].Top[i % slots];
                    _bottom[i + 1] += groups[group].Bottom[i % slots];
                }
            }
        }

        public double Top(Span span) => _top[span.First + span.Width] - _top[span.First];

        public double Bottom(Span span) => _bottom[span.First + span.Width] - _bottom[span.First];

        public double Ratio(Span span) => Bottom(span) > 0 ? Top(span) / Bottom(span) : 0;
    }
}
