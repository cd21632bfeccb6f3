using System.Numerics.Tensors;
using Layby.Numerics;
using Column = Layby.Fluid.Queues.TwoClassChain.Column;

namespace Layby.Fluid.Queues;

/// <summary>
/// Follows light and heavy cars apart through a site's day. One count will not do where a heavy car slows all the others on the
/// grid, or can use only some of the units. See docs/model.md, "Light and heavy charges".
/// </summary>
internal sealed class TwoClassQueue(SiteQueue queue)
{
    private readonly Dictionary<(int Bays, int Units), TwoClassChain> _chains = [];

    // For each step, the cars waiting, and those that the waits of its arrivals imply by Little's law.
    private readonly double[] _waiting = new double[queue.Arrivals.Length], _implied = new double[queue.Arrivals.Length];
    private TwoClassLayout _layout, _startLayout;
    private TwoClassStepper _stepper = null!;
    private TwoClassBlend _chain;
    private double _busyErlangs, _evenPerMin;

    // By state: the cars present, and the same with each counted by its length.
    private double[] _cars = [], _work = [], _weighted = [];

    /// <summary>The waits of each step's light and heavy arrivals; kept with the occupancy.</summary>
    public WaitMoments[,] Waits { get; } = new WaitMoments[queue.Arrivals.Length, 2];

    public double LongestWaitMin => double.Lerp(_chain.Low.LongestWaitMin, _chain.High.LongestWaitMin, _chain.Share);

    /// <summary>The length of its array of states, which sets the time that a solution takes.</summary>
    public int Size => _layout.Size;

    private SiteEquipment Site => queue.Chain.Site;

    /// <summary>Lays out the states for the queue's equipment.</summary>
    public void Equip(double busyErlangs)
    {
        TwoClassLayout layout = TwoClassLayout.Of(queue.Chain);
        if ((layout.MostCars, layout.Levels) != (_layout.MostCars, _layout.Levels))
        {
            _stepper = new TwoClassStepper(layout);
            (_cars, _work, _weighted) = (new double[layout.Size], new double[layout.Size], new double[layout.Size]);
        }

        (_layout, _busyErlangs) = (layout, busyErlangs);
        _chains.Clear();
        ChargeClasses classes = Site.Classes!;
        for (int at = layout.HeavyStride; at < _work.Length; at++)
        {
            (int light, int heavy, _) = layout.StateAt(at);
            _cars[at] = (light + heavy) / layout.PiecesPerCar;
            _work[at] = ((light * classes.Light.Min) + (heavy * classes.Heavy.Min)) / Site.ChargeMin / layout.PiecesPerCar;
        }

        // Evenness is that of the count of cars, which is the smaller part of the variance in work where their sizes differ.
        _evenPerMin = layout.PiecesPerCar * Site.EnergyKwh * Site.EnergyKwh / classes.Mean(c => c.Kwh * c.Kwh) / 2;
    }

    public void Start() => _stepper.Start(queue.Start, _startLayout);

    public void KeepStart() => (queue.Start, _startLayout) = (_stepper.Chances.ToArray(), _layout);

    /// <summary>Takes one step, and sums what arrivals in it met.</summary>
    public ChainMoments<T> Step<T>(int step)
        where T : struct, ISimdVector<T>
    {
        double here = queue.Ready[step] = Site.Supply!.HourlyMobile?[step * Day.Hours / queue.Ready.Length] ?? Site.Mobile;
        (int fewer, int more) = ((int)(here + 1e-9), (int)Math.Ceiling(here - 1e-9));
        _chain = new TwoClassBlend(ChainWith(more, fewer), ChainWith(more, more), more > fewer ? here - fewer : 0);
        double rate = queue.Arrivals[step] * queue.Sizes.Arriving[step] / queue.StepMin, captive = queue.CaptiveShare[step];
        (double Light, double Heavy) rates =
            (rate * (1 - Site.Classes!.HeavyShare), rate * (Site.Classes.HeavyShare - Site.UnservedShare));
        double even = _evenPerMin * queue.Evenness * Math.Min(1, rate / queue.Chain.CapacityPerMin);
        double impatient = queue.ImpatientShare(step);
        _stepper.Step(_chain, queue.StepMin * _layout.PiecesPerCar, rates, (captive, impatient), even);

        // More traffic shifts the chances by the count of cars, whatever their size, so the moments are taken against that.
        ReadOnlySpan<double> chances = _stepper.Mean;
        ReadOnlySpan<double> cars = _cars.AsSpan(0, chances.Length), work = _work.AsSpan(0, chances.Length);
        Span<double> weighted = _weighted.AsSpan(0, chances.Length);
        double meanWork = TensorPrimitives.Dot(chances, work), waitMin = _chain.Sum(Column.AdmittedWaitMin, chances);
        TensorPrimitives.AddMultiply(cars, meanWork - TensorPrimitives.Dot(chances, cars), chances, weighted);
        double spillWaitMin = _chain.Sum(Column.SpilledWaitMin, chances);
        _waiting[step] = _chain.Sum(Column.Waiting, chances);
        _implied[step] = (rates.Light + rates.Heavy) * (((1 - impatient) * waitMin) + (captive * spillWaitMin));

        // With no fixed charger, a car that is too heavy for the mobile units is turned away whatever it finds.
        double usable = 1 - Site.UnservedShare;
        T Sum(Column column, ReadOnlySpan<double> weights, double times = 1) => T.Of(times * _chain.Sum(column, weights));
        return new ChainMoments<T>(
            Cars: T.Of(meanWork),
            CarsSquared: T.Of(TensorPrimitives.Dot(weighted, work)),
            Full: T.Of(1) - Sum(Column.Admits, chances, usable),
            FullTimesCars: T.Of(meanWork) - Sum(Column.Admits, weighted, usable),
            WaitMin: T.Of(usable * waitMin),
            WaitMinTimesCars: Sum(Column.AdmittedWaitMin, weighted, usable),
            Busy: Sum(Column.Busy, chances),
            BusyTimesCars: Sum(Column.Busy, weighted),
            Finishes: Sum(Column.Finishes, chances),
            FinishesTimesCars: Sum(Column.Finishes, weighted),
            SpillAdmits: Sum(Column.Spills, chances, usable),
            SpillAdmitsTimesCars: Sum(Column.Spills, weighted, usable),
            SpillWaitMin: T.Of(usable * spillWaitMin),
            Queues: Site.DriveOnShare > 0 ? Sum(Column.Queues, chances, usable) : T.Of(0),
            QueuesTimesCars: Site.DriveOnShare > 0 ? Sum(Column.Queues, weighted, usable) : T.Of(0));
    }

