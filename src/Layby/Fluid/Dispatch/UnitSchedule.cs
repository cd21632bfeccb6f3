using Layby.Numerics;

namespace Layby.Fluid.Dispatch;

/// <summary>A spell that a unit spends at one site. Minutes count from midnight, and run past 1,440 into the next day.</summary>
internal readonly record struct UnitStay(int Site, double FromMin, double ToMin);

/// <summary>The day of one mobile unit in a cluster.</summary>
/// <param name="Home">The site that the plan stations it at.</param>
/// <param name="Stays">Where it is, in order; the gaps are travel. The last is at home, and ends when the first next
/// begins.</param>
/// <param name="Km">How far it drives.</param>
internal sealed record UnitSchedule(int Home, UnitStay[] Stays, double Km)
{
    public static UnitSchedule AtHome(int site) => new(site, [new UnitStay(site, 0, Day.Minutes)], 0);

    /// <summary>Adds, for each site and hour, the share of that hour which the unit spends there.</summary>
    public void AddTo(IReadOnlyDictionary<int, double[]> hourly, double times)
    {
        foreach (UnitStay stay in Stays)
        {
            for (int hour = (int)(stay.FromMin / 60); hour * 60 < stay.ToMin; hour++)
            {
                double minutes = Math.Min(stay.ToMin, (hour + 1) * 60) - Math.Max(stay.FromMin, hour * 60);
                hourly[stay.Site][hour % Day.Hours] += times * minutes / 60;
            }
        }
    }
}
