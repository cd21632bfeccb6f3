using Layby.Domain.Plans;
using Layby.Domain.Results;
using Layby.Evaluation.Costs;
using Layby.Fluid.Equilibrium;
using Layby.Simulation;
using Layby.Simulation.Statistics;
using Layby.Simulation.Trips;

namespace Layby.Evaluation.Results;

/// <summary>Runs a plan's blocks of days, and turns them into the figures that users see.</summary>
internal sealed class DaySimulator
{
    private readonly Scenario _scenario;
    private readonly OperatingCosts _operatingCosts;
    private readonly PreparedDay _model;
    private readonly double[] _perPeakKw;
    private readonly SiteSample[] _sites;
    private readonly List<BlockTotals> _blocks = [];

    /// <param name="day">The day, the plan and its equilibrium.</param>
    /// <param name="dayType">Its place in the year, which picks its random numbers.</param>
    /// <param name="fluid">The fluid model's result, for what no engine changes and for the road.</param>
    /// <param name="options">The days, seed and threads.</param>
    /// <param name="cancellation">Stops the days.</param>
    public DaySimulator(SolvedDay day, int dayType, Result fluid, EvaluationOptions options, CancellationToken cancellation)
    {
        (_scenario, _operatingCosts, _model) = (day.Model.Scenario, new(day.Model.Scenario), day.Model);
        SimulationModel simulation = new(day.Model, day.Plan, day.Parts);
        _perPeakKw = day.PerPeakKw;
        _sites =
        [
            .. simulation.Sites.Select((site, index) => new SiteSample(
                _scenario.Limits.Wait, ChargerPool.StrongestKw(_scenario, _scenario.Sites[index]), site.Power)),
        ];
        (int wanted, int days) = (options.Days ?? simulation.UsualDays, 0);
        DailyCost certain = day.Parts.Aggregate(day.EquipmentCost, (sum, part) => sum.Plus(_operatingCosts.FromFluidModel(part)));
        ((TripLog, SiteLog?[]), int) Run(DayBlock block) =>
            (new BlockSimulator(simulation, block.OnDayType(dayType)).Run(cancellation), block.Days);
        foreach (((TripLog trips, SiteLog?[] sites), int blockDays) in DayBlocks.Run(wanted, options, Run, cancellation))
        {
            // The mean number of trips is known, so each block counts for the days' worth that it happened to hold. That
            // takes the chance in the traffic's size out of the figures; the trace stands in where no trip needs a stop.
            double worth = (trips.Started > 0 ? trips.Started / simulation.Trips.StoppingPerDay : 0) + 1e-30;
            Add(trips, sites, certain, blockDays, worth);
            days += blockDays;
        }

        Result = Build(fluid with { Engine = Engine.Events, Days = days, Seed = options.Seed });
    }

    public Result Result { get; }

    private void Add(TripLog trips, SiteLog?[] sites, DailyCost certain, int days, double worth)
    {
        DailyCost cost = _operatingCosts.OfTrips(trips.Totals)
            .Plus(certain.Plus(_operatingCosts.OfTrips(trips.ThroughPerDay)), worth);
        HourCounts service = default;
        foreach ((int site, SiteLog? log) in sites.Index())
        {
            if (log is { Counts: { WholeDay: var day } counts })
            {
                double stayedMin = day.WaitedMin + counts.GaveUpMin + counts.ChargedMin;
                service = service.Plus(day);
                cost = cost.Plus(_operatingCosts.AtSite(site, day.Arrivals, stayedMin, counts.MobileMin / 60, counts.CallOuts))
                    .Plus(_operatingCosts.OfEnergy(_sites[site].Add(log, days, worth), counts.MobileKwh));
            }
        }

        _blocks.Add(new BlockTotals(worth, trips, cost, service));
    }

    private Result Build(Result known)
    {
        bool limited = _scenario.Limits.Wait is not null;
        SiteResult[] sites = [.. _sites.Zip(known.Sites, (sample, fluid) => sample.WithExtras(sample.Result(fluid.Id), fluid))];
        double unconnected = _model.Trips.Unconnected.Sum(row => row.Trips);
        double through = known.Trips.Ev - unconnected - Daily(b => b.Trips.Started).Value;
        (string Key, Estimate? Figure)[] estimates =
        [
            .. ResultFigure.Costs.Where(term => !term.Declared.IsCertain)
                .Select(term => (term.Key, (Estimate?)Cost(term, sites))),
            ("trips.completed", Daily(b => b.Trips.Totals.Completed + b.Trips.TooFull + (through * b.Days))),
            ("trips.failed", Daily(b => b.Trips.Totals.Failed)),
            ("trips.unservable", Daily(b => b.Trips.Unservable + (unconnected * b.Days))),
            ("trips.need_charge", Daily(b => b.Trips.NeedCharge)),
            ("trips.sessions_beyond", _model.Beyond is null ? null : Daily(b => b.Trips.Totals.SessionsBeyond)),
            .. SiteSample.Service([.. _blocks.Select(block => (block.Service, block.Days))], limited),
        ];
        Result measured = ResultFigure.With(
            known, estimates.Select(each => (ResultFigure.Named<Result>(each.Key), (object?)each.Figure?.Value))) with
        {
            P95WaitMin = WaitHistogram.Pool(_sites.Select(site => site.Waits))
                .Percentile(0.95, _blocks.Sum(b => b.Service.Sessions)),
            Intervals = Estimate.Intervals(estimates),
        };
        return ResultBuilder.WithSites(measured, sites, _model);
    }

    /// <summary>A cost, with any demand charge in it. Peaks tend to err the same way, so their margins add in full.</summary>
    private Estimate Cost(ResultFigure term, SiteResult[] sites)
    {
        double In(DailyCost cost) => (double)term.Property.GetValue(cost)!;
        double Billed(Func<SiteResult, double> kw) =>
            In(new DailyCost { Operation = sites.Select((site, index) => _perPeakKw[index] * kw(site)).Sum() });
        Estimate rest = Daily(block => In(block.Cost));
        double value = rest.Value + Billed(site => site.PeakKw);
        double peakMargin = Billed(
            site => site.Intervals?["peak_kw"] is { } kw ? Math.Max(kw.High - kw.Value, kw.Value - kw.Low) : 0);

        // Only a tariff below zero can take a cost there.
        bool pays = _scenario.Grid.TariffPerKwh.Any(price => price < 0);
        double least = In(new DailyCost { Operation = pays ? double.MinValue : 0 });
        Interval? interval = rest.Interval is { } known ? new Interval(value, known.Margin + peakMargin, least: least) : null;
        return new Estimate(value, interval);
    }

    private Estimate Daily(Func<BlockTotals, double> figure) => Estimate.Ratio(_blocks, figure, block => block.Days);

    /// <summary>One block's sums, with the days' worth of traffic that it held.</summary>
    private sealed record BlockTotals(double Days, TripLog Trips, DailyCost Cost, HourCounts Service);
}
