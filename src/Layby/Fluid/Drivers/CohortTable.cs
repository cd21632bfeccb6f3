using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Layby.Domain.Scenarios;
using Layby.Network;
using Layby.Validation;

namespace Layby.Fluid.Drivers;

/// <summary>
/// Gathers the cohorts of a <see cref="ChoiceTree"/>, merging cars from different origins that face the same choices.
/// </summary>
internal sealed class CohortTable
{
    public const string Work = "Listing drivers' choices of site";

    // A pending cohort, and the cohort made of it, with room to grow.
    private const double BytesPerCohort = 330;

    // Cars that are turned away off the route join the cohorts of those with about their charge, and hardly move their means.
    private const double RefusedWeight = 1e-9;

    private readonly Scenario _scenario;
    private readonly VehicleClass _vehicle;
    private readonly Waypoints _waypoints;
    private readonly VehicleReach _reach;

    // Whether a car that charges at each waypoint can finish, with every site open.
    private readonly bool[] _leadsOn;

    // The merged cohorts that lead to no other.
    private readonly Dictionary<Key, PendingCohort?> _last = [];
    private readonly List<PendingCohort>[] _pending;
    private readonly Stack<int> _ahead = new();

    public CohortTable(Scenario scenario, VehicleClass vehicle, Waypoints waypoints, VehicleReach reach, double bandSoc)
    {
        (_scenario, _vehicle, _waypoints, _reach) = (scenario, vehicle, waypoints, reach);
        BandSoc = bandSoc;
        _pending = [.. waypoints.All.Select(_ => new List<PendingCohort>())];
        _leadsOn = new bool[waypoints.All.Count];
        foreach ((int index, Waypoint waypoint) in waypoints.All.Index())
        {
            double finalSoc = reach.FinalAfterCharging(index);
            _leadsOn[index] = reach.Reaches(-1, finalSoc) || AnyStop(waypoint.FromSite.Next, finalSoc, hasCharged: true);
        }
    }

    /// <summary>The widest range of charge that one cohort holds.</summary>
    public double BandSoc { get; }

    /// <summary>Refuses sites so close together that the cars that charge at each would have too many choices.</summary>
    public void RequireMemory(int tablesAtOnce)
    {
        double cohorts = 0;
        for (int from = 0; from < _leadsOn.Length; from++)
        {
            double finalSoc = _reach.FinalAfterCharging(from);
            int at = _leadsOn[from] ? _waypoints.All[from].FromSite.Next : -1;
            for (; at >= 0 && _reach.Passes(at, finalSoc); at = _reach.Next[at])
            {
                cohorts++;
            }
        }

        MemoryLimit.Require(BytesPerCohort * cohorts * tablesAtOnce, Work, MemoryLimit.FewerChoices);
    }

