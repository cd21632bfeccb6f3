using System.Text.Json.Serialization;

namespace Layby;

/// <summary>The trips of all vehicles, and when they start.</summary>
public sealed record Demand
{
    /// <summary>Trips between pairs of places. Those that start and end at one place never use the road.</summary>
    public required IReadOnlyList<OdPair> Od { get; init; }

    /// <summary>The period that <see cref="Od"/> counts.</summary>
    public DemandPeriod Per { get; init; }

    /// <summary>Weights of departures in equal periods from midnight: 24 for hours, 96 for quarter hours.</summary>
    /// <remarks>It may be empty where every row of <see cref="Od"/> has its hour.</remarks>
    public IReadOnlyList<double> Profile { get; init; } = [];

    /// <summary>The share of trips made by EVs, from 0 to 1.</summary>
    public required double EvShare { get; init; }

    /// <summary>Multiplies every trip.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>The coefficient of variation of the traffic between days of one type. Drivers do not know today's.</summary>
    public double DayCv { get; init; }
}

/// <summary>Trips by all vehicles from one place to another.</summary>
/// <param name="Origin">Where they join the road.</param>
/// <param name="Destination">Where they leave it.</param>
/// <param name="Trips">How many, in the demand's period.</param>
public sealed record OdPair(string Origin, string Destination, double Trips)
{
    /// <summary>The hour, from 0 to 23, in which these trips start; left out, they follow the profile.</summary>
    public int? Hour { get; init; }

    /// <summary>The most that a place's mean distance beyond the road counts for, where these are short trips.</summary>
    [JsonInclude]
    internal double? MaxBeyondKm { get; init; }
}

/// <summary>The period that an OD table counts.</summary>
public enum DemandPeriod
{
    /// <summary>The whole day.</summary>
    Day,

    /// <summary>The busiest hour of the profile.</summary>
    PeakHour,
}
