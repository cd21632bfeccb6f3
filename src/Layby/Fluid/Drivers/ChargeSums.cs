using System.Runtime.CompilerServices;
using Layby.Fluid.Queues;

namespace Layby.Fluid.Drivers;

/// <summary>Sums over the charges of some cars, from which their means and spreads follow.</summary>
internal struct ChargeSums
{
    public double Cars, Kwh, KwhSquared;

    /// <summary>The time that they would take on each kind of unit at full power.</summary>
    public MinutesByUnitType Minutes;

    /// <summary>The squares of their times on new fixed chargers, and their kWh² per minute of that.</summary>
    public double MinSquared, KwhSquaredPerMin;

    public readonly double MeanMin => Math.Max(0.01, Minutes.New / Cars);

    /// <summary>The mean square of the cars' times, over the square of their mean.</summary>
    public readonly double TimeSpread => Math.Max(1, MinSquared / Cars / (MeanMin * MeanMin));

    /// <summary>Of the power that they want, each car weighted by its time on the grid.</summary>
    public readonly double PowerCv =>
        Kwh > 1e-60 ? Math.Sqrt(Math.Max(0, (KwhSquaredPerMin / Kwh * Minutes.New / Kwh) - 1)) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in StopChoice choice, double cars)
    {
        double kwh = cars * choice.EnergyKwh, kwhSquared = kwh * choice.EnergyKwh;
        (Cars, Kwh, KwhSquared) = (Cars + cars, Kwh + kwh, KwhSquared + kwhSquared);
        Minutes = Minutes.Plus(choice.Minutes, cars);
        MinSquared += cars * choice.Minutes.New * choice.Minutes.New;
        KwhSquaredPerMin += kwhSquared / double.MaxNative(0.01, choice.Minutes.New);
    }

    public void Add(in ChargeSums other)
    {
        (Cars, Kwh, KwhSquared) = (Cars + other.Cars, Kwh + other.Kwh, KwhSquared + other.KwhSquared);
        Minutes = Minutes.Plus(other.Minutes, 1);
        (MinSquared, KwhSquaredPerMin) = (MinSquared + other.MinSquared, KwhSquaredPerMin + other.KwhSquaredPerMin);
    }

    public readonly ChargeClass AsClass() => new(MeanMin, Math.Max(0.01, Minutes.Mobile / Cars), Math.Max(1e-6, Kwh / Cars))
    {
        TimeSpread = TimeSpread,
        EnergySpread = Kwh > 1e-60 ? Math.Max(1, KwhSquared / Kwh * Cars / Kwh) : 1,
        PowerCv = PowerCv,
    };
}
