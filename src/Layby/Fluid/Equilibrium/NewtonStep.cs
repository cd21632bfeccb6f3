using Layby.Fluid.Drivers;
using Layby.Numerics;

namespace Layby.Fluid.Equilibrium;

/// <summary>
/// Solves a linear model of the equilibrium for the next change in each site's arrivals and perceived disutility.
/// A few more cars at a busy site divert many more to its neighbours, so plain iteration oscillates, and damping each site
/// by itself is slow. This sweeps over the sites, solving each one's day in turn. See docs/model.md, "The Newton step".
/// </summary>
internal abstract class NewtonStep
{
    public static NewtonStep For(SimdWidth width, ChoiceParameters parameters, int steps, int siteBeyond) => width switch
    {
        SimdWidth.Bits512 => new NewtonStep<Simd512>(parameters, steps, siteBeyond),
        SimdWidth.Bits256 => new NewtonStep<Simd256>(parameters, steps, siteBeyond),
        SimdWidth.Bits128 => new NewtonStep<Simd128>(parameters, steps, siteBeyond),
        _ => new NewtonStep<SimdScalar>(parameters, steps, siteBeyond),
    };

    /// <summary>Builds the model, and estimates Σ|implied − assumed| arrivals if drivers perceived the true queues.</summary>
    public abstract double Linearise(SiteChoiceState[] open, Diversions diversions);

    /// <summary>Writes the changes, a row for each open site.</summary>
    public abstract void Solve(SiteChoiceState[] open, Span<double> arrivalChange, Span<double> disutilityChange);
}

internal sealed class NewtonStep<T>(ChoiceParameters parameters, int steps, int siteBeyond) : NewtonStep
    where T : struct, ISimdVector<T>
{
    // A link with less than this share of a site's diversions costs more time than it saves.
    private const double LeastLinkShare = 0.01;

    // The model is approximate, so solving it more closely gains nothing.
    private const double Tolerance = 0.15;

    // The higher the disutility of a refusal, the stiffer the model. A slight leak keeps it convergent where all sites are full.
    private readonly int _mostSweeps = (int)Math.Clamp(parameters.PerRefusal, 100, 20_000);
    private readonly double _leak = 0.6 / Math.Max(120, parameters.PerRefusal);

    private readonly List<LinearisedSite<T>> _sites = [];

    // The sites beyond the road have no queue, so their disutility is taken not to change.
    private readonly Dictionary<int, SiteCoupling<T>> _couplings = new() { [siteBeyond] = new SiteCoupling<T>(steps) };
    private readonly double[] _noChange = new double[steps];
    private readonly double[] _typicalArrivals = new double[steps];
    private readonly double[] _carsTwoDays = new double[2 * steps];

    public override double Linearise(SiteChoiceState[] open, Diversions diversions)
    {
        while (_sites.Count < open.Length)
        {
            _sites.Add(new LinearisedSite<T>(steps));
        }

        _couplings[siteBeyond].Reset(_noChange);
        for (int i = 0; i < open.Length; i++)
        {
            _sites[i].Reset(open[i]);
            _couplings[open[i].Site] = _sites[i].Coupling;
        }

        foreach (Diversions.SitePair pair in diversions.Pairs)
        {
            _couplings[pair.First].DailyCars += pair.Total;
            _couplings[pair.Later < 0 ? pair.First : pair.Later].DailyCars += pair.Total;
        }

        foreach (Diversions.SitePair pair in diversions.Pairs)
        {
            Link(pair);
        }

        double mismatch = 0;
        for (int i = 0; i < open.Length; i++)
        {
            mismatch += _sites[i].Mismatch();
        }

        return mismatch;
    }

    public override void Solve(SiteChoiceState[] open, Span<double> arrivalChange, Span<double> disutilityChange)
    {
        Array.Clear(_typicalArrivals);
        for (int i = 0; i < open.Length; i++)
        {
            Series<T>.Add(open[i].Arrivals, 0, 1.0 / open.Length, _typicalArrivals, 0, steps);
            _sites[i].SetCoefficients(parameters);
        }

        for (int sweep = 0; sweep < _mostSweeps; sweep++)
        {
            double newlyDiverted = 0, totalChange = 0;
            for (int i = 0; i < open.Length; i++)
            {
                (double diverted, double change) = _sites[sweep % 2 == 0 ? i : open.Length - 1 - i].SolveDay();
                (newlyDiverted, totalChange) = (newlyDiverted + diverted, totalChange + change);
            }

            if (newlyDiverted <= Tolerance * totalChange)
            {
                break;
            }
        }

        for (int i = 0; i < open.Length; i++)
        {
            int row = i * steps;
            _sites[i].WriteChanges(_typicalArrivals, arrivalChange.Slice(row, steps), disutilityChange.Slice(row, steps));
        }
    }

    private void Link(Diversions.SitePair pair)
    {
        SiteCoupling<T> first = _couplings[pair.First], later = pair.Later < 0 ? first : _couplings[pair.Later];
        if (later == first)
        {
            first.AddOutflow(pair.Cars);
        }
        else if (pair.Total > LeastLinkShare * Math.Min(first.DailyCars, later.DailyCars))
        {
            // A lag between two whole steps is shared between them.
            double lag = parameters.Information == Information.Live ? 0 : pair.TotalSteps / pair.Total;
            Series<T>.RepeatForTwoDays(pair.Cars, 0, _carsTwoDays, steps);
            for (int whole = (int)Math.Floor(lag); whole < lag + 1; whole++)
            {
                double share = 1 - Math.Abs(lag - whole);
                int ahead = Day.Wrap(whole, steps), behind = Day.Wrap(-whole, steps);
                first.Link(later, ahead, _carsTwoDays, 0, share, _leak);
                later.Link(first, behind, _carsTwoDays, behind, share, _leak);
            }
        }
    }
}
