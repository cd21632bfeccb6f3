using System.Collections.Concurrent;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>Some choice trees that one thread loads, and the sums that it adds to.</summary>
internal sealed record TripBatch(OpenChoices Choices, SiteVisits[] Visits, Diversions Diversions);

/// <summary>
/// The drivers of one part. Within a loading their destinations are independent, so batches of them are loaded side by side.
/// The batches depend on the trees alone, and are summed in order, so the result is the same on any number of threads.
/// </summary>
internal sealed class TripBatches(SiteChoiceState[] sites, int steps, SimdWidth width)
{
    // A smaller batch would take as long to hand out and add up as to load.
    private const int LeastCohorts = 20_000, MostBatches = 8;

    // Of all trips that stop. On a large network most choices are faced by fewer, and together they have about 1 % of the stops.
    private const double UntracedShare = 5e-7;

    // The first adds straight to the sites.
    private readonly List<TripBatch> _batches = [new(new OpenChoices(), sites, new Diversions(sites.Length, steps))];
    private readonly ConcurrentDictionary<ChoiceParameters, ConcurrentStack<TripLoader>> _idle = [];
    private TripBatch[] _inUse = [];

    /// <summary>The most threads to use; null for every core.</summary>
    public int? Threads { get; set; } = 1;

    /// <summary>Those of the last loading that traced them.</summary>
    public Diversions Diversions => _batches[0].Diversions;

    /// <summary>The arithmetic of a loading, for each time step.</summary>
    public double Size { get; private set; }

    public static int CountFor(ChoiceTree[] trees, int[] which) =>
        Math.Clamp(which.Sum(tree => trees[tree].Cohorts.Length) / LeastCohorts, 1, Math.Clamp(which.Length, 1, MostBatches));

    /// <summary>As <see cref="OpenChoices.Reset"/>, in so many batches.</summary>
    public void Reset(ChoiceTree[] trees, int[] which, bool[] open, double scale, int batches)
    {
        while (_batches.Count < batches)
        {
            SiteVisits[] visits = [.. sites.Select(_ => new SiteVisits(sites.Length, steps))];
            _batches.Add(new TripBatch(new OpenChoices(), visits, new Diversions(sites.Length, steps)));
        }

        _inUse = [.. _batches.Take(batches)];
        double leastCars = scale * UntracedShare * which.Sum(tree => trees[tree].StoppingTrips);
        Array.ForEach(_inUse, batch => batch.Diversions.LeastCars = leastCars);
        Size = Numerics.Threads.Map([.. _inUse.Zip(Shared(trees, which, batches))], Threads, batch =>
        {
            OpenChoices choices = batch.First.Choices;
            choices.Reset(trees, batch.Second, open, scale);
            return choices.Choices.Count + choices.Options.Count + (4.0 * choices.Waypoints.Count);
        }, default).Sum();
    }

    /// <summary>Sets the visits at the sites in use, and returns what became of the trips.</summary>
    public TripTotals Load(
        ChoiceParameters parameters, PassingTimes[] times, SiteChoiceState[] used, bool trace, CancellationToken cancellation)
    {
        ConcurrentStack<TripLoader> idle = _idle.GetOrAdd(parameters, _ => []);
        TripTotals[] totals = Numerics.Threads.Map(_inUse, Threads, batch =>
        {
            foreach (SiteChoiceState site in used)
            {
                batch.Visits[site.Site].Clear(site.Queue.Chain.Site.Supply);
            }

            TripLoader loader = idle.TryPop(out TripLoader? free) ? free : TripLoader.For(width, parameters, sites.Length, steps);
            TripTotals trips = loader.Load(batch, times, sites, trace, cancellation);
            idle.Push(loader);
            return trips;
        }, cancellation);
        for (int i = 1; i < totals.Length; i++)
        {
            totals[0] = totals[0].Plus(in totals[i]);
            foreach (SiteChoiceState site in used)
            {
                site.Add(_inUse[i].Visits[site.Site]);
            }

            if (trace)
            {
                Diversions.Add(_inUse[i].Diversions);
            }
        }

        return totals[0];
    }

    /// <summary>Deals out the trees, the largest first, each to the batch that has least so far.</summary>
    private static int[][] Shared(ChoiceTree[] trees, int[] which, int batches)
    {
        if (batches == 1)
        {
            return [which];
        }

        (List<int>[] dealt, int[] cohorts) = ([.. Enumerable.Range(0, batches).Select(_ => new List<int>())], new int[batches]);
        foreach (int tree in which.OrderByDescending(tree => trees[tree].Cohorts.Length))
        {
            int least = Array.IndexOf(cohorts, cohorts.Min());
            dealt[least].Add(tree);
            cohorts[least] += trees[tree].Cohorts.Length;
        }

        return [.. dealt.Select(batch => batch.ToArray())];
    }
}
