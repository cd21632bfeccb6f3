namespace Layby;

/// <summary>What drivers' time and trouble are worth, and what money costs.</summary>
public sealed record CostRates
{
    /// <summary>The value of an hour of a driver's time.</summary>
    public required double TimePerHour { get; init; }

    /// <summary>The value of an hour at full anxiety.</summary>
    public required double AnxietyPerHour { get; init; }

    /// <summary>The cost of a failed trip.</summary>
    public required double Failure { get; init; }

    /// <summary>The cost of a refusal that the driver recovers from; left out, a fifth of <see cref="Failure"/>.</summary>
    public double? TurnedAway { get; init; }

    /// <summary>The yearly discount rate: 0.08 for 8 %.</summary>
    public required double DiscountRate { get; init; }

    internal double PerRefusal => TurnedAway ?? Failure / 5;
}
