using Layby.Domain.Results;

namespace Layby;

/// <summary>EV trips a day: each is completed, failed or unservable.</summary>
public sealed record TripCounts
{
    internal TripCounts() { }

    /// <summary>All of them.</summary>
    [Figure("EV trips", "a day", DayAverage.ByDays, IsCertain = true)]
    public double Ev { get; internal init; }

    /// <summary>Those that reach their destination.</summary>
    [Figure("Completed trips", "a day", DayAverage.ByDays)]
    public double Completed { get; internal init; }

    /// <summary>Those that another plan could serve, but this one does not.</summary>
    [Figure("Failed trips", "a day", DayAverage.ByDays)]
    public double Failed { get; internal init; }

    /// <summary>Those that could not be made with every candidate site open.</summary>
    [Figure("Unservable trips", "a day", DayAverage.ByDays)]
    public double Unservable { get; internal init; }

    /// <summary>The servable trips that must stop to charge.</summary>
    [Figure("Trips that need a charge", "a day", DayAverage.ByDays)]
    public double NeedCharge { get; internal init; }

    /// <summary>The sessions that they have beyond the road; null where no trip drives there.</summary>
    [Figure("Sessions beyond the road", "a day", DayAverage.ByDays)]
    public double? SessionsBeyond { get; internal init; }

    internal double FailedShare => NeedCharge > 0 ? Failed / NeedCharge : 0;
}

/// <summary>EV trips between two places that no plan can serve, and the gap that stops them.</summary>
public sealed record UnservableTrips
{
    internal UnservableTrips() { }

    /// <summary>Where they join the road.</summary>
    public string Origin { get; internal init; } = "";

    /// <summary>Where they would leave it.</summary>
    public string Destination { get; internal init; } = "";

    /// <summary>Their class.</summary>
    public string Vehicle { get; internal init; } = "";

    /// <summary>How many a day.</summary>
    public double Trips { get; internal init; }

    /// <summary>The origin or site at which the gap starts.</summary>
    public string GapFrom { get; internal init; } = "";

    /// <summary>The site or destination that they cannot reach.</summary>
    public string GapTo { get; internal init; } = "";

    /// <summary>The length of the gap.</summary>
    public double GapKm { get; internal init; }

    /// <summary>
    /// Whether no road at all leads from the origin to the destination. The gap is then between the two, with no length.
    /// </summary>
    public bool Unconnected { get; internal init; }

    /// <summary>The day type, in a list that covers several.</summary>
    internal string? DayType { get; init; }

    /// <summary>Each gap once, on the day type on which it stops most trips. The year's mean would hide a rare day.</summary>
    internal static UnservableTrips[] Worst(IEnumerable<(string? DayType, IEnumerable<UnservableTrips> Rows)> days) =>
    [
        .. days.SelectMany(day => day.Rows.Select(row => row with { DayType = day.DayType }))
            .OrderByDescending(row => row.Trips).DistinctBy(row => row with { Trips = 0, DayType = null }),
    ];
}
