using Layby.Calibration;
using Layby.Domain.Plans;
using Layby.Network;
using Layby.Numerics;

namespace Layby;

/// <summary>Fits a scenario to what its chargers served, and tests the fit on data that it did not see.</summary>
internal sealed class Calibrator
{
    // A fit that leaves data out need only be close enough to give its error.
    private const int MaxRounds = 8, MaxRoundsLeftOut = 3;

    private readonly CalibrationInput _input;
    private readonly int? _threads;
    private readonly CancellationToken _cancellation;
    private readonly int[] _units;
    private readonly SessionModel _model;
    private readonly LocalModel _start;

    /// <summary>The plan must have been checked, and have chargers at every site observed.</summary>
    public Calibrator(CalibrationInput input, int? threads, CancellationToken cancellation)
    {
        (_input, _threads, _cancellation) = (input, threads, cancellation);
        Allocation plan = PlanRows.Read(input.Scenario, input.Plan);
        _units = [.. Enumerable.Range(0, plan.Sites).Select(plan.Units)];
        Layout = new ParameterLayout(input, _units);
        _model = new SessionModel(input, Layout, plan, cancellation);
        _start = ModelFit.Start(_model, Layout, input.Observations, threads);
    }

    public ParameterLayout Layout { get; }

    /// <summary>The fit to every observation, untested.</summary>
    public ModelFit Fit() => new(_model, Layout, _start, _input.Observations, MaxRounds, _threads);

    /// <param name="progress">Told how many fits are done, and of how many.</param>
    public CalibrationResult Run(Action<int, int>? progress = null)
    {
        Observation[] all = _input.Observations;
        HoldOut holdOut = NewHoldOut();
        (ModelFit fit, int done) = (Fit(), 0);
        Observation[][] folds = [.. holdOut.SiteFolds, .. holdOut.DateFolds];
        (Observation, double)[] Predict(Observation[] leftOut)
        {
            progress?.Invoke(Interlocked.Increment(ref done), folds.Length + 1);
            return [.. HoldOut.Predict(
                new ModelFit(_model, Layout, _start, [.. all.Except(leftOut)], MaxRoundsLeftOut, 1), leftOut)];
        }

        (Observation, double)[][] predicted = Threads.Map(folds, _threads, Predict, _cancellation);
        var bySite = predicted[..holdOut.SiteFolds.Length].SelectMany(fold => fold).ToDictionary();
        var byDate = predicted[holdOut.SiteFolds.Length..].SelectMany(fold => fold).ToDictionary();
        Dictionary<Observation, double> otherDates = holdOut.SharesOnOtherDates();
        FitSummary summary = new(_input, Layout, fit);
        CalibrationResult result = summary.Result(_units, HoldOut.Scaled(bySite.Keys, seen => bySite[seen]));
        CalibratedDate WithErrors(CalibratedDate date) => date with
        {
            SitesLeftOut = holdOut.Errors(all.Where(seen => seen.Date == date.Date), bySite),
            DateLeftOut = holdOut.Errors(all.Where(seen => seen.Date == date.Date), byDate, otherDates),
        };
        result = result with
        {
            SitesLeftOut = holdOut.Errors(all, bySite),
            DatesLeftOut = holdOut.Errors(all, byDate, otherDates),
            Dates = [.. result.Dates.Select(WithErrors)],
        };
        return result with
        {
            Verdict = CalibrationVerdict.Of(result),
            Unsettled = [.. CalibrationVerdict.Unsettled(result, _input)],
        };
    }

    private HoldOut NewHoldOut()
    {
        Planner planner = new(_input.Uncalibrated ?? _input.Scenario, Hardware.Widest, _threads);
        Result before = planner.Evaluate(_input.Plan, new EvaluationOptions { Threads = _threads }, _cancellation);
        TrafficAssignment traffic = planner.Year.Days[0].Model.Trips.Traffic;
        ILookup<int, double> passing = (
            from flow in traffic.Flows
            from site in traffic.Graph.SitesOn(flow.Segments)
            select (site, flow.Trips)).ToLookup(each => each.site, each => each.Trips);
        return new HoldOut(
            _input.Observations, _units, [.. _units.Select((_, site) => passing[site].Sum())],
            seen => (before.DayTypes?[seen.DayType] ?? before).Sites[seen.Site].Sessions);
    }
}
