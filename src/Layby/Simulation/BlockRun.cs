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
internal sealed class BlockRun : IRoadside
{
    private readonly SimulationModel _replay;
    private readonly DayBlock _block;
    private readonly RandomStream _random;
    private readonly ChargeTimes _chargeTimes;
    private readonly SiteLog?[] _logs;
    private readonly SimulatedSite?[] _sites;
    private readonly StopPlanner[] _stopPlanners;
    private readonly EventQueue _events;
    private readonly ActiveTrips _cars = new();
    private readonly double[] _wayCostsMin;
    private readonly NonStopTrips _nonStop;
    private TripLog _log;
    private int _countedOnRoad;

    public BlockRun(SimulationModel replay, DayBlock block)
    {
        (_replay, _block, _random) = (replay, block, new RandomStream(block.Seed, block.Index, -1));
        _chargeTimes = new ChargeTimes(replay.Scenario.Charging.Cv);
        WaitLimit? limit = replay.Scenario.Limits.Wait;
        _logs = [.. replay.Sites.Select((site, i) => site.Units > 0 ? new SiteLog(limit, replay.Prices[i]) : null)];
        _sites = [.. _logs.Select((log, site) => log is null ? null : Open(site, log))];
        (_stopPlanners, _events, _wayCostsMin) =
            (replay.Navigators(_sites), new EventQueue(_sites.Length), new double[replay.Trips.MostWays]);
        _nonStop = new NonStopTrips(replay, _stopPlanners, _random);
        double fullKwh = replay.Scenario.Mobile?.BatteryKwh ?? double.PositiveInfinity;
        foreach (UnitRota unit in replay.Rota.Where(unit => replay.Powered[unit.Home]))
        {
            Send(new SimulatedUnit(unit.Stints, fullKwh));
        }
    }

    /// <summary>Gives the trips, and the log of each site that is open.</summary>
    public (TripLog Trips, SiteLog?[] Sites) Run(CancellationToken cancellation)
    {
        _log.ThroughPerDay = _nonStop.PerDay(_block.Days);
        for (int day = 0, end = _replay.WarmUpDays + _block.Days; day <= end || _countedOnRoad > 0; day++)
        {
            cancellation.ThrowIfCancellationRequested();
            _random.Reseed(_block.Seed, _block.Index, day);
            RunDay(day, counted: day >= _replay.WarmUpDays && day < end, runOut: day >= end);
        }

        return (_log, _logs);
    }

    public double MeanChargeMin(int car, double kw) => _replay.Trips.Fleets[_cars[car].Fleet].ChargeMin(_cars[car].At.Soc, kw);

    public void Send(SimulatedUnit van)
    {
        var site = (PowerLimitedSite)_sites[van.Site]!;
        site.Expect(van);
        _events.SiteWakes(van.Site, site.NextMin);
    }

    private SimulatedSite Open(int site, SiteLog log) => _replay.Powered[site]
        ? new PowerLimitedSite(_replay.Scenario, _replay.Sites[site], log, this)
        : new UniformSite(_replay.Sites[site], log);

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

        PoissonDay departures = new(_replay.Trips.StoppingPerPeriod, (double)day * Day.Minutes);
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
        (TripFlow flow, double soc) = _replay.Trips.DrawStopping(_random, period);
        (SimulatedClass fleet, StopPlanner stopPlanner) = (_replay.Trips.Fleets[flow.Fleet], _stopPlanners[flow.Fleet]);
        _log.Started += counted ? 1 : 0;
        if (Fallback(flow, soc) is { } fallback)
        {
            flow = fallback;
            if (!fleet.MustStop && _nonStop.Drive(flow, soc, minute, counted ? 1 : 0, ref _log.Totals))
            {
                _log.TooFull += counted ? 1 : 0;
                return;
            }
        }

        double Weigh(RouteChoice way)
        {
            double joined = _replay.Times.Joined(way.Ramp, minute);
            return stopPlanner.Weigh(way.Open, joined, fleet.SocOnEntry(way, soc), hasCharged: false) + joined - minute
                + way.OverlapMin;
        }

        Span<double> costsMin = _wayCostsMin.AsSpan(0, flow.Ways.Length);
        for (int i = 0; i < costsMin.Length; i++)
        {
            costsMin[i] = Weigh(flow.Ways[i]);
        }

