using System.Runtime.CompilerServices;
using Layby.Fluid.Dispatch;
using Layby.Numerics;
using Layby.Simulation.Sites;
using Layby.Simulation.Statistics;
using Layby.Simulation.Trips;

namespace Layby.Simulation;

/// <summary>
/// Drives cars through one block of days. Those that set out within it are counted, and traffic goes on around them
/// until the last has finished.
/// </summary>
internal sealed class BlockSimulator : IRoadside
{
    private readonly SimulationModel _model;
    private readonly DayBlock _block;
    private readonly RandomStream _random;
    private readonly ChargeTimes _chargeTimes;
    private readonly SiteLog?[] _logs;
    private readonly SimulatedSite?[] _sites;
    private readonly StopPlanner[] _stopPlanners;
    private readonly EventQueue _events;
    private readonly ActiveTrips _cars = new();
    private readonly double[] _routeCostsMin;
    private readonly NonStopTrips _nonStop;
    private TripLog _log;
    private int _countedOnRoad;

    public BlockSimulator(SimulationModel model, DayBlock block)
    {
        (_model, _block, _random) = (model, block, new RandomStream(block.Seed, block.Index, -1));
        _chargeTimes = new ChargeTimes(model.Scenario.Charging.Cv);
        WaitLimit? limit = model.Scenario.Limits.Wait;
        _logs = [.. model.Sites.Select((site, i) => site.Units > 0 ? new SiteLog(limit, model.Terms[i].PriceByMinute) : null)];
        _sites = [.. _logs.Select((log, site) => log is null ? null : Open(site, log))];
        (_stopPlanners, _events, _routeCostsMin) =
            (model.StopPlanners(_sites), new EventQueue(_sites.Length), new double[model.Trips.MostRoutes]);
        _nonStop = new NonStopTrips(model, _stopPlanners, _random);
        double fullKwh = model.Scenario.Mobile?.BatteryKwh ?? double.PositiveInfinity;
        foreach (UnitSchedule unit in model.Schedules.Where(unit => model.IsPowerLimited[unit.Home]))
        {
            Send(new SimulatedUnit(unit.Stays, fullKwh));
        }
    }

    /// <summary>Gives the trips, and the log of each site that is open.</summary>
    public (TripLog Trips, SiteLog?[] Sites) Run(CancellationToken cancellation)
    {
        _log.ThroughPerDay = _nonStop.PerDay(_block.Days);
        for (int day = 0, end = _model.WarmUpDays + _block.Days; day <= end || _countedOnRoad > 0; day++)
        {
            cancellation.ThrowIfCancellationRequested();
            _random.Reseed(_block.Seed, _block.Index, day);
            RunDay(day, counted: day >= _model.WarmUpDays && day < end, runOut: day >= end);
        }

        return (_log, _logs);
    }

    public double MeanChargeMin(int car, double kw) =>
        _model.Trips.Classes[_cars[car].Class].ChargeMin(_cars[car].Node!, _cars[car].At.Soc, kw);

    public void Send(SimulatedUnit van)
    {
        var site = (PowerLimitedSite)_sites[van.Site]!;
        site.Expect(van);
        _events.SiteWakes(van.Site, site.NextMin);
    }

