using Layby.Fluid.Equilibrium;
using Layby.Numerics;

namespace Layby.Evaluation.Costs;

/// <summary>
/// A month is billed on each site's highest draw. So, site by site, the day type with the highest peak is billed for a month
/// for each of its spells, then the next highest, until the months run out.
/// </summary>
internal sealed class DemandCharge(PreparedYear year)
{
    private const double Months = 12;

    private readonly double _perKwMonth = year.Scenario.Grid.DemandChargePerKwMonth;

    // Ties go by id, so that the order of rows changes nothing.
    private readonly int[] _billable =
    [
        .. Enumerable.Range(0, year.Days.Length).Where(day => year.Days[day].Weight > 0)
            .OrderBy(day => year.Days[day].Type?.Id, StringComparer.Ordinal),
    ];

    public bool Applies => _perKwMonth > 0;

    /// <summary>What a kW of one site's peak costs on one day of each type, given its peak on each.</summary>
    public double[] PerKw(double[] peakKw)
    {
        double[] perKw = new double[peakKw.Length];
        double left = Months;
        foreach ((int rank, int day) in _billable.OrderByDescending(day => peakKw[day]).Index())
        {
            WeightedDay type = year.Days[day];
            double most = type.DaysPerYear * Math.Max(type.SpellsPerDay, Months / Day.PerYear);
            double months = rank == _billable.Length - 1 ? left : Math.Min(left, most);
            (perKw[day], left) = (_perKwMonth * months / type.DaysPerYear, left - months);
        }

        return perKw;
    }

    /// <summary>One site's charge on the year's mean day.</summary>
    public double MeanPerDay(double[] peakKw) =>
        PerKw(peakKw).Select((perKw, day) => year.Days[day].Weight * perKw * peakKw[day]).Sum();
}
