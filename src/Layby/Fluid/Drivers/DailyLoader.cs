using System.Runtime.CompilerServices;
using Layby.Numerics;

namespace Layby.Fluid.Drivers;

/// <summary>A day's flows under one choice of open sites. The arrays are by site.</summary>
internal sealed record DailyLoad(double[] Sessions, double[] ChargedMin, TripTotals Trips);

/// <summary>
/// Sends a whole day's drivers through sites that have no queue, as <see cref="TripLoader"/> does each time step's. With no time
/// of day, the lanes of a vector are free to hold several choices of open sites. Not for use by two threads at once.
/// </summary>
internal abstract class DailyLoader
{
    /// <summary>The disutility of a closed site, and of having nowhere to go.</summary>
    public const double Barred = 1e30;

    /// <summary>How many plans take no longer than one, on any processor that has the widest vectors.</summary>
    public const int PlansAtOnce = 8;

    public static DailyLoader For(SimdWidth width, ChoiceParameters parameters) => width switch
    {
        SimdWidth.Bits512 => new DailyLoader<Simd512>(parameters),
        SimdWidth.Bits256 => new DailyLoader<Simd256>(parameters),
        SimdWidth.Bits128 => new DailyLoader<Simd128>(parameters),
        _ => new DailyLoader<SimdScalar>(parameters),
    };

    /// <param name="trees">The drivers.</param>
    /// <param name="disutility">By plan and then by site: of the detour and the stop itself.</param>
    /// <param name="pricePerKwh">By site.</param>
    public abstract DailyLoad[] Load(ChoiceTree[] trees, double[][] disutility, double[] pricePerKwh);
}

