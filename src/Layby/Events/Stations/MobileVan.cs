using Layby.Fleet;
using Layby.Numerics;

namespace Layby.Events;

internal enum VanState
{
    Idle,
    Called,
    Working,
    Driving,
}

/// <summary>One mobile unit, which takes its battery with it from site to site.</summary>
/// <param name="stints">Its rota. It starts the first day at home, which is the last stint.</param>
/// <param name="stockKwh">What it starts with; infinite if it has no battery limit.</param>
internal sealed class MobileVan(Stint[] stints, double stockKwh)
{
    private int _stint = stints.Length - 1;

    /// <summary>Where it is, or is driving to.</summary>
    public int Site => stints[_stint].Site;

    public double StockKwh { get; set; } = stockKwh;

    public VanState State { get; private set; }

    /// <summary>When its present state ends.</summary>
    public double DueMin { get; private set; } = double.PositiveInfinity;

    /// <summary>When its rota takes it elsewhere, once it has finished its car.</summary>
    public double LeavesMin { get; private set; } = stints.Length > 1 ? stints[^1].ToMin - Day.Minutes : double.PositiveInfinity;

    /// <summary>The charge that it is giving.</summary>
    public Session Session { get; set; }

    public bool IsParked => State is VanState.Idle or VanState.Called;

    public void Become(VanState state, double dueMin = double.PositiveInfinity) => (State, DueMin) = (state, dueMin);

    public void SetOff(double nowMin)
    {
        Stint from = stints[_stint], to = stints[_stint = (_stint + 1) % stints.Length];
        double driveMin = Math.Max(0, to.FromMin + (_stint == 0 ? Day.Minutes : 0) - from.ToMin);
        LeavesMin += driveMin + to.ToMin - to.FromMin;
        Become(VanState.Driving, nowMin + driveMin);
    }
}
