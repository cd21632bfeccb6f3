using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>Gathers one tree's <see cref="Diversions"/>. With logit shares q, cars × q × q′ move between two sites.</summary>
internal sealed class DiversionTracer<T>(ChoiceParameters parameters, int sites, ChoiceTreeBuffers sheet, Diversions diversions)
    where T : struct, ILanes<T>
{
    private const double Negligible = 0.01;

    // Drivers also dodge a bad second stop by making their first elsewhere. Tracing that would cost more than it saves,
    // but leaving it out makes the steps overshoot, so this share of later stops is taken to be avoidable.
    // Where refusals weigh very heavily, any share wrongly taken for avoidable would stall the iteration.
    private readonly double _avoidedEarlier = parameters.PerRefusal <= 3000 ? 0.07 : 0;

    private readonly double[] _marginal = new double[sheet.Steps];
    private readonly double[] _scratch = new double[2 * sheet.Steps];
    private readonly List<(int From, int To, int Key)> _pairs = [];
    private int[] _rows = [];
    private double[] _cars = [];

    public void Start(int stations) =>
        _rows = _rows.Length < stations * (sites + 1) ? new int[2 * stations * (sites + 1)] : _rows;

    /// <summary>Follows the cars that are torn over one choice to the stops that they would make instead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trace(int index, ReadOnlySpan<StopChoice> choices, ReadOnlySpan<OpenWaypoint> stations)
    {
        ref readonly StopChoice choice = ref choices[index];
        double[] torn = _marginal, stops = sheet.StopChance, likely = sheet.ChanceWeightedCars;
        int row = sheet.Row(index), onward = sheet.Row(choice.Onward.To);
        if (choice is { ChargedAt: >= 0, MayFinish: false })
        {
            NoteLaterStop(choice.WaypointIndex, row);
        }

        T sum = T.Of(0);
        for (int step = 0; step < torn.Length; step += T.Count)
        {
            T chance = T.Load(stops, row + step), rest = T.Of(1) - chance, passing = T.Load(likely, row + step) * rest;
            T.MulAdd(passing, rest, T.Load(likely, onward + step)).Store(likely, onward + step);
            (passing * chance).Store(torn, step);
            sum = T.MulAdd(passing, chance, sum);
        }

        double left = sum.Sum(), negligible = Negligible * left;
        for (int next = choice.Onward.To; left > negligible; next = choices[next].Onward.To)
        {
            // A driver who could finish without this stop would mostly do so, and not stop further on.
            if (next < 0 || choice.MayFinish)
            {
                Add(choice.WaypointIndex, -1, -1, torn, 0);
                return;
            }

            int target = Row(choice.WaypointIndex, choices[next].WaypointIndex, stations[choices[next].WaypointIndex].Site), from = sheet.Row(next);
            double[] cars = _cars;
            sum = T.Of(0);
            for (int step = 0; step < torn.Length; step += T.Count)
            {
                T still = T.Load(torn, step), taken = still * T.Load(stops, from + step);
                (T.Load(cars, target + step) + taken).Store(cars, target + step);
                (still - taken).Store(torn, step);
                sum += still - taken;
            }

            left = sum.Sum();
        }
    }

    /// <summary>Notes cars torn between two routes, as if each route had only its likeliest first stop.</summary>
    public void BetweenRoutes(
        int first, int second, double[] cars, int row, ReadOnlySpan<StopChoice> choices, ReadOnlySpan<OpenWaypoint> stations)
    {
        (int a, int b) = (Likeliest(first, choices), Likeliest(second, choices));
        if (stations[a].Site != stations[b].Site)
        {
            Add(a, b, stations[b].Site, cars, row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish(ReadOnlySpan<OpenWaypoint> stations, DueTimeClock[] clocks)
    {
        for (int pair = 0; pair < _pairs.Count; pair++)
        {
            (int from, int to, int key) = _pairs[pair];
            DueTimeClock clock = clocks[stations[from].Waypoint];
            Diversions.SitePair tie = diversions.Between(stations[from].Site, to < 0 ? -1 : stations[to].Site);
            double total = Series<T>.Sum(_cars, pair * sheet.Steps, sheet.Steps);
            clock.Add<T>(_cars, pair * sheet.Steps, tie.Cars, _scratch);
            tie.Total += total;
            tie.TotalSteps += to < 0 ? 0 : total * (clock.ToGo - clocks[stations[to].Waypoint].ToGo);
            _rows[key] = 0;
        }

        _pairs.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NoteLaterStop(int station, int row)
    {
        int target = Row(station, -1, -1);
        for (int step = 0; step < _marginal.Length; step += T.Count)
        {
            T stopping = T.Load(sheet.Cars, row + step) * T.Load(sheet.StopChance, row + step);
            T.MulAdd(T.Of(_avoidedEarlier), stopping, T.Load(_cars, target + step)).Store(_cars, target + step);
        }
    }

    private int Likeliest(int choice, ReadOnlySpan<StopChoice> choices)
    {
        int noon = sheet.Steps / 2;
        double passing = 1 - sheet.StopChance[sheet.Row(choice) + noon];
        while (passing > 0.5 && choices[choice].Onward.To >= 0)
        {
            choice = choices[choice].Onward.To;
            passing *= 1 - sheet.StopChance[sheet.Row(choice) + noon];
        }

        return choices[choice].WaypointIndex;
    }

    private void Add(int from, int to, int site, double[] cars, int row)
    {
        int target = Row(from, to, site);
        Series<T>.Add(cars, row, 1, _cars, target, sheet.Steps);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Row(int from, int to, int site)
    {
        int key = (from * (sites + 1)) + site + 1;
        return ((_rows[key] > 0 ? _rows[key] : NewRow(from, to, key)) - 1) * sheet.Steps;
    }

    private int NewRow(int from, int to, int key)
    {
        _pairs.Add((from, to, key));
        if (_cars.Length < _pairs.Count * sheet.Steps)
        {
            Array.Resize(ref _cars, 2 * _pairs.Count * sheet.Steps);
        }

        Array.Clear(_cars, (_pairs.Count - 1) * sheet.Steps, sheet.Steps);
        return _rows[key] = _pairs.Count;
    }
}
