using Layby.Domain.Plans;

namespace Layby.Simulation.Sites;

/// <summary>
/// The mobile units at a site or on their way to it. Parked ones share the grid's spare power equally. They are kept sorted,
/// so that no event has to look at them all: <see cref="Remove"/> a unit before changing it, and <see cref="Add"/> it after.
/// </summary>
internal sealed class MobileUnitPool
{
    // A unit woken when it has just enough has enough, whatever the rounding.
    private const double SlackKwh = 1e-6;

    private readonly double _rechargeKw;
    private readonly RechargeMeter _meter = new();
    private readonly int[] _counts = new int[Enum.GetValues<MobileUnitState>().Length];

    // The first by time, and the others by stock, the fullest first.
    private readonly SortedMobileUnits _due = new(), _idleFull = new(), _idlePlugged = new(), _calledPlugged = new();
    private double _eachKw;

    public MobileUnitPool(MobileUnit? offered, SitePower power)
    {
        _rechargeKw = offered?.MostRechargeKw ?? 0;
        MostKwh = offered?.BatteryKwh is not double kwh ? double.PositiveInfinity : power.DrawKw(_rechargeKw) > 0 ? kwh : 0;
    }

    /// <summary>The largest charge that a unit can give here, day after day.</summary>
    public double MostKwh { get; }

    public double DrawKw { get; private set; }

    public int Here => Count(MobileUnitState.Idle) + Count(MobileUnitState.Called) + Count(MobileUnitState.Working);

    /// <summary>The unit that has the next event.</summary>
    public SimulatedUnit? Next => _due.First;

    private int Plugged => _idlePlugged.Count + _calledPlugged.Count;

    public static bool Holds(SimulatedUnit unit, double kwh) => unit.StockKwh >= kwh - SlackKwh;

    public int Count(MobileUnitState state) => _counts[(int)state];

    public void Add(SimulatedUnit unit)
    {
        _counts[(int)unit.State]++;
        _meter.Kwh = Plugged > 0 ? _meter.Kwh : 0;
        unit.Plug(unit.IsParked && !Holds(unit, MostKwh) ? _meter : null);
        ByStock(unit)?.Add(-unit.UnmeteredKwh, unit);
        ByTime(unit)?.Add(unit.NextMin, unit);
    }

    public void Remove(SimulatedUnit unit)
    {
        _counts[(int)unit.State]--;
        ByStock(unit)?.Remove(-unit.UnmeteredKwh, unit);
        ByTime(unit)?.Remove(unit.NextMin, unit);
        unit.Plug(null);
    }

    /// <summary>Leaves out any that should by now be on its way elsewhere.</summary>
    public SimulatedUnit? FullestIdle(double nowMin) => FirstStaying(_idleFull, nowMin) ?? FirstStaying(_idlePlugged, nowMin);

    public void Pass(double minutes)
    {
        if (DrawKw > 0)
        {
            _meter.Kwh += _eachKw * minutes / 60;
            UnplugFull(_idlePlugged);
            UnplugFull(_calledPlugged);
        }
    }

    /// <summary>Shares out the spare power, and gives the time of the next change among the units.</summary>
    /// <param name="nowMin">The time.</param>
    /// <param name="spareKw">What the fixed chargers leave.</param>
    /// <param name="wantedKwh">The charge for which a unit is wanted as soon as one holds it; infinite if none is.</param>
    public double Share(double nowMin, double spareKw, double wantedKwh)
    {
        _eachKw = Plugged > 0 ? Math.Min(_rechargeKw, spareKw / Plugged) : 0;
        DrawKw = Plugged * _eachKw;
        double HoldsAtMin(SimulatedUnit? unit, double kwh) =>
            unit is not null && _eachKw > 0 ? nowMin + (60 * (kwh - unit.StockKwh) / _eachKw) : double.PositiveInfinity;
        double rechargedMin =
            Math.Min(HoldsAtMin(_idlePlugged.First, Math.Min(wantedKwh, MostKwh)), HoldsAtMin(_calledPlugged.First, MostKwh));
        return Math.Max(nowMin, Math.Min(rechargedMin, Next?.NextMin ?? double.PositiveInfinity));
    }

    private static SimulatedUnit? FirstStaying(SortedMobileUnits units, double nowMin)
    {
        for (int rank = 0; rank < units.Count; rank++)
        {
            if (units[rank].LeavesMin > nowMin)
            {
                return units[rank];
            }
        }

        return null;
    }

    private SortedMobileUnits? ByTime(SimulatedUnit unit) => double.IsFinite(unit.NextMin) ? _due : null;

    private SortedMobileUnits? ByStock(SimulatedUnit unit) => unit.State == MobileUnitState.Idle
        ? (unit.IsPlugged ? _idlePlugged : _idleFull)
        : (unit.IsPlugged ? _calledPlugged : null);

    private void UnplugFull(SortedMobileUnits plugged)
    {
        while (plugged.First is { } unit && Holds(unit, MostKwh))
        {
            Remove(unit);
            Add(unit);
        }
    }
}