    /// <summary>Records the energy and the mobile units' work in the step just taken.</summary>
    public void Record(int step, bool keepOccupancy)
    {
        ReadOnlySpan<double> chances = _stepper.Mean;
        double fixedKw = _chain.Sum(Column.FixedKw, chances), mobileKw = _chain.Sum(Column.MobileKw, chances);

        // States that are never reached keep a tiny chance.
        mobileKw = mobileKw < 1e-80 ? 0 : mobileKw;
        queue.Finishes[step] = (fixedKw + mobileKw) / 60 / Site.EnergyKwh;
        if (Site.Mobile > 0)
        {
            queue.MobileFinishes[step] = mobileKw / 60 / Site.EnergyKwh;
            queue.Working[step] = _chain.Sum(Column.Working, chances);
            queue.CallOuts[step] = _chain.Sum(Column.StandDowns, chances) * queue.StepMin;
            queue.RechargeKw[step] = _chain.Sum(Column.RechargeKw, chances);
        }

        if (keepOccupancy)
        {
            KeepOccupancy(step, chances);
        }
    }

    /// <summary>
    /// The waits come from single edges of the chain, which balance only roughly. Once the day is solved, this scales them to
    /// the time that cars spent waiting in it.
    /// </summary>
    public void ScaleWaits()
    {
        double scale = (_waiting.Sum() + SiteTotals.NoCars) / (_implied.Sum() + SiteTotals.NoCars);
        TensorPrimitives.Multiply(queue.WaitMin, scale, queue.WaitMin);
        TensorPrimitives.Multiply(queue.SpillWaitMin, scale, queue.SpillWaitMin);
        for (int step = 0; step < _waiting.Length; step++)
        {
            (Waits[step, 0], Waits[step, 1]) = (Waits[step, 0].Stretched(scale), Waits[step, 1].Stretched(scale));
        }
    }

    /// <summary>A unit that is here for part of the hour has its bay for all of it.</summary>
    private TwoClassChain ChainWith(int bays, int units)
    {
        if (!_chains.TryGetValue((bays, units), out TwoClassChain? chain))
        {
            QueueChain plain = units == Site.Mobile
                ? queue.Chain
                : new QueueChain(Site with { Mobile = units, WaitingBays = Site.WaitingBays + bays - units }, _busyErlangs);
            _chains[(bays, units)] = chain = new TwoClassChain(plain, _layout, _busyErlangs);
        }

        return chain;
    }

    private void KeepOccupancy(int step, ReadOnlySpan<double> chances)
    {
        int states = queue.Chain.States.Length;
        Span<double> occupancy = queue.Occupancy.AsSpan(step * states, states);
        occupancy.Clear();
        WaitMoments light = default, heavy = default;
        for (int at = _layout.HeavyStride; at < chances.Length; at++)
        {
            if (chances[at] > 1e-12)
            {
                Day.Deposit(occupancy, Math.Min(states - 1, _chain.At(Column.Cars, at)), chances[at]);
                double joins = chances[at]
                    * (_chain.At(Column.Admits, at) + (queue.CaptiveShare[step] * _chain.At(Column.Spills, at)));
                double departures = 1 + (_chain.At(Column.Waiting, at) * _layout.PiecesPerCar);
                WaitMoments Joining(Column queues, Column waitMin, int next) =>
                    WaitMoments.Of(_chain.At(queues, next), _chain.At(waitMin, next), departures);
                light = light.Plus(Joining(Column.LightQueues, Column.LightWaitMin, at + 1), joins);
                heavy = heavy.Plus(Joining(Column.HeavyQueues, Column.HeavyWaitMin, at + _layout.HeavyStride), joins);
            }
        }

        (light, heavy) = (light.Without(queue.ImpatientShare(step)), heavy.Without(queue.ImpatientShare(step)));
        double ahead = queue.Sizes.Ahead[step], share = Site.Classes!.HeavyShare;
        Waits[step, 0] = default(WaitMoments).Plus(light.Stretched(ahead), 1 - share);
        Waits[step, 1] = default(WaitMoments).Plus(heavy.Stretched(ahead), share - Site.UnservedShare);
    }
}
