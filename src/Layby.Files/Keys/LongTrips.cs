namespace Layby.Files.Keys;

/// <summary>The long trips among those counted.</summary>
/// <param name="MeanKm">Their mean length.</param>
/// <param name="Share">Their share of the traffic, away from its short peaks.</param>
internal sealed record LongTrips(double MeanKm, double Share);
