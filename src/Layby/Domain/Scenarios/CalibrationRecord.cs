namespace Layby.Domain.Scenarios;

/// <summary>What a scenario was calibrated on, and how well. It changes no result, and reports repeat it.</summary>
/// <param name="Sites">The sites observed.</param>
/// <param name="Dates">The dates observed.</param>
internal sealed record CalibrationRecord(int Sites, int Dates)
{
    /// <summary>On sites left out of the fit; null if it could not be tested.</summary>
    public double? Error { get; init; }

    /// <summary>The same for the best simple rule.</summary>
    public double? SimpleRuleError { get; init; }
}
