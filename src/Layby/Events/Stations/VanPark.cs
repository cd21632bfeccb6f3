namespace Layby.Events;

/// <summary>The mobile units at a site or on their way to it. Parked ones share the grid's spare power equally.</summary>
internal sealed class VanPark
{
    // A unit woken when it has just enough has enough, whatever the rounding.
    private const double SlackKwh = 1e-6;

    private readonly double _rechargeKw;
    private double _eachKw;

    public VanPark(MobileUnit? unit, double gridKw)
    {
        _rechargeKw = unit?.BatteryKwh is null ? 0 : unit.RechargeKw ?? unit.Kw;
        MostKwh = unit?.BatteryKwh is not double kwh ? double.PositiveInfinity : _rechargeKw > 0 && gridKw > 0 ? kwh : 0;
    }

    public List<MobileVan> Vans { get; } = [];

    /// <summary>The largest charge that a unit can give here, day after day.</summary>
    public double MostKwh { get; }

    public double DrawKw { get; private set; }

    public int Here => Vans.Count - Count(VanState.Driving);

    public static bool Holds(MobileVan van, double kwh) => van.StockKwh >= kwh - SlackKwh;

    public int Count(VanState state)
    {
        int count = 0;
        foreach (MobileVan van in Vans)
        {
            count += van.State == state ? 1 : 0;
        }

        return count;
    }

    /// <summary>Leaves out any that should by now be on its way elsewhere.</summary>
    public MobileVan? FullestIdle(double nowMin)
    {
        MobileVan? fullest = null;
        foreach (MobileVan van in Vans)
        {
            fullest = van.State == VanState.Idle && van.LeavesMin > nowMin && !(fullest?.StockKwh >= van.StockKwh)
                ? van
                : fullest;
        }

        return fullest;
    }

    public void Pass(double minutes)
    {
        for (int i = 0; i < Vans.Count && DrawKw > 0; i++)
        {
            Vans[i].StockKwh += Recharges(Vans[i]) ? _eachKw * minutes / 60 : 0;
        }
    }

    /// <summary>Shares out the spare power, and gives the time of the next change among the units.</summary>
    /// <param name="nowMin">The time.</param>
    /// <param name="spareKw">What the fixed chargers leave.</param>
    /// <param name="wantedKwh">The charge for which a unit is wanted as soon as one holds it; infinite if none is.</param>
    public double Share(double nowMin, double spareKw, double wantedKwh)
    {
        int plugged = 0;
        foreach (MobileVan van in Vans)
        {
            plugged += Recharges(van) ? 1 : 0;
        }

        _eachKw = plugged > 0 ? Math.Min(_rechargeKw, spareKw / plugged) : 0;
        DrawKw = plugged * _eachKw;
        double nextMin = double.PositiveInfinity;
        foreach (MobileVan van in Vans)
        {
            nextMin = Math.Min(nextMin, van.IsParked ? Math.Min(van.DueMin, van.LeavesMin) : van.DueMin);
            if (_eachKw > 0 && Recharges(van))
            {
                double untilKwh = van.State == VanState.Idle ? Math.Min(wantedKwh, MostKwh) : MostKwh;
                nextMin = Math.Min(nextMin, nowMin + (60 * (untilKwh - van.StockKwh) / _eachKw));
            }
        }

        return Math.Max(nowMin, nextMin);
    }

    private bool Recharges(MobileVan van) => van.IsParked && !Holds(van, MostKwh);
}
