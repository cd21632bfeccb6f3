using Layby.Domain.Plans;
using Layby.Fluid.Equilibrium;

namespace Layby.Evaluation.Fleet;

/// <summary>
/// Where each unit of one fleet stands on each day type. A bought unit's home is where it stands on the commonest day,
/// or else on the day that needs most units; for other days the nearest spare ones drive over. Rented ones are delivered.
/// </summary>
internal sealed class FleetStationing
{
    private readonly Allocation _plan;
    private readonly PreparedYear _year;
    private readonly List<int> _homes = [];

    /// <param name="plan">The plan.</param>
    /// <param name="owned">How many units are bought.</param>
    /// <param name="year">The day types.</param>
    public FleetStationing(Allocation plan, int owned, PreparedYear year)
    {
        (_plan, _year) = (plan, year);
        int commonest = Enumerable.Range(0, year.Days.Length).MaxBy(day => year.Days[day].Weight);
        int[] days = [commonest, .. Enumerable.Range(0, year.Days.Length).OrderByDescending(day => FleetNeed.On(plan, day))];
        FleetNeed need = new(plan, year);
        foreach (int region in need.Units.Select(unit => unit.Region).Distinct())
        {
            Settle(days, _homes.Count + need.OwnedIn(region, owned), site => year.RegionOf(site) == region);
        }

        // A schedule may own more units than this stage needs, and they save driving.
        Settle(days, owned, _ => true);
    }

    /// <summary>The units on duty, numbered from 0 with the bought ones first, and how far each is from home.</summary>
    public List<(int Unit, int Site, double Km)> On(int day)
    {
        List<int> unmet = Unmet(day, out List<int> spare);
        List<(int Unit, int Site, double Km)> duty =
            [.. _homes.Index().Where(u => !spare.Contains(u.Index)).Select(u => (u.Index, u.Item, 0.0))];
        double Km(int unit, int site) => _year.RegionOf(_homes[unit]) == _year.RegionOf(site)
            ? _year.Days[0].Model.RoundTripKm(_homes[unit], site)
            : double.PositiveInfinity;

        List<(int Unit, int Site)> moves = [];
        while (unmet.Count > 0 && spare.Count > 0)
        {
            (int unit, int site) = spare.SelectMany(_ => unmet.Distinct(), (u, s) => (Unit: u, Site: s))
                .MinBy(move => Km(move.Unit, move.Site));
            if (double.IsInfinity(Km(unit, site)))
            {
                break;
            }

            moves.Add((unit, site));
            _ = (spare.Remove(unit), unmet.Remove(site));
        }

        // Nearest first can leave two units driving past each other; swapping their ends corrects that.
        for (bool swapped = true; swapped;)
        {
            swapped = false;
            for (int i = 0; i < moves.Count; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    ((int a, int x), (int b, int y)) = (moves[i], moves[j]);
                    if (Km(a, y) + Km(b, x) < Km(a, x) + Km(b, y) - 1e-6)
                    {
                        (moves[i], moves[j], swapped) = ((a, y), (b, x), true);
                    }
                }
            }
        }

        duty.AddRange(moves.Select(move => (move.Unit, move.Site, Km(move.Unit, move.Site))));
        duty.AddRange(unmet.Select((site, i) => (_homes.Count + i, site, 0.0)));
        return [.. duty.OrderBy(unit => unit.Unit)];
    }

    /// <summary>Gives units homes where the days in turn lack them, until so many have one.</summary>
    private void Settle(int[] days, int homes, Func<int, bool> allowed)
    {
        foreach (int day in days.TakeWhile(_ => _homes.Count < homes))
        {
            _homes.AddRange(Unmet(day, out _).Where(allowed).Take(homes - _homes.Count));
        }
    }

    /// <summary>A site for each unit that a day needs and that has no home there; and the units not needed at home.</summary>
    private List<int> Unmet(int day, out List<int> spare)
    {
        int[] needed = [.. Enumerable.Range(0, _plan.Sites).Select(site => _plan[site].MobileOn(day))];
        spare = [.. Enumerable.Range(0, _homes.Count).Where(unit => needed[_homes[unit]]-- <= 0)];
        return [.. needed.SelectMany((units, site) => Enumerable.Repeat(site, Math.Max(0, units)))];
    }
}
