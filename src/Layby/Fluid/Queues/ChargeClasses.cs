namespace Layby.Fluid.Queues;

/// <summary>Where a site's charges divide into light and heavy.</summary>
/// <param name="HeavyKwh">Larger charges than this are heavy.</param>
internal sealed record ChargeSplit(double HeavyKwh);

/// <summary>The charges of one class at a site.</summary>
/// <param name="Min">Their mean time on a new fixed charger at full power.</param>
/// <param name="MobileMin">Their mean time on a mobile unit.</param>
/// <param name="Kwh">Their mean energy.</param>
internal readonly record struct ChargeClass(double Min, double MobileMin, double Kwh)
{
    /// <summary>The mean square of the cars' mean times, over the square of <see cref="Min"/>.</summary>
    public double TimeSpread { get; init; }

    /// <summary>The same for their energies.</summary>
    public double EnergySpread { get; init; }

    /// <summary>The coefficient of variation of the power that those on chargers want.</summary>
    public double PowerCv { get; init; }

    public double Kw => 60 * Kwh / Min;

    public double MobileKw => 60 * Kwh / MobileMin;
}

/// <summary>A site's charges as two classes, where they differ too much to be taken as one.</summary>
/// <param name="Light">Those up to <see cref="ChargeSplit.HeavyKwh"/>.</param>
/// <param name="Heavy">The rest.</param>
/// <param name="HeavyShare">The share of cars that are heavy.</param>
/// <param name="Cv">The coefficient of variation of each car's time about its own mean.</param>
internal sealed record ChargeClasses(ChargeClass Light, ChargeClass Heavy, double HeavyShare, double Cv)
{
    /// <summary>The share of heavy charges that a full mobile unit holds.</summary>
    public double HeavyFitShare { get; init; } = 1;

    public double Mean(Func<ChargeClass, double> figure) => double.Lerp(figure(Light), figure(Heavy), HeavyShare);

    /// <summary>The change in the load of either class that taking up others would make, as a share of the whole.</summary>
    public double Distance(ChargeClasses other) =>
        Math.Abs((HeavyShare * Heavy.Kwh) - (other.HeavyShare * other.Heavy.Kwh)) / Mean(charge => charge.Kwh);
}
