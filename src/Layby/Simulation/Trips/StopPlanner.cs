using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Simulation.Trips;

/// <summary>Where a car could next stop, or the exit.</summary>
/// <param name="Node">Null for the exit. For a site off the route, the place to turn off.</param>
/// <param name="There">The car on getting there, with the anxiety of this drive alone.</param>
internal readonly record struct StopOption(StopNode? Node, TripProgress There);

/// <summary>
/// Chooses one class's stops by logit. Every car leaves one node with the same charge, so the cost of the rest of the trip
/// from each node is worked backwards from the exit, and a car need only weigh its next stop. One for each thread.
/// </summary>
internal sealed class StopPlanner
{
    private const int Moments = 288;

    private readonly SimulatedClass _class;
    private readonly IQueueInformation _queues;
    private readonly double _theta, _perAnxietyMin, _refusalMin, _perMoneyMin;
    private readonly StopTerms[] _terms;

    // By node, then by time of leaving it; with signs, for the present moment only.
    private readonly double[][] _restMin;
    private readonly Stack<StopNode> _ahead = new();

    // With signs: the call of Weigh in which each node was last priced.
    private readonly long[] _pricedIn;
    private readonly StopOption[] _options;
    private readonly double[] _weights;
    private int _count;
    private long _call;

    /// <param name="scenario">The scenario.</param>
    /// <param name="vehicles">The class.</param>
    /// <param name="terms">By site.</param>
    /// <param name="queues">What its drivers believe.</param>
    /// <param name="like">A stop planner with the same forecast, whose tables can be shared.</param>
    public StopPlanner(
        Scenario scenario, SimulatedClass vehicles, StopTerms[] terms, IQueueInformation queues, StopPlanner? like = null)
    {
        (_class, _queues, _theta) = (vehicles, queues, scenario.Drivers.SensitivityPerMin);
        (_terms, _perMoneyMin) = (terms, 60 / scenario.Costs.TimePerHour);
        _perAnxietyMin = scenario.Costs.AnxietyPerHour / scenario.Costs.TimePerHour;
        _refusalMin = 60 * scenario.Costs.Failure / scenario.Costs.TimePerHour;
        int mostOptions = like?._options.Length ?? 2 + vehicles.Stops.Nodes.Select(node => node.NodesToGo).Append(0).Max();
        (_options, _weights) = (new StopOption[mostOptions], new double[mostOptions]);
        _restMin = like?._restMin
            ?? [.. vehicles.Stops.Nodes.Select(node => vehicles.Range.LeadsOn(node) ? new double[IsLive ? 1 : Moments] : [])];
        _pricedIn = new long[IsLive ? vehicles.Stops.Nodes.Count : 0];
        foreach (StopNode node in like is null && !IsLive ? vehicles.Stops.Nodes : [])
        {
            for (int moment = 0; moment < Moments && vehicles.Range.LeadsOn(node); moment++)
            {
                _restMin[node.Index][moment] = AfterCharging(node, moment * (double)Day.Minutes / Moments);
            }
        }
    }

    public bool IsLive => _queues is LiveQueues;

    /// <summary>The nearest of the options last weighed.</summary>
    public ref readonly StopOption Nearest => ref _options[0];

    public ref readonly StopOption NextNearest => ref _options[1];

    /// <summary>Weighs a car's options from the start of a leg, and returns their logsum: infinite if it has none.</summary>
    public double LogsumMin(Leg leg, double minute, double soc, bool hasCharged)
    {
        if (IsLive)
        {
            _call++;
            ReadSigns(leg, minute);
        }

        return Price(leg, minute, soc, hasCharged);
    }

    /// <summary>Draws one of the options last weighed.</summary>
    public ref readonly StopOption Draw(RandomStream random) =>
        ref _options[_count == 1 ? 0 : Logit.Draw(_weights.AsSpan(0, _count), random)];

    /// <summary>What drivers take a drive with no stop to cost, in minutes.</summary>
    public double DriveCostMin(double minutes, double anxietyMin) => minutes + (_perAnxietyMin * anxietyMin);

    /// <summary>Prices the rest of the trip from every site ahead, the furthest first.</summary>
    private void ReadSigns(Leg leg, double minute)
    {
        int waiting = _ahead.Count;
        for (StopNode? node = leg.To; node is not null && _pricedIn[node.Index] != _call; node = node.Onward.To)
        {
            _ahead.Push(node);
        }

        while (_ahead.Count > waiting)
        {
            StopNode node = _ahead.Pop();
            _pricedIn[node.Index] = _call;
            if (node.TurnOff is { } turnOff)
            {
                ReadSigns(turnOff.Out, minute);
            }
            else if (_class.Range.LeadsOn(node))
            {
                _restMin[node.Index][0] = AfterCharging(node, minute);
            }
        }
    }

    private double AfterCharging(StopNode node, double minute) =>
        Price(node.Onward, minute, _class.Range.Target(node), hasCharged: true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Price(Leg leg, double minute, double soc, bool hasCharged)
    {
        List(leg, new TripProgress(minute, soc, 0), hasCharged);
        Span<StopOption> options = _options.AsSpan(0, _count);
        for (int i = 0; i < options.Length; i++)
        {
            StopOption option = _class.Travel.ToSite(options[i]);
            double costMin = DriveCostMin(option.There.Minute - minute, option.There.AnxietyMin);
            if (option.Node is { } node)
            {
                (double waitMin, double full, double slowMin) = _queues.At(node.Site, option.There.Minute);
                StopTerms terms = _terms[node.Site];
                double stayMin = terms.DetourMin + waitMin + _class.ChargeMin(node, option.There.Soc) + slowMin;
                double ifRefused = i + 1 < options.Length ? options[i + 1].There.AnxietyMin - options[i].There.AnxietyMin : 0;
                double anxietyMin = (waitMin * _class.Travel.AnxietyAt(option.There.Soc)) + (full * ifRefused);
                double[] rest = _restMin[node.Index];
                double leaves = (option.There.Minute + stayMin) * ((double)Moments / Day.Minutes);
                costMin += DriveCostMin(stayMin, anxietyMin) + (full * _refusalMin) + terms.ReluctanceAt(option.There.Minute)
                    + (rest.Length == 1 ? rest[0] : Day.Interpolate(rest, leaves));
                if (terms.PriceByMinute is { } prices)
                {
                    double perKwh = prices[(long)option.There.Minute % Day.Minutes];
                    costMin += _perMoneyMin * perKwh * _class.EnergyKwh(node, option.There.Soc);
                }
            }

            _weights[i] = costMin;
        }

        return Logit.Weigh(_weights.AsSpan(0, _count), _theta);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void List(Leg leg, TripProgress car, bool hasCharged)
    {
        bool exits = hasCharged && _class.Range.Exits(leg, car.Soc);
        for (_count = 0; leg.To is { } node; leg = node.Onward)
        {
            _class.Travel.Along(leg, ref car);
            bool reached = _class.Range.Reached(car.Soc);
            if (!reached && !exits)
            {
                return;
            }

            if (reached && _class.Range.MayStop(node, car.Soc, hasCharged))
            {
                _options[_count++] = new StopOption(node, car);
            }
        }

        if (exits)
        {
            _class.Travel.Along(leg, ref car);
            _options[_count++] = new StopOption(null, car);
        }
    }
}
