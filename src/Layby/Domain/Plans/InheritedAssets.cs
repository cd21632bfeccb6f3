namespace Layby.Domain.Plans;

/// <summary>The investment in a plan that was built in stages, which one year's prices cannot tell.</summary>
/// <param name="OwnedUnits">Mobile units bought so far.</param>
/// <param name="CapitalPerDay">The annuities of all that has been bought, each at the price of its own year.</param>
/// <param name="Investment">What this stage spends.</param>
internal sealed record InheritedAssets(int OwnedUnits, double CapitalPerDay, double Investment);
