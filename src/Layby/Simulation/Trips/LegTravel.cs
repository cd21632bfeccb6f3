using System.Runtime.CompilerServices;
using Layby.Network;

namespace Layby.Simulation.Trips;

/// <summary>A car at some point of its trip.</summary>
internal record struct TripProgress(double Minute, double Soc, double AnxietyMin);

/// <summary>Moves one class of EV along legs at the fluid road's speeds, and adds up its anxiety.</summary>
internal sealed class LegTravel(TravelTimes times, double comfortSoc)
{
    private readonly double _perComfort = comfortSoc > 0 ? 1 / comfortSoc : 0;

    public double AnxietyAt(double soc) => Shortage(soc) * Shortage(soc);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Along(Leg leg, ref TripProgress car)
    {
        foreach (ref readonly Stretch stretch in leg.Stretches.AsSpan())
        {
            double minutes = stretch.Congested < 0 ? stretch.FreeMin : times.Exit(stretch.Congested, car.Minute) - car.Minute;
            double used = stretch.Soc, left = car.Soc - used;
            if (left < comfortSoc && used > 0)
            {
                // The shortage grows in step with the charge used, so its square integrates to a cube.
                double from = Shortage(car.Soc), to = Shortage(left);
                car.AnxietyMin += minutes * comfortSoc * ((to * to * to) - (from * from * from)) / (3 * used);
            }

            (car.Minute, car.Soc) = (car.Minute + minutes, left);
        }
    }

    /// <summary>Takes a car from where it turns off to the site. Any other option stays as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StopOption ToSite(in StopOption option)
    {
        if (option.Node?.TurnOff is not { } turnOff)
        {
            return option;
        }

        TripProgress car = option.There;
        Along(turnOff.Out, ref car);
        return new StopOption(turnOff.Out.To, car);
    }

    public void ToExit(Leg? leg, ref TripProgress car)
    {
        for (; leg is not null; leg = leg.To?.Onward)
        {
            Along(leg, ref car);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Shortage(double soc) => soc < comfortSoc ? (comfortSoc - soc) * _perComfort : 0;
}
