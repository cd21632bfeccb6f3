namespace Layby.Fluid.Queues;

/// <summary>Keeps a site's chain and mobile activity for whole numbers of units ready, and interpolates between them.</summary>
internal sealed class ChainsByReadyUnits(SiteEquipment site, double busyErlangs)
{
    // Each number of units ready needs a chain of its own, so a large fleet has them only at even intervals.
    private const int MostTabulated = 40;

    private readonly Dictionary<(int Here, int Ready), QueueChain> _chains = [];

    // By the units ready, and then by the load.
    private readonly MobileActivity?[][] _activities = new MobileActivity?[site.Mobile + 2][];
    private double[] _workingByCars = [];

    /// <summary>The units at work with each number of cars present, as of the last <see cref="MeanActivity"/>.</summary>
    public ReadOnlySpan<double> WorkingByCars => _workingByCars;

    /// <summary>The chains on either side of a number of units ready, and the share of the way between them.</summary>
    public (QueueChain Low, QueueChain High, double Share) Chains(int here, double ready)
    {
        (int low, int high, double share) = Bracket(ready, here);
        return (Chain(here, low), Chain(here, high), share);
    }

    /// <summary>The units' work and call-outs, averaged over the chance of each number of cars present.</summary>
    public MobileActivity.Level MeanActivity(double ready, double erlangs, ReadOnlySpan<double> chances)
    {
        _workingByCars = _workingByCars.Length == chances.Length ? _workingByCars : new double[chances.Length];
        Array.Clear(_workingByCars);
        (int low, int high, double share) = Bracket(ready, site.Mobile);
        return MobileActivity.Level.Between(Add(low, 1 - share, erlangs, chances), Add(high, share, erlangs, chances), share);
    }

    private (int Low, int High, double Share) Bracket(double ready, int most)
    {
        int interval = (site.Mobile + MostTabulated - 1) / MostTabulated;
        int low = Math.Clamp((int)ready, 0, Math.Max(0, most - 1)) / interval * interval, high = Math.Min(most, low + interval);
        return (low, high, (ready - low) / Math.Max(1, high - low));
    }

    /// <summary>Adds one whole number of units to <see cref="WorkingByCars"/>, and returns its unweighted mean.</summary>
    private MobileActivity.Level Add(int ready, double weight, double erlangs, ReadOnlySpan<double> chances)
    {
        if (ready == 0 || weight == 0)
        {
            return default;
        }

        double loadSteps = Math.Clamp(erlangs / (site.Fixed + ready) / MobileActivity.LoadStep, 1, MobileActivity.MostLoadSteps);
        MobileActivity lower = Activity(ready, (int)loadSteps), higher = Activity(ready, (int)loadSteps + 1);
        double working = 0, calls = 0, delayedStarts = 0, share = loadSteps - (int)loadSteps;
        for (int cars = 0; cars < chances.Length; cars++)
        {
            MobileActivity.Level a = lower.With(cars), b = higher.With(cars);
            double handoverMin = site.HandoverMin * double.Lerp(a.Queueing, b.Queueing, share);
            double chargingShare = 1 / (1 + (handoverMin * site.MobileSpeed / site.ChargeMin));
            double workingHere = chargingShare * double.Lerp(a.Working, b.Working, share);
            _workingByCars[cars] += weight * workingHere;
            working += chances[cars] * workingHere;
            calls += chances[cars] * double.Lerp(a.Calls, b.Calls, share);
            delayedStarts += chances[cars] * double.Lerp(a.DelayedStarts, b.DelayedStarts, share);
        }

        return new MobileActivity.Level(0, working, 0, calls, delayedStarts);
    }

    private QueueChain Chain(int here, int ready)
    {
        if (!_chains.TryGetValue((here, ready), out QueueChain? chain))
        {
            _chains[(here, ready)] = chain = new QueueChain(Equipment(ready, here - ready), busyErlangs);
        }

        return chain;
    }

    private MobileActivity Activity(int ready, int loadSteps) =>
        (_activities[ready] ??= new MobileActivity?[MobileActivity.MostLoadSteps + 2])[loadSteps] ??=
            MobileActivity.Tabulated(Equipment(ready, site.Mobile - ready), loadSteps);

    /// <summary>A flat unit keeps its bay.</summary>
    private SiteEquipment Equipment(int ready, int flat) => site with { Mobile = ready, WaitingBays = site.WaitingBays + flat };
}
