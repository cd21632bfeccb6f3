using Layby.Numerics;

namespace Layby.Fluid.Queues;

/// <summary>
/// Runs sites' queues through the day until it repeats. The rates and waits are in <see cref="QueueFormulas{T}"/>.
/// Not for use by two threads at once. See docs/model.md, "Numerical method".
/// </summary>
internal abstract class QueueSolver
{
    public static QueueSolver For(SimdWidth width) => width switch
    {
        SimdWidth.Bits512 => new QueueSolver<Simd512>(),
        SimdWidth.Bits256 => new QueueSolver<Simd256>(),
        SimdWidth.Bits128 => new QueueSolver<Simd128>(),
        _ => new QueueSolver<SimdScalar>(),
    };

    /// <summary>Solves the day that repeats, to a tolerance in cars. Returns false if it does not converge.</summary>
    /// <remarks>Neighbours in the list are solved together, so sorting by length of chain saves time.</remarks>
    public abstract bool SolveRepeatingDay(ReadOnlySpan<SiteQueue> sites, double tolerance, bool keepOccupancy = false);

    /// <summary>Solves one day that starts empty at midnight.</summary>
    public abstract void SolveFromEmpty(SiteQueue site);
}

internal sealed class QueueSolver<T> : QueueSolver
    where T : struct, ISimdVector<T>
{
    private const int MostDays = 400;

    // The stock of a unit that is seldom here may drift for years. After some days, so few charges a day count as none.
    private const int DaysBeforeDrift = 8;
    private const double DriftCharges = 2e-3;

    private readonly QueueBatch<T> _batch = new();
    private SiteQueue[] _oneClassSites = [];

    // A site with two classes fills the lanes with its own states, so it is solved alone.
    private QueueSolver<SimdScalar>? _twoClassSolver;

    public override bool SolveRepeatingDay(ReadOnlySpan<SiteQueue> sites, double tolerance, bool keepOccupancy = false)
    {
        bool converged = true;
        int count = 0;
        _oneClassSites = _oneClassSites.Length < sites.Length ? new SiteQueue[sites.Length] : _oneClassSites;
        foreach (SiteQueue site in sites)
        {
            if (site.TwoClass is null)
            {
                _oneClassSites[count++] = site;
                continue;
            }

            converged &= (_twoClassSolver ??= new()).Converge([site], tolerance, keepOccupancy);
            site.TwoClass.ScaleWaits();
        }

        for (int first = 0; first < count; first += T.Count)
        {
            converged &= Converge(_oneClassSites.AsSpan(first, Math.Min(count - first, T.Count)), tolerance, keepOccupancy);
        }

        return converged;
    }

    public override void SolveFromEmpty(SiteQueue site)
    {
        site.Start = [];
        _batch.Start([site], keepOccupancy: true);
        for (int step = 0; step < site.Arrivals.Length; step++)
        {
            _batch.Advance([site], step, driftCharges: 0);
        }
    }

    /// <summary>Takes steps until two in a row match those of the day before.</summary>
    private bool Converge(ReadOnlySpan<SiteQueue> sites, double tolerance, bool keepOccupancy)
    {
        _batch.Start(sites, keepOccupancy);
        int steps = sites[0].Arrivals.Length, dawn = Day.Dawn(steps);
        for (int taken = 0, matched = 0; taken < MostDays * steps; taken++)
        {
            if (taken % steps == 0 && taken > 0)
            {
                _batch.KeepStart(sites);
            }

            double change = _batch.Advance(sites, (dawn + taken) % steps, taken < DaysBeforeDrift * steps ? 0 : DriftCharges);
            matched = taken >= steps && change <= tolerance ? matched + 1 : 0;
            if (matched == 2)
            {
                return true;
            }
        }

        return false;
    }
}