    /// <summary>Whether a car has any site ahead at which it may stop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool AnyStop(int first, double finalSoc, bool hasCharged)
    {
        for (int waypoint = first; waypoint >= 0 && _reach.Passes(waypoint, finalSoc); waypoint = _reach.Next[waypoint])
        {
            if (MayStop(waypoint, finalSoc, hasCharged))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Adds cars that have yet to charge, by their final charge. Returns null if no plan could serve them.</summary>
    public PendingCohort? Enter(int first, SocSlice final, double trips) => Merge(first, final, trips, hasCharged: false);

    /// <summary>Adds the cars that have charged or been turned away off the route, and numbers the cohorts.</summary>
    public (WaypointCohorts[] Waypoints, Cohort[] Cohorts) Finish(TravelTimes times)
    {
        var charged = new PendingDrive[_pending.Length];
        for (int waypoint = _pending.Length - 1; waypoint >= 0; waypoint--)
        {
            charged[waypoint] = _pending[waypoint].Exists(pending => pending.MayStop) ? AddCharged(waypoint) : default;
            foreach (PendingCohort pending in _waypoints.All[waypoint].Turning is null ? [] : _pending[waypoint])
            {
                pending.Refused = pending.MayStop ? AddRefused(pending) : null;
            }
        }

        (Cohort[] cohorts, int count) = (new Cohort[_pending.Sum(list => list.Count)], 0);
        var waypoints = new WaypointCohorts[_pending.Length];
        for (int waypoint = 0; waypoint < _pending.Length; waypoint++)
        {
            (Waypoint at, int first) = (_waypoints.All[waypoint], count);
            foreach (PendingCohort pending in _pending[waypoint])
            {
                pending.Index = count;
                cohorts[count++] = Finished(pending, at.Site);
            }

            double sideTripMin = at.Turning?.Trip.ExtraMin(at.Turning.Route, times) ?? 0;
            waypoints[waypoint] = new WaypointCohorts(at.Site, first, count, charged[waypoint].Onward, sideTripMin);
        }

        return (waypoints, cohorts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cohort Finished(PendingCohort pending, int site)
    {
        double soc = pending.Soc / pending.Weight, target = _reach.Target(pending.Waypoint);
        double energyKwh = (target - soc) * _vehicle.BatteryKwh;
        double anxiety = pending.Anxiety / pending.Weight;
        OnwardDrive onward = new PendingDrive(pending.Next, pending.Exits, pending.LegAnxietyMin / pending.Weight).Onward;
        return new Cohort(onward, pending.ChargedAt, pending.MayStop, anxiety, energyKwh, Minutes(soc, target, site))
        {
            ToSiteAnxietyMin = pending.ToSiteAnxietyMin / pending.Weight,
            Refused = pending.Refused?.Onward ?? onward,
        };
    }

    /// <summary>Puts cars in the cohorts that have their band of charge and their choices at every waypoint ahead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PendingCohort? Merge(int first, SocSlice final, double weight, bool hasCharged)
    {
        bool exits = hasCharged && _reach.Reaches(-1, final.Mean);
        StackWaypointsAhead(first, final.Mean, hasCharged, exits);
        int band = (int)Math.Floor(final.Mean / BandSoc);
        PendingCohort? next = null;
        while (_ahead.TryPop(out int waypoint))
        {
            Key key = new(waypoint, band, MayStop(waypoint, final.Mean, hasCharged), hasCharged, exits, next);
            Accumulate(next = Merged(key), final, weight);
        }

        return next;
    }

    /// <summary>Few cohorts lead to any one, so a list of them is quicker to search than a table of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PendingCohort Merged(in Key key)
    {
        if (key.Next is not { } next)
        {
            return CollectionsMarshal.GetValueRefOrAddDefault(_last, key, out _) ??= NewCohort(key, -1);
        }

        PendingCohort? pending = next.FirstPredecessor;
        while (pending is not null && (pending.Waypoint != key.Waypoint || pending.MayStop != key.MayStop))
        {
            pending = pending.NextSibling;
        }

        if (pending is null)
        {
            pending = NewCohort(key, -1);
            (pending.NextSibling, next.FirstPredecessor) = (next.FirstPredecessor, pending);
        }

        return pending;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PendingDrive AddCharged(int from)
    {
        (int first, int[] leg) = _waypoints.All[from].FromSite;
        SocSlice final = new(1, _reach.FinalAfterCharging(from), 0);
        bool exits = _reach.Reaches(-1, final.Mean);
        StackWaypointsAhead(first, final.Mean, hasCharged: true, exits);
        PendingCohort? next = null;
        while (_ahead.TryPop(out int waypoint))
        {
            Key key = new(waypoint, 0, MayStop(waypoint, final.Mean, hasCharged: true), HasCharged: true, exits, next);
            Accumulate(next = NewCohort(key, _waypoints.All[from].Site), final, 1);
        }

        return new PendingDrive(next, exits, _reach.AnxietyMin(leg, final.Shifted(_reach.FromSite(from))));
    }

    private PendingDrive AddRefused(PendingCohort pending)
    {
        (int first, int[] leg) = _waypoints.All[pending.Waypoint].FromSite;
        SocSlice atSite = new(1, pending.Soc / pending.Weight, 0), final = atSite.Shifted(-_reach.FromSite(pending.Waypoint));
        return new PendingDrive(
            Merge(first, final, Math.Max(1e-100, RefusedWeight * pending.Weight), pending.HasCharged),
            pending.HasCharged && _reach.Reaches(-1, final.Mean), _reach.AnxietyMin(leg, atSite));
    }

    /// <summary>Stacks the waypoints up to the exit, or else up to the last at which a car may stop.</summary>
    private void StackWaypointsAhead(int first, double finalSoc, bool hasCharged, bool exits)
    {
        int last = exits ? -1 : LastStop(first, finalSoc, hasCharged);
        for (int at = exits || last >= 0 ? first : -1; at >= 0; at = at == last ? -1 : _reach.Next[at])
        {
            _ahead.Push(at);
        }
    }

    private MinutesByUnitType Minutes(double soc, double target, int site)
    {
        if (_scenario.Charging.Minutes is double minutes)
        {
            return new MinutesByUnitType(minutes, minutes, minutes);
        }

        double On(double? kw) => ChargeTime.Minutes(_scenario.Charging, _vehicle, soc, target, kw ?? _scenario.Fixed.Kw);
        return new MinutesByUnitType(
            On(null), On(_scenario.Sites.ElementAtOrDefault(site)?.ExistingKw), On(_scenario.Mobile?.Kw));
    }

    private PendingCohort NewCohort(Key key, int chargedAt)
    {
        PendingCohort pending = new(key, chargedAt);
        _pending[key.Waypoint].Add(pending);
        return pending;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate(PendingCohort pending, SocSlice final, double weight)
    {
        Waypoint waypoint = _waypoints.All[pending.Waypoint];
        SocSlice here = final.Shifted(_reach.SocToGo(pending.Waypoint)), atSite = final.Shifted(_reach.AtSite(pending.Waypoint));
        pending.Weight += weight;
        pending.Soc += weight * atSite.Mean;
        pending.Anxiety += weight * _reach.AnxietyAt(atSite);
        pending.LegAnxietyMin += weight * _reach.AnxietyMin(waypoint.Leg, here);
        pending.ToSiteAnxietyMin += weight * _reach.AnxietyMin(waypoint.ToSite, here);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayStop(int waypoint, double finalSoc, bool hasCharged) =>
        _leadsOn[waypoint] && _reach.HasRoom(waypoint, finalSoc) && _reach.Reaches(waypoint, finalSoc)
            && (hasCharged || _waypoints.All[waypoint].Turning?.Trip.OnlyAfterCharging != true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int LastStop(int first, double finalSoc, bool hasCharged)
    {
        int last = -1;
        for (int waypoint = first; waypoint >= 0 && _reach.Passes(waypoint, finalSoc); waypoint = _reach.Next[waypoint])
        {
            last = MayStop(waypoint, finalSoc, hasCharged) ? waypoint : last;
        }

        return last;
    }

    public readonly record struct Key(int Waypoint, int Band, bool MayStop, bool HasCharged, bool Exits, PendingCohort? Next);

    /// <summary>An <see cref="Drivers.OnwardDrive"/> whose cohort has no number yet.</summary>
    public readonly record struct PendingDrive(PendingCohort? Next, bool Exits, double AnxietyMin)
    {
        public OnwardDrive Onward =>
            Next is not null ? new OnwardDrive(Next.Index, AnxietyMin)
            : Exits ? new OnwardDrive(OnwardDrive.Exit, AnxietyMin)
            : OnwardDrive.Stranded;
    }

    /// <summary>A cohort being gathered. Its sums are weighted by the trips that could be in it.</summary>
    public sealed class PendingCohort(Key key, int chargedAt)
    {
        public int Waypoint => key.Waypoint;

        public int ChargedAt => chargedAt;

        public bool MayStop => key.MayStop;

        public bool HasCharged => key.HasCharged;

        public PendingCohort? Next => key.Next;

        public bool Exits => key.Exits;

        /// <summary>Set where the site stands off the route.</summary>
        public PendingDrive? Refused { get; set; }

        /// <summary>The first merged cohort that leads to this one, and the next that leads where this one does.</summary>
        public PendingCohort? FirstPredecessor { get; set; }

        public PendingCohort? NextSibling { get; set; }

        public int Index { get; set; }

        public double Weight { get; set; }

        public double Soc { get; set; }

        public double Anxiety { get; set; }

        public double LegAnxietyMin { get; set; }

        public double ToSiteAnxietyMin { get; set; }
    }
}
