using Layby.Domain.Plans;

namespace Layby.Search;

/// <summary>The changes to a plan that a search tries around one site.</summary>
internal sealed class SearchMoves(SearchRun run)
{
    private static readonly int[] MoreOrFewer = [1, -1];
    private static readonly (int First, int Second)[] PairChanges = [(1, -1), (-1, 1), (-1, -1), (1, 1)];

    // Supporting equipment changes alone, or with the charger that it would serve.
    private static readonly (int Fixed, int Steps)[] SupportChanges = [(0, 1), (0, -1), (1, 1), (-1, -1), (1, 2), (-1, -2)];

    private readonly DesignSpace _space = run.Designs;
    private readonly int[][] _near = SiteNeighbours.Of(run.Year);

    /// <summary>The sites that some driver or rule could need, and something could change.</summary>
    public int[] Sites { get; } =
    [
        .. Enumerable.Range(0, run.Scenario.Sites.Count)
            .Where(site => run.Scenario.Limits.Spacing is not null || run.PartsOf(site).Any())
            .Where(run.Designs.HasChoices),
    ];

    public EquipmentSwaps EquipmentSwaps { get; } = new(run);

    public IEnumerable<int> Near(int site) => _near[site].Where(other => Array.BinarySearch(Sites, other) >= 0);

    public IEnumerable<int> OpenNear(Allocation plan, int site, int count) =>
        Near(site).Where(other => plan.Units(other) > 0).Take(count);

    /// <summary>The moves that size a site, or those that reshape the plan around it.</summary>
    public IEnumerable<Allocation> Around(Allocation plan, int site, bool reshape) =>
        reshape ? Reshapes(plan, site).Concat(Shifts(plan, site)).Concat(EquipmentSwaps.Around(plan, site)) : Resizes(plan, site);

    /// <summary>One step more or less of any type of equipment at a site, or of two types together.</summary>
    public IEnumerable<Allocation> Resizes(Allocation plan, int site)
    {
        bool mobileMayPay = _space.MobileMayPay(site, plan[site]);
        IEnumerable<Allocation> units =
            from wanted in UnitChanges(plan[site], site, mobileMayPay)
            where _space.Allows(site, wanted)
            select _space.WithSupport(plan.With(site, plan[site].WithUnitsOf(wanted)), site);
        IEnumerable<Allocation> byDay =
            from day in Enumerable.Range(0, mobileMayPay && run.Year.Days.Length > 1 ? run.Year.Days.Length : 0)
            from change in MoreOrFewer
            let next = WithMobileOn(plan, site, day, change)
            where next is not null
            select next;
        IEnumerable<Allocation> support =
            from type in _space.UsefulSupport(site, plan[site].Fixed + 1)
            from change in SupportChanges
            let resized = _space.WithUnits(plan, site, plan[site].Plus(EquipmentTypes.Fixed, change.Fixed))
            select _space.WithSupport(resized, site, type, change.Steps);
        return units.Concat(byDay).Concat(support).Where(next => !next.Equals(plan)).Distinct();
    }

    /// <summary>A mobile unit more or fewer on one day type; null if the site cannot have that.</summary>
    public Allocation? WithMobileOn(Allocation plan, int site, int day, int more)
    {
        int[] mobile = [.. Enumerable.Range(0, run.Year.Days.Length).Select(plan[site].MobileOn)];
        mobile[day] += more;
        return _space.Allows(site, plan[site].WithMobile([mobile[day]])) ? plan.With(site, plan[site].WithMobile(mobile)) : null;
    }

    /// <summary>One unit moved to a neighbour.</summary>
    public IEnumerable<Allocation> Shifts(Allocation plan, int site) =>
        OpenNear(plan, site, NewUnits(plan, site) == 0 ? 0 : 3).Select(other => Moved(plan, site, other, 1));

    /// <summary>Opening, closing, moving, merging and splitting, with the units kept as many as they were.</summary>
    public IEnumerable<Allocation> Reshapes(Allocation plan, int site)
    {
        int[] open = [.. OpenNear(plan, site, 2)];
        return NewUnits(plan, site) == 0 ? Openings(plan, site, open) : Closings(plan, site, open);
    }

