namespace Layby;

/// <summary>Why a site has the chargers that it has: what one more and one fewer would do, with all else as planned.</summary>
public sealed record SiteMargins
{
    internal SiteMargins() { }

    /// <summary>The site's id.</summary>
    public string Site { get; internal init; } = "";

    /// <summary>With one more fixed charger.</summary>
    public Margin OneMore { get; internal init; } = new();

    /// <summary>With one fewer; null where the site has none, or only those that exist.</summary>
    public Margin? OneFewer { get; internal init; }

    /// <summary>The limits that bind here: those that rule out a step which would have cost less.</summary>
    public IReadOnlyList<string> Binding { get; internal init; } = [];

    /// <summary>Whether the changes come from rough evaluations, as they do where full ones would take too long.</summary>
    public bool Rough { get; internal init; }
}

/// <summary>What a step would change for the whole plan, once drivers have adjusted to it.</summary>
public sealed record Margin
{
    internal Margin() { }

    /// <summary>The change in total cost.</summary>
    public double CostPerDay { get; internal init; }

    /// <summary>The change in the mean wait.</summary>
    public double MeanWaitMin { get; internal init; }

    /// <summary>The change in failed trips a day.</summary>
    public double FailedTrips { get; internal init; }

    /// <summary>The limits that it would break and the plan does not, by their keys.</summary>
    public IReadOnlyList<string> Breaks { get; internal init; } = [];
}
