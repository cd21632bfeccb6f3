namespace Layby.Fluid.Equilibrium;

/// <summary>How to work out what no plan changes.</summary>
/// <param name="Threads">The most threads to use; null for every core.</param>
/// <param name="CountsOnly">Set where trips are only to be counted. It leaves out drivers' choices, which plans need.</param>
internal sealed record PreparationOptions(int? Threads = 1, bool CountsOnly = false)
{
    /// <summary>The day types with these OD pairs that there must still be memory for, this one included.</summary>
    public int Days { get; init; } = 1;
}
