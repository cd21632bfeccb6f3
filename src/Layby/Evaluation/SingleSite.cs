using Layby.Evaluation.LimitChecks;
using Layby.Evaluation.Results;
using Layby.Fluid.Queues;
using Layby.Numerics;
using Layby.Simulation;
using Layby.Simulation.Statistics;
using Layby.Validation;

namespace Layby.Evaluation;

/// <summary>A day at one site by itself, with some number of chargers.</summary>
/// <param name="Chargers">The chargers.</param>
/// <param name="Site">Its figures.</param>
/// <param name="TurnedAwayShare">The share of the day's arrivals that find it full.</param>
/// <param name="Violations">The parts of the standard that it misses.</param>
internal sealed record SingleSiteResult(
    int Chargers, SiteResult Site, double TurnedAwayShare, IReadOnlyList<Violation> Violations)
{
    public bool MeetsStandard => Violations.Count == 0;

    /// <summary>The share of arrivals that find no charger free: those who wait, drive on or are turned away.</summary>
    public double AllBusyShare => Site.Sessions + Site.TurnedAway + (Site.DroveOn ?? 0) is > 0 and double arrivals
        ? 1 - (Site.Sessions * (1 - Site.ShareOver(null, 0)) / arrivals)
        : 0;
}

/// <summary>One site with given arrivals and no road, on a day that starts empty.</summary>
/// <param name="HourlyArrivals">The mean arrivals in each of the 24 hours.</param>
/// <param name="WaitingBays">Room to wait.</param>
/// <param name="ChargeMin">The mean time on a charger.</param>
/// <param name="Cv">Its coefficient of variation.</param>
internal sealed record SingleSite(double[] HourlyArrivals, int WaitingBays, double ChargeMin, double Cv)
{
    private const string Id = "the site";
    private const int MostChargers = FaultList.MaxUnits, SizesEachSide = 3;

    public double HandoverMin { get; init; }

    public double DayCv { get; init; }

    /// <summary>With no road, every driver has somewhere else to go.</summary>
    public double DriveOnShare { get; init; }

    public Limits Standard { get; init; } = new();

    /// <summary>Enough for about a million cars.</summary>
    public int UsualDays => 100 * (int)Math.Clamp(1e4 / HourlyArrivals.Sum(), 1, 1000);

    public SingleSiteResult Evaluate(int chargers, EvaluationOptions options, CancellationToken cancellation = default)
    {
        SiteEquipment equipment = new(chargers, 0, WaitingBays, ChargeMin, Cv)
        {
            HandoverMin = HandoverMin,
            DayCv = DayCv,
            DriveOnShare = DriveOnShare,
        };
        SiteResult site = options.Engine == Engine.Fluid ? Solve(equipment) : Simulate(equipment, options, cancellation);
        double arrivals = site.Sessions + site.TurnedAway + (site.DroveOn ?? 0);
        return new SingleSiteResult(
            chargers, site, arrivals > 0 ? site.TurnedAway / arrivals : 0, [.. ServiceCheck.AtSite(Standard, site)]);
    }

    /// <summary>The sizes on either side of the smallest that meets the standard; or the largest, if none does.</summary>
    public SingleSiteResult[] Sizes(EvaluationOptions options, CancellationToken cancellation = default)
    {
        // The fluid model narrows it down, and the chosen one decides.
        int low = 0, high = 1;
        bool Enough(int chargers) => Evaluate(chargers, new EvaluationOptions(), cancellation).MeetsStandard;
        for (; high < MostChargers && !Enough(high); high = Math.Min(MostChargers, 2 * high))
        {
            low = high;
        }

        for (int middle; (middle = (low + high) / 2) > low;)
        {
            (low, high) = Enough(middle) ? (low, middle) : (middle, high);
        }

        Dictionary<int, SingleSiteResult> known = [];
        SingleSiteResult At(int chargers) =>
            known.GetValueOrDefault(chargers) ?? (known[chargers] = Evaluate(chargers, options, cancellation));
        while (high < MostChargers && !At(high).MeetsStandard)
        {
            high++;
        }

        while (high > 1 && At(high - 1).MeetsStandard)
        {
            high--;
        }

        return [.. Enumerable.Range(high - SizesEachSide, (2 * SizesEachSide) + 1).Where(n => n is >= 1 and <= MostChargers)
            .Select(At)];
    }

    private SiteResult Solve(SiteEquipment equipment)
    {
        SiteQueue queue = new(Day.Steps(new Method().StepMin));
        Day.Resample(HourlyArrivals, queue.Arrivals.Length).CopyTo(queue.Arrivals, 0);
        queue.Equip(equipment);
        Array.ForEach(queue.Cases, day => QueueSolver.For(SimdWidth.Scalar).SolveFromEmpty(day.Queue));
        queue.AverageCases();
        SiteTotals totals = new(queue, queue.Arrivals, new double[queue.Arrivals.Length], 0, 0);
        return ResultBuilder.Service(Id, totals, WaitDistribution.ByHour(queue, queue.Arrivals), Standard.Wait) with
        {
            DroveOn = DriveOnShare > 0 ? totals.DroveOn : null,
        };
    }

    private SiteResult Simulate(SiteEquipment equipment, EvaluationOptions options, CancellationToken cancellation)
    {
        int days = options.Days ?? UsualDays;
        SiteSample sample = SingleSiteSimulator.Sample(HourlyArrivals, equipment, Standard.Wait, days, options, cancellation);
        SiteResult site = sample.Result(Id) with { DroveOn = DriveOnShare > 0 ? sample.DroveOn : null };
        return site.Intervals is { } intervals && sample.RefusedShare().Interval is { } refused
            ? site with { Intervals = new OrderedDictionary<string, Interval>(intervals) { ["turned_away_share"] = refused } }
            : site;
    }
}
