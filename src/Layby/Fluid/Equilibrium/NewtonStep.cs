using Layby.Fluid.Drivers;
using Layby.Numerics;

namespace Layby.Fluid.Equilibrium;

/// <summary>
/// Solves a linear model of the equilibrium for the next change in arrivals and in how much drivers dislike each site.
/// A few more cars at a busy site scare off far more, and crowd its neighbours, so plain iteration swings and site-by-site
/// damping crawls. Here each queue is marched forward in time, site after site, until all agree.
/// </summary>
internal abstract class NewtonStep
{
    public static NewtonStep For(LaneWidth width, ChoiceParameters parameters, int steps) => width switch
    {
        LaneWidth.Bits512 => new NewtonStep<Lanes512>(parameters, steps),
        LaneWidth.Bits256 => new NewtonStep<Lanes256>(parameters, steps),
        LaneWidth.Bits128 => new NewtonStep<Lanes128>(parameters, steps),
        _ => new NewtonStep<OneLane>(parameters, steps),
    };

    /// <summary>
    /// Builds the model, and returns its estimate of Σ|implied − assumed| were drivers to see the queues as they are.
    /// </summary>
    public abstract double Linearise(SiteVisits[] open, Diversions diversions);

    /// <summary>Writes the changes, a row for each open site.</summary>
    public abstract void Solve(SiteVisits[] open, Span<double> cars, Span<double> dislike);
}

internal sealed class NewtonStep<T>(ChoiceParameters parameters, int steps) : NewtonStep
    where T : struct, ILanes<T>
{
    // Weaker ties than this share of a site's total cost more to sweep than they help.
    private const double LeastTie = 0.01;

    // The model is only so good, so solving it closely gains nothing.
    private const double CloseEnough = 0.15;

    // The more a refusal weighs, the stiffer the model. A slight leak keeps the sweeps converging where every site is full.
    private readonly int _mostSweeps = (int)Math.Clamp(parameters.PerRefusal, 100, 20_000);
    private readonly double _leak = 0.6 / Math.Max(120, parameters.PerRefusal);

    private readonly List<LinearisedSite<T>> _sites = [];
    private readonly double[] _typical = new double[steps];
    private readonly double[] _twice = new double[2 * steps];
    private readonly Dictionary<int, LinearisedSite<T>> _bySite = [];

    public override double Linearise(SiteVisits[] open, Diversions diversions)
    {
        while (_sites.Count < open.Length)
        {
            _sites.Add(new LinearisedSite<T>(steps));
        }

        for (int i = 0; i < open.Length; i++)
        {
            _sites[i].Reset(open[i]);
            _bySite[open[i].Site] = _sites[i];
        }

        foreach (Diversions.SitePair tie in diversions.Pairs)
        {
            _bySite[tie.First].Moving += tie.Total;
            _bySite[tie.Later < 0 ? tie.First : tie.Later].Moving += tie.Total;
        }

        foreach (Diversions.SitePair tie in diversions.Pairs)
        {
            Join(tie);
        }

        double mismatch = 0;
        for (int i = 0; i < open.Length; i++)
        {
            mismatch += _sites[i].Mismatch();
        }

        return mismatch;
    }

    public override void Solve(SiteVisits[] open, Span<double> cars, Span<double> dislike)
    {
        Array.Clear(_typical);
        for (int i = 0; i < open.Length; i++)
        {
            Series<T>.Add(open[i].Arrivals, 0, 1.0 / open.Length, _typical, 0, steps);
            _sites[i].Prepare(parameters);
        }

        for (int sweep = 0; sweep < _mostSweeps; sweep++)
        {
            double unplaced = 0, size = 0;
            for (int n = 0; n < open.Length; n++)
            {
                LinearisedSite<T> site = _sites[sweep % 2 == 0 ? n : open.Length - 1 - n];
                (double left, double moved) = site.March();
                (unplaced, size) = (unplaced + left, size + moved);
            }

            if (unplaced <= CloseEnough * size)
            {
                break;
            }
        }

        for (int i = 0; i < open.Length; i++)
        {
            _sites[i].Temper(_typical, cars.Slice(i * steps, steps), dislike.Slice(i * steps, steps));
        }
    }

    private void Join(Diversions.SitePair tie)
    {
        LinearisedSite<T> first = _bySite[tie.First], later = tie.Later < 0 ? first : _bySite[tie.Later];
        if (later == first)
        {
            first.Lose(tie.Cars);
        }
        else if (tie.Total > LeastTie * Math.Min(first.Moving, later.Moving))
        {
            // A lag between two whole steps is shared between them.
            double lag = parameters.Information == Information.Live ? 0 : tie.TotalSteps / tie.Total;
            Series<T>.RepeatForTwoDays(tie.Cars, 0, _twice, steps);
            for (int whole = (int)Math.Floor(lag); whole < lag + 1; whole++)
            {
                double share = 1 - Math.Abs(lag - whole);
                first.Tie(later, Day.Wrap(whole, steps), _twice, 0, share, _leak);
                later.Tie(first, Day.Wrap(-whole, steps), _twice, Day.Wrap(-whole, steps), share, _leak);
            }
        }
    }
}