    /// <summary>Closes an open site, or opens a closed one with one charger.</summary>
    public Allocation Toggled(Allocation plan, int site) =>
        _space.WithUnits(plan, site, SiteDesign.Empty.With(EquipmentTypes.Fixed, plan.Units(site) > 0 ? 0 : 1));

    /// <summary>Adds units of each type in turn while they fit, or takes them away in the reverse order.</summary>
    public Allocation Grown(Allocation plan, int site, int more)
    {
        EquipmentType[] types = more >= 0 ? EquipmentTypes.Serving : [.. Enumerable.Reverse(EquipmentTypes.Serving)];
        (SiteDesign wanted, int units) = (plan[site], plan.Units(site) + more);
        foreach (EquipmentType type in types)
        {
            double quantity = wanted[type] + units - wanted.Units;
            quantity = type == types[^1] ? quantity
                : more >= 0 ? Math.Min(quantity, _space.MostUnits(type, site, wanted.Fixed))
                : Math.Max(quantity, 0);
            wanted = wanted.With(type, quantity);
        }

        return _space.WithSupport(_space.WithUnits(plan, site, wanted), site);
    }

    private IEnumerable<SiteDesign> UnitChanges(SiteDesign design, int site, bool mobileMayPay)
    {
        EquipmentType[] types = Array.FindAll(EquipmentTypes.Serving, type => mobileMayPay || !type.IsMovable);
        IEnumerable<SiteDesign> singles = types.SelectMany(_ => MoreOrFewer, (type, more) => design.Plus(type, more));
        IEnumerable<SiteDesign> pairs =
            from first in types
            from second in types
            where first.Index < second.Index
            from change in PairChanges
            select design.Plus(first, change.First).Plus(second, change.Second);

        // A spacing rule may allow no size between closed and its least.
        int least = run.Limits.Spacing.LeastFixed(site);
        SiteDesign[] jumps =
            least > 1 && design.Fixed <= least ? [design.With(EquipmentTypes.Fixed, least), SiteDesign.Empty] : [];
        return singles.Concat(pairs).Concat(jumps);
    }

    /// <summary>A site takes half the new units of one neighbour; or all, or a third, of those of two.</summary>
    private IEnumerable<Allocation> Openings(Allocation plan, int site, int[] open)
    {
        Allocation Taking(IEnumerable<int> from, Func<int, int> units) =>
            from.Aggregate(plan, (next, other) => Moved(next, other, site, units(NewUnits(plan, other))));
        return open.Select(other => Taking([other], all => (all + 1) / 2))
            .Concat(open.Length < 2 ? [] : [Taking(open, all => all), Taking(open, all => (all + 1) / 3)]);
    }

    /// <summary>A site gives its new units to one neighbour, or shares them between two.</summary>
    private List<Allocation> Closings(Allocation plan, int site, int[] open)
    {
        int units = NewUnits(plan, site);
        int[] closed = [.. Near(site).Take(5).Where(other => plan.Units(other) == 0).Take(3)];
        Allocation Shared(int[] to) => Moved(Moved(plan, site, to[0], units - (units / 2)), site, to[1], units / 2);
        List<Allocation> moves = [.. open.Concat(closed).Select(other => Moved(plan, site, other, units))];
        moves.AddRange(open.Length == 2 ? [Shared(open)] : []);

        // One charger left behind still saves the drivers who can reach nothing else.
        moves.AddRange(units >= 3 ? open.Select(other => Moved(plan, site, other, units - 1)) : []);
        moves.AddRange(units >= 2 && closed.Length >= 2 ? [Shared(closed)] : []);
        moves.AddRange(open.Length == 0 ? [Grown(plan, site, -units)] : []);
        return moves;
    }

    private Allocation Moved(Allocation plan, int from, int to, int units) => Grown(Grown(plan, from, -units), to, units);

    private int NewUnits(Allocation plan, int site) => plan.Units(site) - run.Scenario.Sites[site].Existing;
}
