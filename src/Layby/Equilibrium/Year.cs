using Layby.Costs;
using Layby.Numerics;
using Layby.Scenarios;

namespace Layby.Equilibrium;

/// <summary>One day type, as a scenario of its own.</summary>
/// <param name="Type">The day type; null where the scenario has none.</param>
/// <param name="Weight">Its share of the year.</param>
/// <param name="Evaluator">Solves it.</param>
internal sealed record YearDay(DayType? Type, double Weight, Evaluator Evaluator)
{
    public Model Model => Evaluator.Model;

    /// <summary>The share of its days that begin a spell, and so need mobile units brought over and taken back.</summary>
    public double SpellsPerDay => Type is { PerYear: > 0 } type ? (type.Spells ?? type.PerYear) / type.PerYear : 1;
}

/// <summary>A checked scenario's day types. They share equipment and nothing else, so each is solved alone.</summary>
internal sealed class Year
{
    private const int Months = 12;

    public Year(Scenario scenario, LaneWidth width)
    {
        Scenario = scenario;
        double days = scenario.Days.Sum(type => type.PerYear);
        Days = scenario.Days.Count == 0
            ? [new YearDay(null, 1, new Evaluator(new Model(scenario), width))]
            : [
                .. scenario.Days.Select(type =>
                    new YearDay(type, type.PerYear / days, new Evaluator(ModelOf(type, type.PerYear / days), width))),
            ];
        Parts = [.. Days.SelectMany((day, index) => day.Model.Parts.Select(part => (index, part)))];
    }

    public Scenario Scenario { get; }

    public YearDay[] Days { get; }

    /// <summary>Set where this year is one stage of several.</summary>
    public Holding? Holding { get; init; }

    /// <summary>The parts of every day.</summary>
    public (int Day, Part Part)[] Parts { get; }

    private Model ModelOf(DayType type, double weight)
    {
        try
        {
            return new Model(Scenario with
            {
                Days = [],
                Demand = DemandOn(type),
                Vehicles = [.. Scenario.Vehicles.Select(v => v with { KwhPer100Km = v.KwhPer100Km * type.ConsumptionScale })],
                Limits = Scenario.Limits with
                {
                    TurnedAway = type.Limits.TurnedAway ?? Scenario.Limits.TurnedAway,
                    Wait = type.Limits.Wait ?? Scenario.Limits.Wait,
                },
                Grid = Scenario.Grid with
                {
                    DemandChargePerKwMonth = weight > 0
                        ? Scenario.Grid.DemandChargePerKwMonth * MonthsBilled(type) / Months / weight
                        : 0,
                },
            });
        }
        catch (InputException failure)
        {
            throw new InputException(
                [.. failure.Faults.Select(f => new Fault(f.Key, $"On the day type '{type.Id}': {f.Cause}", f.Remedy))]);
        }
    }

    private Demand DemandOn(DayType type)
    {
        // A peak hour's count belongs with the profile that it was given beside.
        Demand demand = Scenario.Demand;
        IReadOnlyList<double> given = type.Od is null && demand.Profile.Count > 0
            ? demand.Profile
            : type.Profile ?? demand.Profile;
        double toDaily = demand.Per == DemandPeriod.Day || given.Count == 0 ? 1 : 1 / new DepartureProfile(given).PeakHourShare;
        IReadOnlyList<OdPair> od = type.Od ?? demand.Od;
        return demand with
        {
            Od = toDaily == 1 ? od : [.. od.Select(row => row.Hour is null ? row with { Trips = toDaily * row.Trips } : row)],
            Per = DemandPeriod.Day,
            Profile = type.Profile ?? demand.Profile,
            EvShare = type.EvShare ?? demand.EvShare,
            Scale = demand.Scale * type.Scale,
        };
    }

    /// <summary>
    /// A month's demand charge is set by its busiest day. So the day type with most EV trips is billed for a month for each
    /// of its spells, then the next busiest, until the months run out.
    /// </summary>
    private double MonthsBilled(DayType type)
    {
        double left = Months;
        DayType[] busiest =
            [
                .. Scenario.Days.Where(day => day.PerYear > 0).OrderByDescending(
                    day => DemandOn(day) is var d ? d.Scale * d.EvShare * d.Od.Sum(p => p.Trips) : 0),
            ];
        foreach (DayType day in busiest)
        {
            double months = day == busiest[^1]
                ? left
                : Math.Min(left, Math.Max(day.Spells ?? day.PerYear, day.PerYear * Months / 365));
            if (day == type)
            {
                return months;
            }

            left -= months;
        }

        return 0;
    }
}
