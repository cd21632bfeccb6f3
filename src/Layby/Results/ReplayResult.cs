using Layby.Costs;
using Layby.Equilibrium;
using Layby.Events;

namespace Layby.Results;

/// <summary>Runs a plan's blocks of days, and turns them into the figures that users see.</summary>
internal sealed class ReplayResult
{
    private readonly Scenario _scenario;
    private readonly Ledger _ledger;
    private readonly Model _model;
    private readonly Replay _replay;
    private readonly SiteSample[] _sites;
    private readonly List<Tally> _blocks = [];

    /// <param name="day">The day, the plan and its equilibrium.</param>
    /// <param name="dayType">Its place in the year, which picks its random numbers.</param>
    /// <param name="fluid">The fluid engine's result, for what no engine changes and for the road.</param>
    /// <param name="options">The days, seed and threads.</param>
    /// <param name="cancellation">Stops the days.</param>
    public ReplayResult(DayCase day, int dayType, Result fluid, EvaluationOptions options, CancellationToken cancellation)
    {
        (_scenario, _ledger, _model) = (day.Model.Scenario, day.Model.Ledger, day.Model);
        _sites = [.. _scenario.Sites.Select(_ => new SiteSample())];
        Replay replay = _replay = new(day.Model, day.Plan, day.Parts);
        int days = options.Days ?? replay.UsualDays;
        DailyCost certain = day.Parts.Aggregate(day.Standing, (sum, part) => sum.Plus(_ledger.Timetabled(part)));
        (TripLog, SiteLog?[]) Run(Block block) => new BlockRun(replay, block.OnDayType(dayType)).Run(cancellation);
        foreach ((TripLog trips, SiteLog?[] sites) in Blocks.Run(days, options, Run, cancellation))
        {
            // The mean number of trips is known, so each block counts for the days' worth that it happened to hold. That
            // takes the chance in the traffic's size out of the figures; the trace stands in where no trip needs a stop.
            Add(trips, sites, certain, (trips.Started > 0 ? trips.Started / replay.Trips.StoppingPerDay : 0) + 1e-30);
        }

        Result = Build(fluid with { Engine = Engine.Events, Days = days, Seed = options.Seed });
    }

    public Result Result { get; }

    /// <summary>The service limits that are broken even at the kinder end of each interval.</summary>
    public IEnumerable<Violation> SurelyBroken() => _model.Limits.OnService(
        [.. _sites.Zip(Result.Sites, (sample, site) => sample.AtBest(site))],
        Result.Trips with { Failed = Daily(block => block.Trips.Totals.Failed).Low });

    private void Add(TripLog trips, SiteLog?[] sites, DailyCost certain, double days)
    {
        DailyCost cost = _ledger.OfTrips(trips.Totals).Plus(certain.Plus(_ledger.OfTrips(trips.ThroughPerDay)), days);
        HourCounts service = default;
        foreach ((int site, SiteLog? log) in sites.Index())
        {
            if (log is { Counts: { WholeDay: var day } counts })
            {
                _sites[site].Add(log, days);
                service = service.Plus(day);
                cost = cost.Plus(_ledger.AtSite(
                    site, day.Arrivals, day.WaitedMin + counts.GaveUpMin + counts.ChargedMin,
                    counts.MobileMin / 60, counts.CallOuts));
                cost = cost.Plus(_ledger.OfEnergy(counts.HourlyGridKwh, counts.MobileKwh));
            }
        }

        _blocks.Add(new Tally(days, trips, cost, service));
    }

    private Result Build(Result known)
    {
        bool limited = _scenario.Limits.Wait is not null;
        SiteResult[] sites = [.. known.Sites.Select((fluid, site) => AtSite(site, fluid, known.Days!.Value))];
        double peakCharge = _ledger.OfPeak(sites.Sum(site => site.PeakKw)).Operation;
        double unconnected = _model.Day.Unconnected.Sum(row => row.Trips);
        Estimate operation = Daily(b => b.Cost.Operation + (peakCharge * b.Days)), time = Daily(b => b.Cost.Time);
        Estimate anxiety = Daily(b => b.Cost.Anxiety), failure = Daily(b => b.Cost.Failure);
        Estimate failed = Daily(b => b.Trips.Totals.Failed);
        Estimate unservable = Daily(b => b.Trips.Unservable + (unconnected * b.Days));
        double through = known.Trips.Ev - unconnected - Daily(b => b.Trips.Started).Value;
        Estimate completed = Daily(b => b.Trips.Totals.Completed + b.Trips.TooFull + (through * b.Days));
        Estimate needCharge = Daily(b => b.Trips.NeedCharge);
        Result measured = known with
        {
            CostPerDay = known.CostPerDay with
            {
                Operation = operation.Value,
                Time = time.Value,
                Anxiety = anxiety.Value,
                Failure = failure.Value,
            },
            Trips = known.Trips with
            {
                Completed = completed.Value,
                Failed = failed.Value,
                Unservable = unservable.Value,
                NeedCharge = needCharge.Value,
            },
            P95WaitMin = WaitHistogram.Pool(_sites.Select(site => site.Waits))
                .Percentile(0.95, _blocks.Sum(b => b.Service.Sessions)),
            Intervals = Estimate.Intervals(
            [
                ("cost_per_day.operation", operation), ("cost_per_day.time", time), ("cost_per_day.anxiety", anxiety),
                ("cost_per_day.failure", failure), ("cost_per_day.total", Daily(b => b.Cost.Total + (peakCharge * b.Days))),
                ("trips.completed", completed), ("trips.failed", failed), ("trips.unservable", unservable),
                ("trips.need_charge", needCharge),
                .. SiteSample.Service([.. _blocks.Select(block => (block.Service, block.Days))], limited),
            ]),
        };
        return ResultBuilder.WithSites(measured, sites, _model);
    }

    private SiteResult AtSite(int site, SiteResult fluid, int days)
    {
        SiteResult seen = _sites[site].Result(fluid.Id, _scenario.Limits.Wait is not null, _model.Supplies.MostKw(site), days);

        // Scaling to the mean traffic, and rounding, must not lift a connection that is flat out above its cap.
        double capKw = _replay.Sites[site].Supply?.GridKw ?? double.PositiveInfinity;
        return _sites[site].WithExtras(seen, fluid) with
        {
            PeakKw = Math.Min(seen.PeakKw, capKw),
            HourlyGridKwh = [.. seen.HourlyGridKwh.Select(kwh => Math.Min(kwh, capKw))],
        };
    }

    private Estimate Daily(Func<Tally, double> figure) => Estimate.Ratio(_blocks, figure, block => block.Days);

    /// <summary>One block's sums, with the days' worth of traffic that it held.</summary>
    private sealed record Tally(double Days, TripLog Trips, DailyCost Cost, HourCounts Service);
}