    private SimulatedSite Open(int site, SiteLog log) => _model.IsPowerLimited[site]
        ? new PowerLimitedSite(_model.Scenario, _model.Sites[site], log, this)
        : new UniformSite(_model.Sites[site], log);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunDay(int day, bool counted, bool runOut)
    {
        for (int site = 0; site < _sites.Length; site++)
        {
            if (_sites[site] is PowerLimitedSite powered)
            {
                powered.NewDay((double)day * Day.Minutes, counted, _random);
                _events.SiteWakes(site, powered.NextMin);
            }
        }

        double scale = DailyScale.At(_model.Scenario.Demand.DayCv, _block.TrafficQuantile(day));
        PoissonDay departures = new(_model.Trips.StoppingPerPeriod, scale, (double)day * Day.Minutes);
        for (bool more = true; more && !(runOut && _countedOnRoad == 0);)
        {
            more = departures.Next(_random, out double minute);
            while (_events.Take(minute, out int car, out int site))
            {
                if (site < 0)
                {
                    Reach(car);
                }
                else
                {
                    Leave(site);
                }
            }

            if (more)
            {
                SetOut(minute, departures.Period, counted);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetOut(double minute, int period, bool counted)
    {
        (TripFlow flow, double soc) = _model.Trips.DrawStopping(_random, period);
        (SimulatedClass vehicles, StopPlanner stopPlanner) = (_model.Trips.Classes[flow.Class], _stopPlanners[flow.Class]);
        _log.Started += counted ? 1 : 0;
        if (Fallback(flow, soc) is { } fallback)
        {
            flow = fallback;
            if (!vehicles.MustStop && _nonStop.Drive(flow, soc, minute, counted ? 1 : 0, ref _log.Totals))
            {
                _log.TooFull += counted ? 1 : 0;
                return;
            }
        }

        double Weigh(RouteChoice choice)
        {
            double joined = _model.Times.Joined(choice.Ramp, minute);
            double logsumMin = stopPlanner.LogsumMin(choice.Open, joined, vehicles.SocOnEntry(choice, soc), hasCharged: false);
            return logsumMin + joined - minute + choice.OverlapMin;
        }

        Span<double> costsMin = _routeCostsMin.AsSpan(0, flow.Routes.Length);
        for (int i = 0; i < costsMin.Length; i++)
        {
            costsMin[i] = Weigh(flow.Routes[i]);
        }

        if (double.IsInfinity(Logit.Weigh(costsMin, _model.Scenario.Drivers.SensitivityPerMin)))
        {
            NoItinerary(flow, soc, minute, counted ? 1 : 0);
            return;
        }

        // The stop planner still holds the options of the last route.
        int taken = costsMin.Length == 1 ? 0 : Logit.Draw(costsMin, _random);
        if (taken < costsMin.Length - 1)
        {
            Weigh(flow.Routes[taken]);
        }

        _log.Totals.ExtraMin += counted ? flow.Routes[taken].ExtraMin : 0;
        _countedOnRoad += counted ? 1 : 0;
        DriveOn(_cars.Add(new SimulatedCar { Class = flow.Class, Counted = counted }));
    }

    /// <summary>The first fallback that can serve a car that no route can.</summary>
    private TripFlow? Fallback(TripFlow flow, double soc)
    {
        SimulatedClass vehicles = _model.Trips.Classes[flow.Class];
        foreach (TripFlow fallback in flow.Fallbacks.Length == 0 || vehicles.CouldFinish(flow.Routes, soc) ? [] : flow.Fallbacks)
        {
            if (vehicles.CouldFinish(fallback.Routes, soc))
            {
                return fallback;
            }
        }

        return null;
    }

    private void NoItinerary(TripFlow flow, double soc, double minute, double trips)
    {
        if (_model.Trips.Classes[flow.Class].CouldStop(flow.Routes, soc))
        {
            _log.Totals.Failed += trips;
        }
        else
        {
            (_nonStop.Drive(flow, soc, minute, trips, ref _log.Totals) ? ref _log.TooFull : ref _log.Unservable) += trips;
        }
    }

    /// <summary>Takes a car to one of the options just weighed. A driver who reads signs decides only on reaching each.</summary>
    private void DriveOn(int index)
    {
        StopPlanner stopPlanner = _stopPlanners[_cars[index].Class];
        if (stopPlanner.IsLive)
        {
            DriveTo(index, stopPlanner.Nearest);
        }
        else
        {
            DriveToSite(index, stopPlanner.Draw(_random));
        }
    }

    /// <summary>Takes a car that has decided on an option all the way there, by its side trip if it has one.</summary>
    private void DriveToSite(int index, in StopOption option)
    {
        ref SimulatedCar car = ref _cars[index];
        car.TurnedOff = option.Node?.TurnOff is not null;
        _log.Totals.ExtraMin += car.Counted ? option.Node?.TurnOff?.ExtraMin ?? 0 : 0;
        DriveTo(index, _model.Trips.Classes[car.Class].Travel.ToSite(option));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DriveTo(int index, in StopOption option)
    {
        ref SimulatedCar car = ref _cars[index];
        (car.Node, car.At) = (option.Node, option.There with { AnxietyMin = car.At.AnxietyMin + option.There.AnxietyMin });
        if (option.Node is null)
        {
            Finish(index, completed: true);
        }
        else
        {
            _events.CarArrives(index, car.At.Minute);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reach(int index)
    {
        ref SimulatedCar car = ref _cars[index];
        (StopNode node, StopPlanner stopPlanner) = (car.Node!, _stopPlanners[car.Class]);
        if (stopPlanner.IsLive && !car.TurnedOff)
        {
            stopPlanner.LogsumMin(node.Here, car.At.Minute, car.At.Soc, car.HasCharged);
            if (stopPlanner.Draw(_random).Node != node)
            {
                DriveTo(index, stopPlanner.NextNearest);
                return;
            }

            if (node.TurnOff is not null)
            {
                DriveToSite(index, stopPlanner.Nearest);
                return;
            }
        }

        car.TurnedOff = false;
        SimulatedClass vehicles = _model.Trips.Classes[car.Class];
        double chargeMin = _chargeTimes.Draw(_random, vehicles.ChargeMin(node, car.At.Soc));
        if (node.Site < _sites.Length)
        {
            Arrive(new SiteVisit(index, car.Counted, car.At.Minute, chargeMin, vehicles.EnergyKwh(node, car.At.Soc)));
            return;
        }

        // Beyond the road nobody waits, so nothing else can happen to the car before it leaves.
        _log.Totals.SessionsBeyond += car.Counted ? 1 : 0;
        _log.Totals.ExtraMin += car.Counted ? chargeMin + _model.Terms[node.Site].DetourMin : 0;
        Depart(new DepartingCar(index, car.At.Minute + chargeMin, 0, Charged: true));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Arrive(in SiteVisit visit)
    {
        ref SimulatedCar car = ref _cars[visit.Car];
        (int index, StopNode node, SimulatedSite site) = (visit.Car, car.Node!, _sites[car.Node!.Site]!);
        if (site.PutsOff(_random) && WeighOnward(car, car.At.Minute))
        {
            _logs[node.Site]!.DroveOn(visit);
            DriveOn(index);
        }
        else if (!site.Arrive(visit))
        {
            car.Refusals++;
            if (WeighOnward(car, car.At.Minute))
            {
                DriveOn(index);
            }
            else if (_model.Sites[node.Site].SpillMin > 0)
            {
                site.Spill(visit);
            }
            else
            {
                Finish(index, completed: false);
            }
        }

        _events.SiteWakes(node.Site, site.NextMin);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Leave(int site)
    {
        DepartingCar departing = _sites[site]!.Step();
        _events.SiteWakes(site, _sites[site]!.NextMin);
        if (departing.Car >= 0)
        {
            Depart(departing);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Depart(in DepartingCar departing)
    {
        ref SimulatedCar car = ref _cars[departing.Car];
        SimulatedClass vehicles = _model.Trips.Classes[car.Class];
        car.At.AnxietyMin += departing.WaitMin * vehicles.Travel.AnxietyAt(car.At.Soc);
        if (departing.Charged)
        {
            (car.At.Soc, car.HasCharged) = (vehicles.Range.Target(car.Node!), true);
        }

        if (departing.Charged && WeighOnward(car, departing.Minute + _model.Terms[car.Node!.Site].DetourMin))
        {
            DriveOn(departing.Car);
        }
        else
        {
            Finish(departing.Car, completed: false);
        }
    }

    /// <summary>Weighs the options of a car that rejoins the road from its site, and says whether it has any.</summary>
    private bool WeighOnward(in SimulatedCar car, double minute) =>
        double.IsFinite(_stopPlanners[car.Class].LogsumMin(car.Node!.Onward, minute, car.At.Soc, car.HasCharged));

    private void Finish(int index, bool completed)
    {
        ref SimulatedCar car = ref _cars[index];
        if (car.Counted)
        {
            _countedOnRoad--;
            (completed ? ref _log.Totals.Completed : ref _log.Totals.Failed)++;

            // The refusal that ends a trip is costed as its failure.
            _log.Totals.Recovered += car.Refusals - (completed ? 0 : 1);
            _log.Totals.AnxietyMin += car.At.AnxietyMin;
        }

        _cars.Remove(index);
    }
}
