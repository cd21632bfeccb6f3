using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>Gathers one tree's <see cref="Diversions"/>. With logit shares q, cars × q × q′ move between two sites.</summary>
internal sealed class DiversionTracer<T>(ChoiceParameters parameters, int sites, ChoiceTreeBuffers buffers)
    where T : struct, ISimdVector<T>
{
    private const double Negligible = 0.01;

    // Drivers also avoid a bad second stop by making their first elsewhere. Tracing that would cost more than it saves,
    // but leaving it out makes the steps overshoot, so this share of later stops is taken to be avoidable.
    // Where a refusal has a very high disutility, any share wrongly taken as avoidable would stall the iteration.
    private readonly double _avoidableShare = parameters.PerRefusal <= 3000 ? 0.07 : 0;

    private readonly double[] _marginal = new double[buffers.Steps];
    private readonly double[] _scratch = new double[2 * buffers.Steps];
    private readonly List<(int From, int To, int Key)> _pairs = [];
    private int[] _rows = [];
    private double[] _cars = [];

    /// <summary>Cars a day. The diversions of fewer are not traced.</summary>
    public double LeastCars { get; set; }

    public void Start(int waypoints) =>
        _rows = _rows.Length < waypoints * (sites + 1) ? new int[2 * waypoints * (sites + 1)] : _rows;

    /// <summary>Follows the marginal cars of one choice to the stops that they would make instead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trace(int index, ReadOnlySpan<StopChoice> choices, ReadOnlySpan<OpenWaypoint> waypoints)
    {
        (double facing, double stopShare, _) = buffers.Outcomes[index];
        if (facing < LeastCars)
        {
            return;
        }

        ref readonly StopChoice choice = ref choices[index];
        double[] marginal = _marginal, stopChance = buffers.StopChance, weighted = buffers.ChanceWeightedCars;
        int row = buffers.Row(index), onward = buffers.Row(choice.Onward.To);
        if (choice is { ChargedAt: >= 0, MayFinish: false } && facing * stopShare >= LeastCars)
        {
            NoteLaterStop(choice.WaypointIndex, row);
        }

        T sum = T.Of(0);
        for (int step = 0; step < marginal.Length; step += T.Count)
        {
            T chance = T.Load(stopChance, row + step), rest = T.Of(1) - chance, passing = T.Load(weighted, row + step) * rest;
            T.MulAdd(passing, rest, T.Load(weighted, onward + step)).Store(weighted, onward + step);
            (passing * chance).Store(marginal, step);
            sum = T.MulAdd(passing, chance, sum);
        }

        double left = sum.Sum(), negligible = Math.Max(Negligible * left, LeastCars / 4);
        for (int next = choice.Onward.To; left > negligible; next = choices[next].Onward.To)
        {
            // A driver who could finish without this stop would mostly do so, and not stop further on.
            if (next < 0 || choice.MayFinish)
            {
                Add(choice.WaypointIndex, -1, -1, marginal, 0);
                return;
            }

            int other = choices[next].WaypointIndex;
            int target = Row(choice.WaypointIndex, other, waypoints[other].Site), from = buffers.Row(next);
            double[] cars = _cars;
            sum = T.Of(0);
            for (int step = 0; step < marginal.Length; step += T.Count)
            {
                T still = T.Load(marginal, step), taken = still * T.Load(stopChance, from + step);
                taken.AddTo(cars, target + step);
                (still - taken).Store(marginal, step);
                sum += still - taken;
            }

            left = sum.Sum();
        }
    }

    /// <summary>Notes the marginal cars between two routes, as if each route had only its likeliest first stop.</summary>
    public void BetweenRoutes(
        int first, int second, double[] cars, int row, ReadOnlySpan<StopChoice> choices, ReadOnlySpan<OpenWaypoint> waypoints)
    {
        (int a, int b) = (Likeliest(first, choices), Likeliest(second, choices));
        if (waypoints[a].Site != waypoints[b].Site)
        {
            Add(a, b, waypoints[b].Site, cars, row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish(ReadOnlySpan<OpenWaypoint> waypoints, DueTimeClock[] clocks, Diversions diversions)
    {
        for (int pair = 0; pair < _pairs.Count; pair++)
        {
            (int from, int to, int key) = _pairs[pair];
            DueTimeClock clock = clocks[waypoints[from].Waypoint];
            Diversions.SitePair sitePair = diversions.Between(waypoints[from].Site, to < 0 ? -1 : waypoints[to].Site);
            double total = Series<T>.Sum(_cars, pair * buffers.Steps, buffers.Steps);
            clock.Add<T>(_cars, pair * buffers.Steps, sitePair.Cars, _scratch);
            sitePair.Total += total;
            sitePair.TotalSteps += to < 0 ? 0 : total * (clock.ToGo - clocks[waypoints[to].Waypoint].ToGo);
            _rows[key] = 0;
        }

        _pairs.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NoteLaterStop(int waypoint, int row)
    {
        int target = Row(waypoint, -1, -1);
        for (int step = 0; step < _marginal.Length; step += T.Count)
        {
            T stopping = T.Load(buffers.Cars, row + step) * T.Load(buffers.StopChance, row + step);
            T.MulAdd(T.Of(_avoidableShare), stopping, T.Load(_cars, target + step)).Store(_cars, target + step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Likeliest(int choice, ReadOnlySpan<StopChoice> choices)
    {
        int noon = buffers.Steps / 2;
        double passing = 1 - buffers.StopChance[buffers.Row(choice) + noon];
        while (passing > 0.5 && choices[choice].Onward.To >= 0)
        {
            choice = choices[choice].Onward.To;
            passing *= 1 - buffers.StopChance[buffers.Row(choice) + noon];
        }

        return choices[choice].WaypointIndex;
    }

    private void Add(int from, int to, int site, double[] cars, int row)
    {
        int target = Row(from, to, site);
        Series<T>.Add(cars, row, 1, _cars, target, buffers.Steps);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Row(int from, int to, int site)
    {
        int key = (from * (sites + 1)) + site + 1;
        return ((_rows[key] > 0 ? _rows[key] : NewRow(from, to, key)) - 1) * buffers.Steps;
    }

    private int NewRow(int from, int to, int key)
    {
        _pairs.Add((from, to, key));
        if (_cars.Length < _pairs.Count * buffers.Steps)
        {
            Array.Resize(ref _cars, 2 * _pairs.Count * buffers.Steps);
        }

        Array.Clear(_cars, (_pairs.Count - 1) * buffers.Steps, buffers.Steps);
        return _rows[key] = _pairs.Count;
    }
}
