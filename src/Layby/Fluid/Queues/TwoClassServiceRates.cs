namespace Layby.Fluid.Queues;

/// <summary>
/// The counts of light and heavy cars do not say which are charging; their order of arrival does. As in an order-independent
/// queue, each order weighs the product, over its cars, of 1 / the rate at which those up to that car finish. Summing over the
/// orders gives the chance of each number of heavy cars in service, whatever the arrival rates.
/// See docs/model.md, "Light and heavy charges".
/// </summary>
internal sealed class TwoClassServiceRates
{
    private readonly SiteEquipment _site;
    private readonly ChargeClass _light, _heavy;
    private readonly UnitsInService _inService;
    private readonly MobileActivity.Level[] _levels;
    private readonly bool _fixedOnly;

    // The units that heavy cars can use.
    private readonly int _heavyUnits;
    private readonly double _heavyPerMin, _fixedGridFactor, _fullRate, _mobileTimeRatio;

    public TwoClassServiceRates(SiteEquipment site, bool heavyOnFixedOnly, double busyErlangs, int mostCars)
    {
        (_site, _light, _heavy) = (site, site.Classes!.Light, site.Classes.Heavy);
        _inService = new UnitsInService(site, busyErlangs);
        _levels = [.. Enumerable.Range(0, mostCars + 1).Select(_inService.With)];
        _fixedOnly = heavyOnFixedOnly;
        _heavyUnits = _fixedOnly ? site.Fixed : site.Units;
        _heavyPerMin = site.Classes.HeavyShare * busyErlangs / site.ChargeMin;
        _fixedGridFactor = site.Fixed > 0 ? site.Powered(site.Fixed) / site.Fixed : 1;
        _mobileTimeRatio = Math.Min(1, _light.MobileMin * site.MobileSpeed / site.ChargeMin);
        _fullRate = Math.Max(1e-9, (_fixedGridFactor * site.Fixed / site.ChargeMin) + (site.Mobile / _light.MobileMin));
    }

    /// <summary>The mean service in each state, by heavy cars and then by light ones.</summary>
    public TwoClassService[][] Tabulate()
    {
        int mostCars = _levels.Length - 1;
        var table = new TwoClassService[mostCars + 1][];

        // By light cars, for the row in hand: the chances of each number of heavy cars in service, and the log of their weight.
        double[][] chances = [.. _levels.Select(_ => new double[_heavyUnits + 1])];
        double[] logWeights = new double[mostCars + 1], next = new double[_heavyUnits + 1];
        chances[0][0] = 1;
        for (int heavy = 0; heavy <= mostCars; heavy++)
        {
            table[heavy] = new TwoClassService[mostCars + 1 - heavy];
            for (int light = heavy == 0 ? 1 : 0; light + heavy <= mostCars; light++)
            {
                double lastLight = light > 0 ? logWeights[light - 1] : double.NegativeInfinity;
                double lastHeavy = heavy > 0 ? logWeights[light] : double.NegativeInfinity;
                double scale = Math.Max(lastLight, lastHeavy);
                Array.Clear(next);
                for (int served = 0; light > 0 && served <= _heavyUnits; served++)
                {
                    next[served] = chances[light - 1][served];
                }

                AddHeavy(light, heavy, chances[light], next, Math.Exp(lastLight - scale), Math.Exp(lastHeavy - scale));
                logWeights[light] = scale + Math.Log(Normalise(light, heavy, next));
                (chances[light], next) = (next, chances[light]);
                table[heavy][light] = Mean(light, heavy, chances[light]);
            }
        }

        return table;
    }

    /// <summary>To the orders that end in a light car, adds those that end in a heavy one.</summary>
    private void AddHeavy(int light, int heavy, double[] before, double[] weights, double lightWeight, double heavyWeight)
    {
        for (int served = _heavyUnits; served >= 0; served--)
        {
            weights[served] *= lightWeight;
            if (heavy > 0 && before[served] > 0)
            {
                double starts = served == heavy - 1 && served < _heavyUnits ? Starts(light, served) : 0;
                weights[served] += heavyWeight * before[served] * (1 - starts);
                weights[Math.Min(_heavyUnits, served + 1)] += heavyWeight * before[served] * starts;
            }
        }
    }

    /// <summary>The chance that a heavy car finds a unit: a fixed charger may be free while mobile units work.</summary>
    private double Starts(int light, int heavy)
    {
        int cars = light + heavy;
        return cars < _heavyUnits ? 1
            : _fixedOnly && cars < _site.Units ? Math.Clamp(_site.Fixed - _levels[cars].Busy + _levels[cars].Working, 0, 1)
            : 0;
    }

    /// <summary>Divides each weight by its rate of finishing, scales them to chances, and returns their sum.</summary>
    private double Normalise(int light, int heavy, double[] weights)
    {
        double sum = 0;
        for (int served = 0; served <= _heavyUnits; served++)
        {
            sum += weights[served] = weights[served] > 0 ? weights[served] / Rate(light, heavy, served) : 0;
        }

        for (int served = 0; served <= _heavyUnits; served++)
        {
            weights[served] /= sum;
        }

        return sum;
    }

    private double Rate(int light, int heavy, int served)
    {
        int onHeavyUnits = Math.Min(light, _heavyUnits - served), others = light - onHeavyUnits;
        if (others > _site.Units - _heavyUnits || (heavy > served && !_fixedOnly))
        {
            // The cars in service change while a line forms, so its length says little of who they are now.
            return _fullRate;
        }

        double heavyRate = _fixedGridFactor * served / _heavy.Min;
        double rate = heavyRate + (_fixedGridFactor * onHeavyUnits / _light.Min);
        if (heavy > served && onHeavyUnits > 0)
        {
            // A line of heavy cars behind a light one formed within its charge. This root gives the decay of that line's length.
            double sum = _heavyPerMin + rate;
            rate = (sum + Math.Sqrt((sum * sum) - (4 * _heavyPerMin * heavyRate))) / 2;
        }

        return Math.Max(1e-9, rate + (others / _light.MobileMin));
    }

