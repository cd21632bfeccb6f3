namespace Layby.Drivers;

/// <summary>
/// Gathers the cohorts of a <see cref="ChoiceTree"/>, merging cars from different origins that face the same choices.
/// </summary>
internal sealed class CohortTable
{
    private readonly Scenario _scenario;
    private readonly VehicleClass _vehicle;
    private readonly Waypoints _waypoints;
    private readonly Reach _reach;

    // Whether a car that charges at each waypoint can finish, with every site open.
    private readonly bool[] _leadsOn;
    private readonly Dictionary<Key, Draft> _entering = [];
    private readonly List<Draft>[] _drafts;

    public CohortTable(Scenario scenario, VehicleClass vehicle, Waypoints waypoints, Reach reach, double bandSoc)
    {
        (_scenario, _vehicle, _waypoints, _reach) = (scenario, vehicle, waypoints, reach);
        BandSoc = bandSoc;
        _drafts = [.. waypoints.All.Select(_ => new List<Draft>())];
        _leadsOn = new bool[waypoints.All.Count];
        foreach ((int index, Waypoint waypoint) in waypoints.All.Index())
        {
            double finalSoc = reach.FinalAfterCharging(index);
            _leadsOn[index] = reach.Gets(-1, finalSoc) || LastStop(waypoint.Next, finalSoc) >= 0;
        }
    }

    /// <summary>The widest range of charge that one cohort holds.</summary>
    public double BandSoc { get; }

    /// <summary>Adds cars that have yet to charge, by their final charge. Returns null if no plan could serve them.</summary>
    public Draft? Enter(int first, SocSlice final, double trips)
    {
        int last = LastStop(first, final.Mean);
        if (last < 0)
        {
            return null;
        }

        int firstStop = _waypoints.From(first).First(waypoint => MayStop(waypoint, final.Mean));
        int band = (int)Math.Floor(final.Mean / BandSoc);
        Draft? head = null, previous = null;
        for (int waypoint = first; previous?.Waypoint != last; waypoint = _waypoints.All[waypoint].Next)
        {
            Key key = new(waypoint, band, last, _reach.HasRoom(waypoint, final.Mean) ? -1 : firstStop);
            if (!_entering.TryGetValue(key, out Draft? draft))
            {
                _entering[key] = draft = NewDraft(waypoint, final.Mean, -1);
            }

            Weigh(draft, final, trips);
            previous?.Next = draft;
            (head, previous) = (head ?? draft, draft);
        }

        return head;
    }

    /// <summary>Adds the cars that have charged, and numbers the cohorts.</summary>
    public (Station[] Stations, Cohort[] Cohorts) Finish()
    {
        var charged = new (Draft? First, bool Exits, double AnxietyMin)[_drafts.Length];
        for (int waypoint = _drafts.Length - 1; waypoint >= 0; waypoint--)
        {
            charged[waypoint] = _drafts[waypoint].Any(draft => draft.MayStop) ? AddCharged(waypoint) : default;
        }

        List<Cohort> cohorts = [];
        var stations = new Station[_drafts.Length];
        for (int waypoint = 0; waypoint < _drafts.Length; waypoint++)
        {
            int first = cohorts.Count;
            foreach (Draft draft in _drafts[waypoint])
            {
                draft.Index = cohorts.Count;
                double soc = draft.Soc / draft.Weight, energyKwh = (_vehicle.TargetSoc - soc) * _vehicle.BatteryKwh;
                cohorts.Add(new Cohort(
                    To(draft.Next, draft.Exits, draft.LegAnxietyMin / draft.Weight), draft.ChargedAt, draft.MayStop,
                    draft.Anxiety / draft.Weight, energyKwh, Minutes(soc, _waypoints.All[waypoint].Site)));
            }

            (Draft? next, bool exits, double anxietyMin) = charged[waypoint];
            stations[waypoint] = new Station(_waypoints.All[waypoint].Site, first, cohorts.Count, To(next, exits, anxietyMin));
        }

        return (stations, [.. cohorts]);
    }

    private static Onward To(Draft? next, bool exits, double anxietyMin) =>
        next is not null ? new Onward(next.Index, anxietyMin) : exits ? new Onward(Onward.Exit, anxietyMin) : Onward.Stranded;

    private (Draft? First, bool Exits, double AnxietyMin) AddCharged(int from)
    {
        Waypoint start = _waypoints.All[from];
        SocSlice final = new(1, _reach.FinalAfterCharging(from), 0);
        bool exits = _reach.Gets(-1, final.Mean);
        int last = LastStop(start.Next, final.Mean);
        Draft? head = null, previous = null;
        for (int at = start.Next; at >= 0 && (exits || previous?.Waypoint != last); at = _waypoints.All[at].Next)
        {
            Draft draft = NewDraft(at, final.Mean, start.Site);
            draft.Exits = exits;
            Weigh(draft, final, 1);
            previous?.Next = draft;
            (head, previous) = (head ?? draft, draft);
        }

        return (head, exits, _reach.AnxietyMin(start.Leg, final.Shifted(_reach.SocToGo(from))));
    }

    private UnitMinutes Minutes(double soc, int site)
    {
        double On(double? kw) => ChargeTime.Minutes(_scenario.Charging, _vehicle, soc, kw ?? _scenario.Fixed.Kw);
        return new UnitMinutes(On(null), On(_scenario.Sites[site].ExistingKw), On(_scenario.Mobile?.Kw));
    }

    private Draft NewDraft(int waypoint, double finalSoc, int chargedAt)
    {
        Draft draft = new(waypoint, chargedAt, MayStop(waypoint, finalSoc));
        _drafts[waypoint].Add(draft);
        return draft;
    }

    private void Weigh(Draft draft, SocSlice final, double weight)
    {
        SocSlice here = final.Shifted(_reach.SocToGo(draft.Waypoint));
        draft.Weight += weight;
        draft.Soc += weight * here.Mean;
        draft.Anxiety += weight * _reach.AnxietyAt(here);
        draft.LegAnxietyMin += weight * _reach.AnxietyMin(_waypoints.All[draft.Waypoint].Leg, here);
    }

    private bool MayStop(int waypoint, double finalSoc) =>
        _leadsOn[waypoint] && _reach.HasRoom(waypoint, finalSoc) && _reach.Gets(waypoint, finalSoc);

    private int LastStop(int first, double finalSoc)
    {
        int last = -1;
        for (int waypoint = first; waypoint >= 0 && _reach.Gets(waypoint, finalSoc); waypoint = _waypoints.All[waypoint].Next)
        {
            last = MayStop(waypoint, finalSoc) ? waypoint : last;
        }

        return last;
    }

    private readonly record struct Key(int Waypoint, int Band, int LastStop, int FirstStop);

    /// <summary>A cohort being gathered. Its sums are weighted by the trips that could be in it.</summary>
    public sealed class Draft(int waypoint, int chargedAt, bool mayStop)
    {
        public int Waypoint => waypoint;

        public int ChargedAt => chargedAt;

        public bool MayStop => mayStop;

        public Draft? Next { get; set; }

        public bool Exits { get; set; }

        public int Index { get; set; }

        public double Weight { get; set; }

        public double Soc { get; set; }

        public double Anxiety { get; set; }

        public double LegAnxietyMin { get; set; }
    }
}
