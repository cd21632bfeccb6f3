namespace Layby;

/// <summary>How closely drivers' choices and the queues agree.</summary>
public sealed record Convergence
{
    internal Convergence() { }

    /// <summary>Σ|arrivals implied − arrivals assumed| / Σ arrivals, over sites and time steps.</summary>
    public double Gap { get; internal init; }

    /// <summary>How many times drivers were sent through the day.</summary>
    public int Iterations { get; internal init; }

    /// <summary>Whether the gap is at most 1e-4. If not, treat the figures as rough.</summary>
    public bool Converged { get; internal init; }

    /// <summary>True where the network is so large that the fluid model took its shortcuts; otherwise null.</summary>
    public bool? Shortcuts { get; internal init; }
}
