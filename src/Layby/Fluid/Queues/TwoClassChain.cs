namespace Layby.Fluid.Queues;

/// <summary>
/// A site as a chain on the numbers of light and heavy cars present, and its mobile units' stock: all of it that does
/// not vary over the day. Each figure is a column over the states of a <see cref="TwoClassLayout"/>, and counts whole cars.
/// </summary>
internal sealed class TwoClassChain
{
    private readonly double[][] _columns;
    private readonly QueueChain _chain;
    private readonly TwoClassLayout _layout;

    /// <param name="chain">The same site with one class.</param>
    /// <param name="layout">The states.</param>
    /// <param name="busyErlangs">The load at busy times; see <see cref="UnitsInService"/>.</param>
    public TwoClassChain(QueueChain chain, TwoClassLayout layout, double busyErlangs)
    {
        (_chain, _layout) = (chain, layout);
        _columns = [.. Enum.GetValues<Column>().Select(_ => new double[layout.Size])];
        TwoClassStock stock = new(chain.Site, layout, busyErlangs);
        for (int level = 0; level < layout.Levels; level++)
        {
            for (int heavy = layout.MostCars; heavy >= 0; heavy--)
            {
                // Backwards, since what an arrival meets depends on the states that it would lead to.
                for (int light = layout.MostCars - heavy; light >= 0; light--)
                {
                    int at = layout.At(light, heavy, level);
                    RecordService(at, stock.At(light, heavy, level), light + heavy);
                    if (light + heavy < layout.MostCars)
                    {
                        RecordArrival(at);
                    }
                }
            }
        }
    }

    public enum Column
    {
        /// <summary>The chance that an arrival finds a bay.</summary>
        Admits,

        /// <summary>The chance that one with nowhere else to go finds none, but gets one before it gives up.</summary>
        Spills,

        /// <summary>The chance that an arrival finds a bay, and has to wait.</summary>
        Queues,

        /// <summary>Cars present, and the parts of them that charge and that wait.</summary>
        Cars,
        Busy,
        Waiting,

        /// <summary>The mean wait of the last car of each class to come.</summary>
        LightWaitMin,
        HeavyWaitMin,

        /// <summary>The mean wait of an arrival, times Admits and times Spills.</summary>
        AdmittedWaitMin,
        SpilledWaitMin,

        /// <summary>Charges that end in a minute, counted by their length in mean ones.</summary>
        Finishes,

        /// <summary>The rest are as in <see cref="TwoClassService"/>.</summary>
        LightFinishes,
        HeavyFinishes,
        LightQueues,
        HeavyQueues,
        FixedKw,
        MobileKw,
        Working,
        StandDowns,
        RechargeKw,
        StockRises,
        StockFalls,
    }

    /// <summary>The longest mean wait that a car which finds a bay can have.</summary>
    public double LongestWaitMin { get; private set; }

    /// <summary>The highest rate of leaving a state other than by an arrival.</summary>
    public double MostFinishes { get; private set; }

    public double[] this[Column column] => _columns[(int)column];

    private void RecordService(int at, in TwoClassService service, int pieces)
    {
        (ChargeClass light, ChargeClass heavy, _, _) = _chain.Site.Classes!;
        double waiting = this[Column.Waiting][at] = service.Waiting / _layout.PiecesPerCar;
        (this[Column.Busy][at], this[Column.Cars][at]) = (pieces - service.Waiting, pieces - service.Waiting + waiting);
        (this[Column.LightFinishes][at], this[Column.HeavyFinishes][at]) = (service.LightFinishes, service.HeavyFinishes);
        (this[Column.LightQueues][at], this[Column.HeavyQueues][at]) = (service.LightQueues, service.HeavyQueues);
        (this[Column.FixedKw][at], this[Column.MobileKw][at]) = (service.FixedKw, service.MobileKw);
        (this[Column.Working][at], this[Column.StandDowns][at]) = (service.Working, service.StandDowns);
        this[Column.Finishes][at] =
            ((service.LightFinishes * light.Min) + (service.HeavyFinishes * heavy.Min)) / _chain.Site.ChargeMin;

        // By Little's law across the edge into this state.
        double WaitMin(double cars, double finishes, ChargeClass charge) =>
            cars / _layout.PiecesPerCar / Math.Max(finishes, QueueChain.LeastCapacity / charge.Min);
        this[Column.LightWaitMin][at] = WaitMin(service.LightWaiting, service.LightFinishes, light);
        this[Column.HeavyWaitMin][at] = WaitMin(service.HeavyWaiting, service.HeavyFinishes, heavy);

        // The chain's time is scaled by the pieces per car, but the batteries' is not.
        (double rises, double falls) = (service.StockRises / _layout.PiecesPerCar, service.StockFalls / _layout.PiecesPerCar);
        (this[Column.StockRises][at], this[Column.StockFalls][at]) = (rises, falls);
        this[Column.RechargeKw][at] = service.RechargeKw;
        MostFinishes = Math.Max(MostFinishes, service.LightFinishes + service.HeavyFinishes + rises + falls);
    }

    private void RecordArrival(int at)
    {
        SiteEquipment site = _chain.Site;
        double heavyShare = (site.Classes!.HeavyShare - site.UnservedShare) / Math.Max(1e-9, 1 - site.UnservedShare);
        double After(Column light, Column heavy) =>
            double.Lerp(this[light][at + 1], this[heavy][at + _layout.HeavyStride], heavyShare);
        double cars = this[Column.Cars][at], outside = Math.Max(site.Room, cars);
        double admits = Math.Clamp((site.Room - cars) / Math.Max(0.1, After(Column.Cars, Column.Cars) - cars), 0, 1);
        double spills = (1 - admits)
            * double.Lerp(_chain[(int)outside].Spills, _chain[(int)outside + 1].Spills, outside - (int)outside);
        double waitMin = After(Column.LightWaitMin, Column.HeavyWaitMin);
        (this[Column.Admits][at], this[Column.AdmittedWaitMin][at]) = (admits, admits * waitMin);
        this[Column.Queues][at] = admits * After(Column.LightQueues, Column.HeavyQueues);
        (this[Column.Spills][at], this[Column.SpilledWaitMin][at]) = (spills, spills * waitMin);
        LongestWaitMin = Math.Max(LongestWaitMin, admits > 0 ? waitMin : 0);
    }
}
