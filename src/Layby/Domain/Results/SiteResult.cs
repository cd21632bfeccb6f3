namespace Layby;

/// <summary>A day at one site. Waits are those of admitted drivers, by hour of arrival.</summary>
public sealed record SiteResult
{
    internal SiteResult() { }

    /// <summary>The site's id.</summary>
    public string Id { get; internal init; } = "";

    /// <summary>Charges given.</summary>
    public double Sessions { get; internal init; }

    /// <summary>Arrivals that found it full.</summary>
    public double TurnedAway { get; internal init; }

    /// <summary>The highest chance of finding it full, over the day.</summary>
    public double PeakTurnedAwayShare { get; internal init; }

    /// <summary>The mean wait.</summary>
    public double MeanWaitMin { get; internal init; }

    /// <summary>The wait that 95 % of admitted drivers keep within.</summary>
    public double P95WaitMin { get; internal init; }

    /// <summary>The share who wait more than 15 minutes.</summary>
    public double Over15MinShare { get; internal init; }

    /// <summary>The share who wait longer than <see cref="WaitLimit.Minutes"/>; null with no such limit.</summary>
    public double? OverLimitShare { get; internal init; }

    /// <summary>What vehicles receive.</summary>
    public double EnergyKwh { get; internal init; }

    /// <summary>The part of that from mobile units.</summary>
    public double MobileKwh { get; internal init; }

    /// <summary>The highest expected draw on the grid over a quarter of an hour.</summary>
    public double PeakKw { get; internal init; }

    /// <summary>Hours worked by mobile units.</summary>
    public double MobileHours { get; internal init; }

    /// <summary>Times that a mobile unit goes from standing by to working.</summary>
    public double CallOuts { get; internal init; }

    /// <summary>What drivers pay; null where the scenario has no prices.</summary>
    public double? Revenue { get; internal init; }

    /// <summary>Arrivals in each of the 24 hours, those turned away included.</summary>
    public IReadOnlyList<double> HourlyArrivals { get; internal init; } = [];

    /// <summary>The mean wait in each of the 24 hours.</summary>
    public IReadOnlyList<double> HourlyWaitMin { get; internal init; } = [];

    /// <summary>The 95th percentile of waits in each hour.</summary>
    public IReadOnlyList<double> HourlyP95WaitMin { get; internal init; } = [];

    /// <summary>The share who wait more than 15 minutes, in each hour.</summary>
    public IReadOnlyList<double> HourlyOver15MinShare { get; internal init; } = [];

    /// <summary><see cref="OverLimitShare"/> in each hour.</summary>
    public IReadOnlyList<double>? HourlyOverLimitShare { get; internal init; }

    /// <summary>
    /// From the events engine, given two days or more: intervals by the JSON name of each figure, such as <c>mean_wait_min</c>.
    /// </summary>
    public IReadOnlyDictionary<string, Interval>? Intervals { get; internal init; }

    /// <summary>Energy drawn from the grid in each hour, by fixed chargers and to recharge mobile units.</summary>
    public IReadOnlyList<double> HourlyGridKwh { get; internal init; } = [];

    /// <summary>Mobile units charging a car in each hour, on average; null where none is ever there.</summary>
    public IReadOnlyList<double>? HourlyMobileWorking { get; internal init; }

    /// <summary>From the events engine: the worst hour's share over an hourly standard, without the bias of chance.</summary>
    internal (int Hour, double Share, Interval? Interval)? WorstHour { get; init; }

    internal IReadOnlyList<double> HourlySessions { get; init; } = [];

    /// <summary>The share who wait over some minutes, in one hour or over the day: what pooling day types needs.</summary>
    internal Func<int?, double, double> ShareOver { get; init; } = (_, _) => 0;
}