    /// <summary>A mix of cars that the grid slows lasts longer, and so counts for more.</summary>
    private TwoClassService Mean(int light, int heavy, double[] chances)
    {
        TwoClassService sum = default, mean = default;
        double weights = 0;
        for (int served = 0; served <= _heavyUnits; served++)
        {
            if (chances[served] > 1e-9)
            {
                TwoClassService service = _fixedOnly ? HeavyOnFixed(light, heavy, served) : InOrder(light, heavy, served);
                sum.Add(service, chances[served] / service.GridFactor);
                weights += chances[served] / service.GridFactor;
            }
        }

        mean.Add(sum, 1 / weights);
        return mean;
    }

    private TwoClassService InOrder(int light, int heavy, int served)
    {
        MobileActivity.Level level = _levels[light + heavy];
        double share = served > 0 ? (double)served / Math.Min(light + heavy, _heavyUnits) : 0;
        double onFixed = level.Busy - level.Working;
        TwoClassService service = WithHandovers(
            (light, heavy), ((1 - share) * onFixed, share * onFixed), ((1 - share) * level.Working, share * level.Working));
        service.LightQueues = service.HeavyQueues = level.Queueing;
        service.StandDowns *= 1 - level.Queueing;
        return service;
    }

    private TwoClassService HeavyOnFixed(int light, int heavy, int served)
    {
        // Heavy cars that wait count towards the trigger, but no unit goes to them.
        int free = _site.Fixed - served, calling = light + served + Math.Min(heavy - served, _site.Trigger);
        double working = _levels[calling].Working, needed = Math.Clamp(_levels[calling].Busy - _site.Fixed, 0, working);
        double onMobile = Math.Clamp(light - (heavy > served ? free : 0), 0, double.Lerp(needed, working, _mobileTimeRatio));
        TwoClassService service = WithHandovers((light, heavy), (Math.Min(free, light - onMobile), served), (onMobile, 0));
        (service.LightQueues, service.HeavyQueues) = (Math.Min(1, service.LightWaiting), Math.Min(1, service.Waiting));
        service.StandDowns *= 1 - service.LightQueues;
        return service;
    }

    private TwoClassService WithHandovers(
        (int Light, int Heavy) present, (double Light, double Heavy) onFixed, (double Light, double Heavy) onMobile)
    {
        TwoClassService taken = Serving(present, onFixed, onMobile);
        return _site.HandoverMin * taken.Waiting > 0 ? Slowed(taken, present, onFixed, onMobile) : taken;
    }

    private TwoClassService Slowed(
        TwoClassService taken, (int, int) present, (double Light, double Heavy) onFixed, (double Light, double Heavy) onMobile)
    {
        TwoClassService At(double share) =>
            Serving(present, (share * onFixed.Light, share * onFixed.Heavy), (share * onMobile.Light, share * onMobile.Heavy));
        double charging = Handover.ChargingShare(
            _site.HandoverMin * Math.Min(1, taken.Waiting),
            onFixed.Light + onFixed.Heavy + onMobile.Light + onMobile.Heavy,
            share => At(share) is var service ? service.LightFinishes + service.HeavyFinishes : 0);
        return At(charging) with { GridFactor = taken.GridFactor };
    }

    private TwoClassService Serving(
        (int Light, int Heavy) present, (double Light, double Heavy) onFixed, (double Light, double Heavy) onMobile)
    {
        double busy = onFixed.Light + onFixed.Heavy, speed = busy > 1e-9 ? _inService.AtFullPower(busy) / busy : 1;
        double wantedKw = speed * ((onFixed.Light * _light.Kw) + (onFixed.Heavy * _heavy.Kw));
        double lightSd = _light.Kw * _light.PowerCv, heavySd = _heavy.Kw * _heavy.PowerCv;
        double spreadKw = speed * Math.Sqrt((onFixed.Light * lightSd * lightSd) + (onFixed.Heavy * heavySd * heavySd));
        double gridFactor = _site.Power.CapKw is double gridKw && wantedKw > 0
            ? SiteEquipment.Capped(wantedKw, spreadKw, gridKw) / wantedKw
            : 1;
        (double lightFixed, double heavyFixed) = (speed * onFixed.Light / _light.Min, speed * onFixed.Heavy / _heavy.Min);
        (double lightMobile, double heavyMobile) = (onMobile.Light / _light.MobileMin, onMobile.Heavy / _heavy.MobileMin);
        double fixedRate = lightFixed + heavyFixed, mobileRate = lightMobile + heavyMobile;
        return new TwoClassService
        {
            LightFinishes = (gridFactor * lightFixed) + lightMobile,
            HeavyFinishes = (gridFactor * heavyFixed) + heavyMobile,
            LightWaiting = Math.Max(0, present.Light - onFixed.Light - onMobile.Light),
            HeavyWaiting = Math.Max(0, present.Heavy - onFixed.Heavy - onMobile.Heavy),
            FixedKw = gridFactor * wantedKw,
            MobileKw = (onMobile.Light * _light.MobileKw) + (onMobile.Heavy * _heavy.MobileKw),
            Working = onMobile.Light + onMobile.Heavy,
            MobileFinishes = mobileRate,
            StandDowns = mobileRate,
            GridFactor = fixedRate > 0 ? ((gridFactor * fixedRate) + mobileRate) / (fixedRate + mobileRate) : 1,
        };
    }
}
