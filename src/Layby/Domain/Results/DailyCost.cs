using Layby.Domain.Results;
using static Layby.Domain.Results.FigureAttribute;

namespace Layby;

/// <summary>Cost a day, in the scenario's currency.</summary>
public sealed record DailyCost
{
    // A search adds costs too often to call the properties by reflection.
    private static readonly (Func<DailyCost, double> Get, Action<DailyCost, double> Set)[] Terms =
    [
        .. from term in typeof(DailyCost).GetProperties()
           where term.CanWrite
           select (
               term.GetMethod!.CreateDelegate<Func<DailyCost, double>>(),
               term.SetMethod!.CreateDelegate<Action<DailyCost, double>>()),
    ];

    internal DailyCost() { }

    /// <summary>The investment, spread over its life.</summary>
    [Figure("Capital", MoneyPerDay, DayAverage.ByDays, Decimals = 0, IsCertain = true)]
    public double Capital { get; internal init; }

    /// <summary>Upkeep and call-outs.</summary>
    [Figure("Operation", MoneyPerDay, DayAverage.ByDays, Decimals = 0)]
    public double Operation { get; internal init; }

    /// <summary>Waiting, charging, detours, and the delay that spill causes.</summary>
    [Figure("Drivers' time", MoneyPerDay, DayAverage.ByDays, Decimals = 0)]
    public double Time { get; internal init; }

    /// <summary>Range anxiety.</summary>
    [Figure("Range anxiety", MoneyPerDay, DayAverage.ByDays, Decimals = 0)]
    public double Anxiety { get; internal init; }

    /// <summary>Failed trips and refusals.</summary>
    [Figure("Failed or turned away", MoneyPerDay, DayAverage.ByDays, Decimals = 0)]
    public double Failure { get; internal init; }

    /// <summary>The sum of the terms.</summary>
    [Figure("Total cost", MoneyPerDay, DayAverage.ByDays, Decimals = 0)]
    public double Total => Terms.Sum(term => term.Get(this));

    /// <summary>What an error is a share of: the total, unless tariffs below zero cancel part of it.</summary>
    internal double Size => Total - (2 * Math.Min(0, Operation));

    internal DailyCost Plus(DailyCost other, double weight = 1)
    {
        DailyCost sum = new();
        foreach ((Func<DailyCost, double> get, Action<DailyCost, double> set) in Terms)
        {
            set(sum, get(this) + (weight * get(other)));
        }

        return sum;
    }
}
