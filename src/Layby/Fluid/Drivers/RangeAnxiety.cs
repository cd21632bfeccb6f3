using System.Runtime.CompilerServices;

namespace Layby.Fluid.Drivers;

/// <summary>Range anxiety: ((c − s) / c)² below the comfort level c, and 0 above it. See docs/model.md, "Anxiety".</summary>
internal readonly struct RangeAnxiety(double comfortSoc)
{
    public double At(double soc) => soc >= comfortSoc || comfortSoc == 0 ? 0 : Shortfall(soc) * Shortfall(soc);

    /// <summary>The mean while the charge falls steadily from one level to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Between(double fromSoc, double toSoc)
    {
        if (toSoc >= comfortSoc || comfortSoc == 0)
        {
            return 0;
        }

        double start = Shortfall(fromSoc), end = Shortfall(toSoc);
        double anxiousShare = fromSoc <= comfortSoc ? 1 : (comfortSoc - toSoc) / (fromSoc - toSoc);
        return anxiousShare * ((start * start) + (start * end) + (end * end)) / 3;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Shortfall(double soc) => soc >= comfortSoc ? 0 : soc <= 0 ? 1 : (comfortSoc - soc) / comfortSoc;
}
