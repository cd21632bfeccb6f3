namespace Layby;

/// <summary>Settings of the numerical methods.</summary>
public sealed record Method
{
    /// <summary>The time step, which must divide an hour.</summary>
    public double StepMin { get; init; } = 5;

    /// <summary>Whether a large network is evaluated on a sample of its drivers' charges, and in longer time steps.</summary>
    public bool Shortcuts { get; init; } = true;

    /// <summary>The peak-hour utilisation to which the proportional baseline sizes each site.</summary>
    public double BaselineUtilisation { get; init; } = 0.8;

    /// <summary>How many iterations SPSA runs.</summary>
    public int SpsaIterations { get; init; } = 1000;

    /// <summary>SPSA stops once cost changes by less than this share in an iteration; 0 never stops it early.</summary>
    public double SpsaStopChange { get; init; }
}