internal sealed class DailyLoader<T>(ChoiceParameters parameters) : DailyLoader
    where T : struct, ISimdVector<T>
{
    // A row of lanes for each cohort, after those for nowhere to go and for leaving the road.
    private double[] _logsum = [], _stopChance = [], _cars = [];
    private T _failed, _anxietyMin, _extraMin;

    public override DailyLoad[] Load(ChoiceTree[] trees, double[][] disutility, double[] pricePerKwh) =>
        [.. disutility.Chunk(T.Count).SelectMany(plans => LoadLanes(trees, plans, pricePerKwh))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Row(int cohort) => (cohort - OnwardDrive.Nowhere) * T.Count;

    private DailyLoad[] LoadLanes(ChoiceTree[] trees, double[][] plans, double[] pricePerKwh)
    {
        int size = pricePerKwh.Length * T.Count;
        (double[] disutility, double[] sessions, double[] chargedMin) = (new double[size], new double[size], new double[size]);
        for (int at = 0; at < size; at++)
        {
            disutility[at] = plans[Math.Min(at % T.Count, plans.Length - 1)][at / T.Count];
        }

        _failed = _anxietyMin = _extraMin = T.Of(0);
        foreach (ChoiceTree tree in trees)
        {
            int rows = Row(tree.Cohorts.Length);
            if (_logsum.Length < rows)
            {
                (_logsum, _stopChance, _cars) = (new double[2 * rows], new double[2 * rows], new double[2 * rows]);
                T.Of(Barred).Store(_logsum, Row(OnwardDrive.Nowhere));
            }

            Array.Clear(_cars, 0, rows);
            Choose(tree, disutility, pricePerKwh);
            SetOut(tree);
            Drive(tree, sessions, chargedMin);
        }

        double[] Lane(double[] rows, int lane) => [.. pricePerKwh.Select((_, site) => rows[(site * T.Count) + lane])];
        TripTotals Trips(int lane) =>
            new() { Failed = _failed.Lane(lane), AnxietyMin = _anxietyMin.Lane(lane), ExtraMin = _extraMin.Lane(lane) };
        return [.. plans.Select((_, lane) => new DailyLoad(Lane(sessions, lane), Lane(chargedMin, lane), Trips(lane)))];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Logsum(OnwardDrive onward) => T.Load(_logsum, Row(onward.To)) + T.Of(parameters.PerAnxietyMin * onward.AnxietyMin);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(ChoiceTree tree, double[] disutility, double[] pricePerKwh)
    {
        (double perMin, double perAnxietyMin) = (parameters.PerMin, parameters.PerAnxietyMin);
        foreach (WaypointCohorts waypoint in tree.Waypoints)
        {
            T common =
                T.Load(disutility, waypoint.Site * T.Count) + Logsum(waypoint.Charged) + T.Of(perMin * waypoint.SideTripMin);
            double perKwh = parameters.PerMoney * pricePerKwh[waypoint.Site];
            for (int i = waypoint.FirstCohort; i < waypoint.EndCohort; i++)
            {
                ref readonly Cohort cohort = ref tree.Cohorts[i];
                double own =
                    (perMin * cohort.Minutes.New) + (perKwh * cohort.EnergyKwh) + (perAnxietyMin * cohort.ToSiteAnxietyMin);
                T stop = common + T.Of(cohort.MayStop ? own : Barred), pass = Logsum(cohort.Onward);
                T odds = SimdMath.Exp(T.Min(pass - stop, stop - pass)), better = T.Of(1) / (T.Of(1) + odds);
                T.IfLess(stop, pass, better, odds * better).Store(_stopChance, Row(i));
                (T.Min(stop, pass) - SimdMath.TwiceAtanh(odds / (T.Of(2) + odds))).Store(_logsum, Row(i));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetOut(ChoiceTree tree)
    {
        foreach (TripsBySoc group in tree.Groups)
        {
            ReadOnlySpan<RouteOption> options = tree.Options.AsSpan(group.FirstOption..group.EndOption);
            T least = T.Of(Barred), weights = T.Of(0);
            foreach (ref readonly RouteOption option in options)
            {
                least = T.Min(least, Logsum(option.Onward) + T.Of(option.Disutility));
            }

            foreach (ref readonly RouteOption option in options)
            {
                weights += SimdMath.Exp(least - Logsum(option.Onward) - T.Of(option.Disutility));
            }

            T served = T.IfLess(least, T.Of(Barred / 2), T.Of(group.Trips), T.Of(0));
            _failed += T.Of(group.Trips) - served;
            foreach (ref readonly RouteOption option in options)
            {
                T cars = served * SimdMath.Exp(least - Logsum(option.Onward) - T.Of(option.Disutility)) / weights;
                _extraMin = T.MulAdd(cars, T.Of(option.ExtraMin), _extraMin);
                _anxietyMin += DriveOn(option.Onward, cars);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Drive(ChoiceTree tree, double[] sessions, double[] chargedMin)
    {
        T anxietyMin = T.Of(0);
        for (int index = tree.Waypoints.Length - 1; index >= 0; index--)
        {
            WaypointCohorts waypoint = tree.Waypoints[index];
            T stopped = T.Of(0), minutes = T.Of(0);
            for (int i = waypoint.FirstCohort; i < waypoint.EndCohort; i++)
            {
                ref readonly Cohort cohort = ref tree.Cohorts[i];
                T cars = T.Load(_cars, Row(i)), stopping = cars * T.Load(_stopChance, Row(i));
                (stopped, minutes) = (stopped + stopping, T.MulAdd(stopping, T.Of(cohort.Minutes.New), minutes));
                anxietyMin += T.MulAdd(stopping, T.Of(cohort.ToSiteAnxietyMin), DriveOn(cohort.Onward, cars - stopping));
            }

            stopped.AddTo(sessions, waypoint.Site * T.Count);
            minutes.AddTo(chargedMin, waypoint.Site * T.Count);
            _extraMin = T.MulAdd(stopped, T.Of(waypoint.SideTripMin), _extraMin);
            anxietyMin += DriveOn(waypoint.Charged, stopped);
        }

        _anxietyMin += anxietyMin;
    }

    /// <summary>Returns their anxiety × minutes on the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T DriveOn(OnwardDrive onward, T cars)
    {
        cars.AddTo(_cars, Row(onward.To));
        return cars * T.Of(onward.AnxietyMin);
    }
}
