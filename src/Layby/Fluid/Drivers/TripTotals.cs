namespace Layby.Fluid.Drivers;

/// <summary>What becomes of the trips that need a charge.</summary>
internal record struct TripTotals
{
    public double Completed;
    public double Failed;

    /// <summary>Refusals after which the driver had somewhere to go, or got a bay by waiting.</summary>
    public double Recovered;

    public double AnxietyMin;

    /// <summary>Driving more than the quickest route takes, and the stops made beyond the road.</summary>
    public double ExtraMin;

    public double SessionsBeyond;

    public readonly TripTotals Plus(in TripTotals other) => new()
    {
        Completed = Completed + other.Completed,
        Failed = Failed + other.Failed,
        Recovered = Recovered + other.Recovered,
        AnxietyMin = AnxietyMin + other.AnxietyMin,
        ExtraMin = ExtraMin + other.ExtraMin,
        SessionsBeyond = SessionsBeyond + other.SessionsBeyond,
    };
}