        if (double.IsInfinity(Logit.Weigh(costsMin, _replay.Scenario.Drivers.SensitivityPerMin)))
        {
            NoItinerary(flow, soc, minute, counted ? 1 : 0);
            return;
        }

        // The stop planner still holds the options of the last route.
        int taken = costsMin.Length == 1 ? 0 : Logit.Draw(costsMin, _random);
        if (taken < costsMin.Length - 1)
        {
            Weigh(flow.Ways[taken]);
        }

        _log.Totals.ExtraMin += counted ? flow.Ways[taken].ExtraMin : 0;
        _countedOnRoad += counted ? 1 : 0;
        DriveOn(_cars.Add(new SimulatedCar { Fleet = flow.Fleet, Counted = counted }));
    }

    /// <summary>The first fallback that can serve a car that no route can.</summary>
    private TripFlow? Fallback(TripFlow flow, double soc)
    {
        SimulatedClass fleet = _replay.Trips.Fleets[flow.Fleet];
        foreach (TripFlow fallback in flow.Fallbacks.Length == 0 || fleet.CouldFinish(flow.Ways, soc) ? [] : flow.Fallbacks)
        {
            if (fleet.CouldFinish(fallback.Ways, soc))
            {
                return fallback;
            }
        }

        return null;
    }

    private void NoItinerary(TripFlow flow, double soc, double minute, double trips)
    {
        if (_replay.Trips.Fleets[flow.Fleet].CouldStop(flow.Ways, soc))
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
        StopPlanner stopPlanner = _stopPlanners[_cars[index].Fleet];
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
        car.TurnedOff = option.Post?.TurnOff is not null;
        _log.Totals.ExtraMin += car.Counted ? option.Post?.TurnOff?.ExtraMin ?? 0 : 0;
        DriveTo(index, _replay.Trips.Fleets[car.Fleet].Driving.ToSite(option));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DriveTo(int index, in StopOption option)
    {
        ref SimulatedCar car = ref _cars[index];
        (car.Post, car.At) = (option.Post, option.There with { AnxietyMin = car.At.AnxietyMin + option.There.AnxietyMin });
        if (option.Post is null)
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
        (StopNode post, StopPlanner stopPlanner) = (car.Post!, _stopPlanners[car.Fleet]);
        if (stopPlanner.IsLive && !car.TurnedOff)
        {
            stopPlanner.Weigh(post.Here, car.At.Minute, car.At.Soc, car.HasCharged);
            if (stopPlanner.Draw(_random).Post != post)
            {
                DriveTo(index, stopPlanner.NextNearest);
                return;
            }

            if (post.TurnOff is not null)
            {
                DriveToSite(index, stopPlanner.Nearest);
                return;
            }
        }

        car.TurnedOff = false;
        (SimulatedSite site, SimulatedClass fleet) = (_sites[post.Site]!, _replay.Trips.Fleets[car.Fleet]);
        double chargeMin = _chargeTimes.Draw(_random, fleet.ChargeMin(car.At.Soc));
        SiteVisit visit = new(index, car.Counted, car.At.Minute, chargeMin, fleet.EnergyKwh(car.At.Soc));
        if (!site.Arrive(visit))
        {
            car.Refusals++;
            if (WeighOnward(car, car.At.Minute))
            {
                DriveOn(index);
            }
            else if (_replay.Sites[post.Site].SpillMin > 0)
            {
                site.Spill(visit);
            }
            else
            {
                Finish(index, completed: false);
            }
        }

        _events.SiteWakes(post.Site, site.NextMin);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Leave(int site)
    {
        DepartingCar departing = _sites[site]!.Step();
        _events.SiteWakes(site, _sites[site]!.NextMin);
        if (departing.Car < 0)
        {
            return;
        }

        ref SimulatedCar car = ref _cars[departing.Car];
        SimulatedClass fleet = _replay.Trips.Fleets[car.Fleet];
        car.At.AnxietyMin += departing.WaitMin * fleet.Driving.AnxietyAt(car.At.Soc);
        if (departing.Charged)
        {
            (car.At.Soc, car.HasCharged) = (fleet.Vehicle.TargetSoc, true);
        }

        if (departing.Charged && WeighOnward(car, departing.Minute + _replay.Scenario.Sites[site].DetourMin))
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
        double.IsFinite(_stopPlanners[car.Fleet].Weigh(car.Post!.Onward, minute, car.At.Soc, car.HasCharged));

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
