using Layby.Domain.Plans;

namespace Layby.Search;

/// <summary>The changes to a plan that a search tries around one site.</summary>
internal sealed class SearchMoves(SearchRun run)
{
    private readonly int[][] _near = SiteNeighbours.Of(run.Year);

    /// <summary>The sites that some driver or rule could need, and something could change.</summary>
    public int[] Sites { get; } =
    [
        .. Enumerable.Range(0, run.Scenario.Sites.Count)
            .Where(site => run.Scenario.Limits.Spacing is not null || run.Year.Parts.Any(part => part.Part.Sites.Contains(site)))
            .Where(site => !run.IsLocked(site))
            .Where(site => run.Scenario.Sites[site].MaxFixed > run.Scenario.Sites[site].Existing
                || run.Limits.MostMobile(run.Scenario.Sites[site].MaxFixed) > 0
                || run.MostGridSteps(site, run.Scenario.Sites[site].MaxFixed) > 0),
    ];

    public EquipmentSwaps EquipmentSwaps { get; } = new(run);

    public IEnumerable<int> Near(int site) => _near[site].Where(other => Array.BinarySearch(Sites, other) >= 0);

    public IEnumerable<int> OpenNear(Allocation plan, int site, int count) =>
        Near(site).Where(other => plan.Units(other) > 0).Take(count);

    /// <summary>The moves that size a site, or those that reshape the plan around it.</summary>
    public IEnumerable<Allocation> Around(Allocation plan, int site, bool reshape) =>
        reshape ? Reshapes(plan, site).Concat(Shifts(plan, site)).Concat(EquipmentSwaps.Around(plan, site)) : Resizes(plan, site);

    /// <summary>One unit more or fewer, or one kind of unit for the other.</summary>
    public IEnumerable<Allocation> Resizes(Allocation plan, int site)
    {
        (int chargers, int mobile) = plan[site];

        // A mobile unit costs more than a fixed one, so it is tried only where it is cheaper or no fixed one fits.
        bool mobileMayPay = mobile > 0 || run.MobileMayPay(site, chargers);
        (int, int)[] options = mobileMayPay
            ? [(chargers + 1, mobile), (chargers - 1, mobile), (chargers, mobile + 1), (chargers, mobile - 1),
               (chargers + 1, mobile - 1), (chargers - 1, mobile + 1), (chargers - 1, mobile - 1), (chargers + 1, mobile + 1)]
            : [(chargers + 1, mobile), (chargers - 1, mobile)];

        // A spacing rule may allow no size between closed and its least.
        int least = run.Limits.Spacing.LeastFixed(site);
        options = least > 1 && chargers <= least ? [.. options, (least, mobile), (0, 0)] : options;
        IEnumerable<Allocation> byDay = mobileMayPay && run.Year.Days.Length > 1
            ? Enumerable.Range(0, run.Year.Days.Length).SelectMany(
                day => new[] { Restationed(plan, site, day, 1), Restationed(plan, site, day, -1) })
                .OfType<Allocation>()
            : [];
        return options.Where(units => run.Allows(site, units)).Select(units => run.Connected(plan.With(site, units), site, 0))
            .Concat(byDay).Concat(Reconnections(plan, site)).Where(next => !next.Equals(plan)).Distinct();
    }

    /// <summary>A mobile unit more or fewer on one day type; null if the site cannot have that.</summary>
    public Allocation? Restationed(Allocation plan, int site, int day, int by)
    {
        int[] mobile =
            [.. Enumerable.Range(0, run.Year.Days.Length).Select(other => plan.Mobile(site, other) + (other == day ? by : 0))];
        return run.Allows(site, (plan[site].Fixed, mobile[day])) ? plan.WithMobile(site, mobile) : null;
    }

    /// <summary>One unit handed to a neighbour.</summary>
    public IEnumerable<Allocation> Shifts(Allocation plan, int site) => Spare(plan, site) == 0
        ? []
        : OpenNear(plan, site, 3).Select(other => Grown(Grown(plan, site, -1), other, 1));

    /// <summary>Closing, moving, merging and splitting, with the units kept as many as they were.</summary>
    public IEnumerable<Allocation> Reshapes(Allocation plan, int site)
    {
        int spare = Spare(plan, site);
        int[] open =
            [.. OpenNear(plan, site, 3)], closed = [.. Near(site).Take(5).Where(other => plan.Units(other) == 0).Take(3)];
        if (spare == 0)
        {
            // Open it with a share of what its neighbours have.
            IEnumerable<Allocation> fromOne = open.Take(2)
                .Select(other => Handed(plan, other, site, (Spare(plan, other) + 1) / 2));
            IEnumerable<Allocation> merged = open.Length < 2
                ? []
                : [Handed(Handed(plan, open[0], site, Spare(plan, open[0])), open[1], site, Spare(plan, open[1])),
                   Handed(Handed(plan, open[0], site, (Spare(plan, open[0]) + 1) / 3), open[1], site,
                       (Spare(plan, open[1]) + 1) / 3)];
            return fromOne.Concat(merged);
        }

        List<Allocation> moves = [.. open.Take(2).Concat(closed).Select(other => Handed(plan, site, other, spare))];
        if (open.Length >= 2)
        {
            moves.Add(Handed(Handed(plan, site, open[0], spare - (spare / 2)), site, open[1], spare / 2));
        }

        if (spare >= 3)
        {
            // One charger left behind still saves the drivers who can reach nothing else.
            moves.AddRange(open.Take(2).Select(other => Handed(plan, site, other, spare - 1)));
        }

        if (spare >= 2 && closed.Length >= 2)
        {
            moves.Add(Handed(Handed(plan, site, closed[0], spare - (spare / 2)), site, closed[1], spare / 2));
        }

        return open.Length == 0 ? moves.Append(Grown(plan, site, -spare)) : moves;
    }

    /// <summary>Adds fixed chargers while they fit and then mobile units, or takes them away in the reverse order.</summary>
    public Allocation Grown(Allocation plan, int site, int by)
    {
        (int chargers, int mobile) = plan[site];
        int moreFixed = by >= 0 ? Math.Min(by, run.Scenario.Sites[site].MaxFixed - chargers) : Math.Min(0, by + mobile);
        return run.Connected(plan.With(site, run.Clamp(site, chargers + moreFixed, mobile + by - moreFixed)), site, 0);
    }

    /// <summary>A larger or smaller connection, alone or with the charger that it would feed.</summary>
    private IEnumerable<Allocation> Reconnections(Allocation plan, int site)
    {
        (int chargers, int mobile) = plan[site];
        (int Fixed, int Steps)[] changes = run.MostGridSteps(site, chargers + 1) == 0
            ? []
            : [(0, 1), (0, -1), (1, 1), (-1, -1), (1, 2), (-1, -2)];
        return changes.Select(change =>
            run.Connected(plan.With(site, run.Clamp(site, chargers + change.Fixed, mobile)), site, change.Steps));
    }

    private Allocation Handed(Allocation plan, int from, int to, int units) => Grown(Grown(plan, from, -units), to, units);

    private int Spare(Allocation plan, int site) => plan.Units(site) - run.Scenario.Sites[site].Existing;
}
