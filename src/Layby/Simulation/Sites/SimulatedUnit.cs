using Layby.Fluid.Dispatch;
using Layby.Numerics;
using Layby.Simulation.Statistics;

namespace Layby.Simulation.Sites;

internal enum MobileUnitState
{
    Idle,
    Called,
    Working,
    Driving,
}

/// <summary>What a unit that was always plugged in at a site would have taken. All that are plugged in gain alike.</summary>
internal sealed class RechargeMeter
{
    public double Kwh { get; set; }
}

/// <summary>One mobile unit, which takes its battery with it from site to site.</summary>
/// <param name="stays">Its schedule. It starts the first day at home, which is the last stay.</param>
/// <param name="stockKwh">What it starts with; infinite if it has no battery limit.</param>
internal sealed class SimulatedUnit(UnitStay[] stays, double stockKwh)
{
    private int _stay = stays.Length - 1;
    private double _kwh = stockKwh;
    private RechargeMeter? _meter;

    /// <summary>Where it is, or is driving to.</summary>
    public int Site => stays[_stay].Site;

    public double StockKwh => _kwh + (_meter?.Kwh ?? 0);

    /// <summary>Its place among the units that came to its site, which settles ties.</summary>
    public long Order { get; set; }

    /// <summary>Its stock, less the meter's reading while it is plugged in. Recharging does not change this.</summary>
    public double UnmeteredKwh => _kwh;

    public bool IsPlugged => _meter is not null;

    public MobileUnitState State { get; private set; }

    /// <summary>When its present state ends.</summary>
    public double DueMin { get; private set; } = double.PositiveInfinity;

    /// <summary>When its schedule takes it elsewhere, once it has finished its car.</summary>
    public double LeavesMin { get; private set; } = stays.Length > 1 ? stays[^1].ToMin - Day.Minutes : double.PositiveInfinity;

    /// <summary>The charge that it is giving.</summary>
    public ChargingSession Session { get; set; }

    public bool IsParked => State is MobileUnitState.Idle or MobileUnitState.Called;

    /// <summary>When it next has an event.</summary>
    public double NextMin => IsParked ? Math.Min(DueMin, LeavesMin) : DueMin;

    /// <summary>Plugs it in, or with null unplugs it.</summary>
    public void Plug(RechargeMeter? meter) => (_kwh, _meter) = (StockKwh - (meter?.Kwh ?? 0), meter);

    public void Give(double kwh) => _kwh -= kwh;

    public void Become(MobileUnitState state, double dueMin = double.PositiveInfinity) => (State, DueMin) = (state, dueMin);

    public void SetOff(double nowMin)
    {
        UnitStay from = stays[_stay], to = stays[_stay = (_stay + 1) % stays.Length];
        double driveMin = Math.Max(0, to.FromMin + (_stay == 0 ? Day.Minutes : 0) - from.ToMin);
        LeavesMin += driveMin + to.ToMin - to.FromMin;
        Become(MobileUnitState.Driving, nowMin + driveMin);
    }
}
