namespace Layby;

/// <summary>A plan simulated vehicle by vehicle, as a check on the fluid model's figures.</summary>
public sealed record Verification
{
    internal Verification() { }

    /// <summary>Whether the plan meets every limit in both engines, and they agree on its cost.</summary>
    public bool Confirmed { get; internal init; }

    /// <summary>Where the simulation does not confirm the plan, as clauses with both figures, the worst first.</summary>
    public IReadOnlyList<string> Objections { get; internal init; } = [];

    /// <summary>Where the engines differ by more than chance and the fluid model's usual error explain.</summary>
    public IReadOnlyList<Disagreement> Disagreements { get; internal init; } = [];

    /// <summary>The simulation's result for the same plan.</summary>
    public Result Replay { get; internal init; } = new();
}

/// <summary>A figure on which the two engines differ.</summary>
public sealed record Disagreement
{
    internal Disagreement() { }

    /// <summary>The figure's name in the JSON, such as <c>mean_wait_min</c>.</summary>
    public string Figure { get; internal init; } = "";

    /// <summary>The site; null for a figure of the whole plan.</summary>
    public string? Site { get; internal init; }

    /// <summary>The day type; null where the scenario has none.</summary>
    public string? DayType { get; internal init; }

    /// <summary>What the fluid model gives.</summary>
    public double Fluid { get; internal init; }

    /// <summary>What the simulation gives.</summary>
    public double Events { get; internal init; }

    /// <summary>The same, as a sentence.</summary>
    public string Message { get; internal init; } = "";
}
