using System.Numerics.Tensors;
using Layby.Numerics;

namespace Layby.Fluid.Queues;

/// <summary>
/// Follows a site's mobile units through the day: how many are ready, how many work, and how often they are called out.
/// See docs/model.md, "Mobile units" and "Mobile batteries and call-outs".
/// </summary>
internal sealed class MobileAvailability(SiteEquipment site, double busyErlangs)
{
    private readonly ChainsByReadyUnits _tables = new(site, busyErlangs);
    private readonly BatteryStock? _batteries = BatteryStock.Of(site);
    private readonly bool _isLarge = MobileActivity.IsLarge(MobileChainRates.Of(site));

    // The charges that a unit can gain in the step under way.
    private double _mostRecharged;

    public StockState Stock { get; private set; }

    /// <summary>Starts from a known stock, or else from full batteries.</summary>
    public void Start(StockState? stock) => Stock = stock ?? new StockState(_batteries?.MostCharges ?? 0, 0, 0, 1);

    /// <summary>Units that are here and not flat over the coming step.</summary>
    public double Ready(int step, int steps)
    {
        double here = UnitsHere(step, steps);
        if (_batteries is not { MostCharges: > 0 })
        {
            return _batteries is null ? here : 0;
        }

        (double chargedShare, _mostRecharged) = _batteries.Forecast(Stock, here, (double)Day.Minutes / steps);
        return here * chargedShare;
    }

    /// <summary>The chain with a number of units ready, as a blend of two.</summary>
    public (QueueChain Low, QueueChain High, double Share) Chains(int step, int steps, double ready) =>
        _tables.Chains((int)Math.Ceiling(UnitsHere(step, steps) - 1e-9), ready);

    /// <summary>Records the step that the queue has just taken, given the mean chance of each number of cars in it.</summary>
    public void Record(SiteQueue queue, int step, ReadOnlySpan<double> chances)
    {
        MobileActivity.Level mean = _tables.MeanActivity(queue.Ready[step], HourErlangs(queue, step), chances);
        double working = queue.Working[step] = Math.Clamp(mean.Working, 0, queue.Ready[step]);
        queue.MobileFinishes[step] = working * site.MobileSpeed / site.ChargeMin;
        double callOuts = (queue.Arrivals[step] * mean.Calls) + (mean.DelayedStarts * queue.StepMin / site.ChargeMin);
        if (_isLarge && !site.MobileVaries)
        {
            // The tables are of a steady load, and miss the many units that a rising one calls out.
            callOuts = Math.Max(callOuts, working - queue.Working[Day.Wrap(step - 1, queue.Working.Length)]);
        }

        (queue.CallOuts[step], queue.RechargeKw[step]) = (Math.Max(0, callOuts), 0);
        if (_batteries is { MostCharges: > 0 })
        {
            RecordStock(_batteries, queue, step, chances);
        }
    }

    private void RecordStock(BatteryStock batteries, SiteQueue queue, int step, ReadOnlySpan<double> chances)
    {
        double givenPerMin = queue.MobileFinishes[step], ready = queue.Ready[step];
        double fixedKw = Math.Max(0, queue.Finishes[step] - givenPerMin) * 60 * site.EnergyKwh;
        (double charges, queue.RechargeKw[step]) =
            batteries.AfterStep(Stock.Charges, givenPerMin, _mostRecharged, fixedKw, queue.StepMin);

        // A unit that runs flat while cars wait must be called out again.
        double followOnSessions = Math.Max(0, (givenPerMin * queue.StepMin) - queue.CallOuts[step]);
        queue.CallOuts[step] += followOnSessions * batteries.LastChargeChance(charges);

        double workingShare = ready > 1e-9 ? queue.Working[step] / ready : Stock.WorkingShare;
        double suppliedShare = batteries.SuppliedShare(charges, ready, chances, _tables.WorkingByCars);
        Stock = new StockState(charges, workingShare, fixedKw, suppliedShare);
    }

    /// <summary>The number of units at work lags behind the load, so it goes by the load of the whole hour.</summary>
    private double HourErlangs(SiteQueue queue, int step)
    {
        int perHour = queue.Arrivals.Length / Day.Hours, first = step - (step % perHour);
        double cars = TensorPrimitives.Dot(queue.Arrivals.AsSpan(first, perHour), queue.Sizes.Arriving.AsSpan(first, perHour));
        return cars / 60 * site.ChargeMin;
    }

    private double UnitsHere(int step, int steps) => site.Supply?.HourlyMobile?[step * Day.Hours / steps] ?? site.Mobile;
}
