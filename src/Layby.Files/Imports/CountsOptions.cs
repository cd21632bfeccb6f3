namespace Layby.Files.Imports;

/// <summary>How to read a counter's log.</summary>
internal sealed record CountsOptions
{
    /// <summary>Left out, the year with the most counts.</summary>
    public int? Year { get; init; }

    /// <summary>The rank of the hour that picks the design day.</summary>
    public int DesignHour { get; init; } = 30;

    /// <summary>Whether rows for one time are lanes or directions to add up.</summary>
    public bool Sum { get; init; }

    /// <summary>Whether each time ends its period.</summary>
    public bool TimesEnd { get; init; }

    /// <summary>The minutes that each count is a rate for, such as 60 for vehicles an hour; null for plain counts.</summary>
    public double? RateMin { get; init; }
}
