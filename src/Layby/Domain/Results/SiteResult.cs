using Layby.Domain.Results;
using static Layby.Domain.Results.FigureAttribute;

namespace Layby;

/// <summary>A day at one site. Waits are those of admitted drivers, by hour of arrival.</summary>
public sealed record SiteResult
{
    internal SiteResult() { }

    /// <summary>The site's id.</summary>
    public string Id { get; internal init; } = "";

    /// <summary>Charges given.</summary>
    [Figure("Sessions", "a day", DayAverage.ByDays)]
    public double Sessions { get; internal init; }

    /// <summary>Arrivals that found it full.</summary>
    [Figure("Turned away", "a day", DayAverage.ByDays)]
    public double TurnedAway { get; internal init; }

    /// <summary>Arrivals that found a bay, but drove on rather than wait; null where no driver would.</summary>
    [Figure("Drove on", "a day", DayAverage.ByDays)]
    public double? DroveOn { get; internal init; }

    /// <summary>The highest chance of finding it full, over the day.</summary>
    [Figure("Full at peak", Share, DayAverage.Highest)]
    public double PeakTurnedAwayShare { get; internal init; }

    /// <summary>The mean wait.</summary>
    [Figure("Mean wait", "min", DayAverage.BySessions, Decimals = 2)]
    public double MeanWaitMin { get; internal init; }

    /// <summary>The wait that 95 % of admitted drivers keep within.</summary>
    [Figure("95th percentile wait", "min", DayAverage.Percentile)]
    public double P95WaitMin { get; internal init; }

    /// <summary>The share who wait more than 15 minutes.</summary>
    [Figure("Waiting over 15 min", Share, DayAverage.BySessions)]
    public double Over15MinShare { get; internal init; }

    /// <summary>The share who wait longer than <see cref="WaitLimit.Minutes"/>; null with no such limit.</summary>
    [Figure("Waiting over the limit", Share, DayAverage.BySessions)]
    public double? OverLimitShare { get; internal init; }

    /// <summary>What vehicles receive.</summary>
    [Figure("Energy", "kWh a day", DayAverage.ByDays, Decimals = 0)]
    public double EnergyKwh { get; internal init; }

    /// <summary>The part of that from mobile units.</summary>
    [Figure("Energy from mobile units", "kWh a day", DayAverage.ByDays, Decimals = 0)]
    public double MobileKwh { get; internal init; }

    /// <summary>The highest expected draw on the grid over a quarter of an hour.</summary>
    [Figure("Peak draw", "kW", DayAverage.Highest, Decimals = 0)]
    public double PeakKw { get; internal init; }

    /// <summary>Hours worked by mobile units.</summary>
    [Figure("Mobile work", "hours a day", DayAverage.ByDays)]
    public double MobileHours { get; internal init; }

    /// <summary>Times that a mobile unit goes from standing by to working.</summary>
    [Figure("Call-outs", "a day", DayAverage.ByDays)]
    public double CallOuts { get; internal init; }

    /// <summary>What drivers pay; null where the scenario has no prices.</summary>
    [Figure("Revenue", MoneyPerDay, DayAverage.ByDays, Decimals = 0)]
    public double? Revenue { get; internal init; }

    /// <summary>Arrivals in each of the 24 hours, those turned away included.</summary>
    [Figure("Arrivals", "cars", DayAverage.ByDays, Decimals = 2)]
    public IReadOnlyList<double> HourlyArrivals { get; internal init; } = [];

    /// <summary>The mean wait in each of the 24 hours.</summary>
    [Figure("Mean wait", "min", DayAverage.BySessions, Decimals = 2)]
    public IReadOnlyList<double> HourlyWaitMin { get; internal init; } = [];

    /// <summary>The 95th percentile of waits in each hour.</summary>
    [Figure("95th percentile wait", "min", DayAverage.Percentile)]
    public IReadOnlyList<double> HourlyP95WaitMin { get; internal init; } = [];

    /// <summary>The share who wait more than 15 minutes, in each hour.</summary>
    [Figure("Waiting over 15 min", Share, DayAverage.BySessions)]
    public IReadOnlyList<double> HourlyOver15MinShare { get; internal init; } = [];

    /// <summary><see cref="OverLimitShare"/> in each hour.</summary>
    [Figure("Waiting over the limit", Share, DayAverage.BySessions)]
    public IReadOnlyList<double>? HourlyOverLimitShare { get; internal init; }

    /// <summary>
    /// From the simulation, given two days or more: intervals by the JSON name of each figure, such as <c>mean_wait_min</c>.
    /// </summary>
    public IReadOnlyDictionary<string, Interval>? Intervals { get; internal init; }

    /// <summary>Energy drawn from the grid in each hour, by fixed chargers and to recharge mobile units.</summary>
    [Figure("Drawn from the grid", "kWh", DayAverage.ByDays)]
    public IReadOnlyList<double> HourlyGridKwh { get; internal init; } = [];

    /// <summary>Mobile units charging a car in each hour, on average; null where none is ever there.</summary>
    [Figure("Mobile units at work", "mean", DayAverage.ByDays, Decimals = 2)]
    public IReadOnlyList<double>? HourlyMobileWorking { get; internal init; }

    /// <summary>From the simulation: the worst hour's share over an hourly standard, without the bias of chance.</summary>
    internal (int Hour, double Share, Interval? Interval)? WorstHour { get; init; }

    [Figure("Sessions", "cars", DayAverage.ByDays, Decimals = 2)]
    internal IReadOnlyList<double> HourlySessions { get; init; } = [];

    /// <summary>The share who wait over some minutes, in one hour or over the day: what pooling day types needs.</summary>
    internal Func<int?, double, double> ShareOver { get; init; } = (_, _) => 0;
}
