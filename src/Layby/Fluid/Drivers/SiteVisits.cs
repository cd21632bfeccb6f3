using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Layby.Fluid.Queues;

namespace Layby.Fluid.Drivers;

/// <summary>Sums over the cars that came to one site, as a loading adds them up.</summary>
internal class SiteVisits(int sites, int steps)
{
    private ChargeSums _charges, _light, _heavy;
    private SiteSupply? _supply;

    /// <summary>Cars that come in each step.</summary>
    public double[] Arrivals { get; } = new double[steps];

    /// <summary>Those with nothing else in reach; counted only where they spill, or others drive on.</summary>
    public double[] Captive { get; } = new double[steps];

    /// <summary>Where they vary, the cars' sizes in each step: summed while loading, and then averaged.</summary>
    public double[] Sizes { get; } = new double[steps];

    public double Sessions => _charges.Cars;

    /// <summary>Sessions, by the site at which the car last charged.</summary>
    public SiteInflows SessionsByLastSite { get; } = new(sites);

    /// <summary>Arrivals, by the site that has just turned the car away, or whose queue it would not join.</summary>
    public SiteInflows Overflow { get; } = new(sites);

    /// <summary>Arrivals that were turned away, or drove on.</summary>
    public double Lost { get; set; }

    /// <summary>Those whose trip failed here.</summary>
    public double Failed { get; set; }

    /// <summary>
    /// What going on added to the rest of the others' trips, queues aside, in logit units. It is summed only under a toll.
    /// </summary>
    public double LostDisutility { get; set; }

    /// <summary>The minutes waited, each weighted by its driver's anxiety.</summary>
    public double WaitAnxietyMin { get; set; }

    public double EnergyKwh => _charges.Kwh;

    /// <summary>The time that sessions would take on new fixed chargers at full power.</summary>
    public double ChargedMin => _charges.Minutes.New;

    /// <summary>Of the cars admitted.</summary>
    public ref ChargeSums Charges => ref _charges;

    /// <summary>Of those in each class; summed only where the site has a <see cref="Split"/>.</summary>
    public ref ChargeSums Light => ref _light;

    public ref ChargeSums Heavy => ref _heavy;

    /// <summary>The heavy cars that take more than a mobile unit holds.</summary>
    public double TooLarge { get; set; }

    public ChargeSplit? Split => _supply?.Split;

    public double Revenue { get; set; }

    public void Clear(SiteSupply? supply)
    {
        Array.Clear(Arrivals);
        Array.Clear(Captive);
        Array.Clear(Sizes);
        SessionsByLastSite.Clear();
        Overflow.Clear();
        (_charges, _light, _heavy, _supply) = (default, default, default, supply);
        (TooLarge, Revenue, Lost, Failed, WaitAnxietyMin, LostDisutility) = (0, 0, 0, 0, 0, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSessions(in StopChoice choice, double sessions)
    {
        SessionsByLastSite.Add(choice.ChargedAt, sessions);
        _charges.Add(in choice, sessions);
        if (Split is { } split)
        {
            (choice.EnergyKwh > split.HeavyKwh ? ref _heavy : ref _light).Add(in choice, sessions);
            TooLarge += choice.EnergyKwh > _supply!.BatteryKwh ? sessions : 0;
        }
    }

    public void Add(SiteVisits other)
    {
        TensorPrimitives.Add(Arrivals, other.Arrivals, Arrivals);
        TensorPrimitives.Add(Captive, other.Captive, Captive);
        TensorPrimitives.Add(Sizes, other.Sizes, Sizes);
        SessionsByLastSite.Add(other.SessionsByLastSite);
        Overflow.Add(other.Overflow);
        _charges.Add(in other._charges);
        _light.Add(in other._light);
        _heavy.Add(in other._heavy);
        (TooLarge, Revenue, Lost) = (TooLarge + other.TooLarge, Revenue + other.Revenue, Lost + other.Lost);
        (Failed, WaitAnxietyMin) = (Failed + other.Failed, WaitAnxietyMin + other.WaitAnxietyMin);
        LostDisutility += other.LostDisutility;
    }
}
