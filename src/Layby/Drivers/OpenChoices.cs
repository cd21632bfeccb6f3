namespace Layby.Drivers;

/// <summary>A cohort at an open site, where it can stop or drive on.</summary>
internal readonly record struct Choice(int Station, Onward Onward, bool MayFinish, bool Charged, double Anxiety, double EnergyKwh, double ChargeMin);

/// <summary>An open waypoint, with the choices made there.</summary>
internal readonly record struct OpenStation(int Waypoint, int Site, int FirstChoice, int EndChoice, Onward Charged);

/// <summary>One tree's ranges in the lists of <see cref="OpenChoices"/>. Its choices are numbered from its own first.</summary>
internal readonly record struct OpenTree(
    int Destination, int FirstStation, int EndStation, int FirstChoice, int EndChoice, int FirstGroup, int EndGroup);

/// <summary>What is left of some choice trees when only some sites are open. Reused from plan to plan.</summary>
internal sealed class OpenChoices
{
    private Onward[] _resolved = [];

    public List<OpenTree> Trees { get; } = [];

    public List<OpenStation> Stations { get; } = [];

    public List<Choice> Choices { get; } = [];

    public List<TripGroup> Groups { get; } = [];

    public List<RouteOption> Options { get; } = [];

    /// <summary>Trips that another plan could serve, but that have no itinerary under this one.</summary>
    public double Stranded { get; private set; }

    public void Reset(IEnumerable<ChoiceTree> trees, bool[] open)
    {
        Trees.Clear();
        Stations.Clear();
        Choices.Clear();
        Groups.Clear();
        Options.Clear();
        Stranded = 0;
        foreach (ChoiceTree tree in trees)
        {
            (int firstStation, int firstChoice, int firstGroup) = (Stations.Count, Choices.Count, Groups.Count);
            _resolved = _resolved.Length < tree.Cohorts.Length ? new Onward[tree.Cohorts.Length] : _resolved;
            AddStations(tree, open, firstStation, firstChoice);
            AddGroups(tree);
            Trees.Add(new OpenTree(tree.Destination, firstStation, Stations.Count, firstChoice, Choices.Count, firstGroup, Groups.Count));
        }
    }

    private void AddStations(ChoiceTree tree, bool[] open, int firstStation, int offset)
    {
        for (int waypoint = 0; waypoint < tree.Stations.Length; waypoint++)
        {
            Station station = tree.Stations[waypoint];
            Onward charged = open[station.Site] ? Resolve(station.Charged) : Onward.Stranded;
            int first = Choices.Count - offset;
            for (int i = station.FirstCohort; i < station.EndCohort; i++)
            {
                ref readonly Cohort cohort = ref tree.Cohorts[i];
                if (cohort.ChargedAt >= 0 && !open[cohort.ChargedAt])
                {
                    continue;
                }

                // A cohort with no choice to make is skipped over.
                _resolved[i] = Resolve(cohort.Onward);
                if (cohort.MayStop && charged.To != Onward.Nowhere)
                {
                    int next = _resolved[i].To;
                    bool mayFinish = next == Onward.Exit || (next >= 0 && Choices[offset + next].MayFinish);
                    Choices.Add(new Choice(Stations.Count - firstStation, _resolved[i], mayFinish, cohort.ChargedAt >= 0, cohort.Anxiety, cohort.EnergyKwh, cohort.ChargeMin));
                    _resolved[i] = new Onward(Choices.Count - 1 - offset, 0);
                }
            }

            if (Choices.Count - offset > first)
            {
                Stations.Add(new OpenStation(waypoint, station.Site, first, Choices.Count - offset, charged));
            }
        }
    }

    private void AddGroups(ChoiceTree tree)
    {
        foreach (TripGroup group in tree.Groups)
        {
            int first = Options.Count;
            foreach (RouteOption option in tree.Options.AsSpan(group.FirstOption..group.EndOption))
            {
                if (Resolve(option.Onward) is { To: not Onward.Nowhere } onward)
                {
                    Options.Add(option with { Onward = onward });
                }
            }

            if (Options.Count > first)
            {
                Groups.Add(group with { FirstOption = first, EndOption = Options.Count });
            }
            else
            {
                Stranded += group.Trips;
            }
        }
    }

    private Onward Resolve(Onward onward) =>
        onward.To < 0 ? onward
        : _resolved[onward.To].To == Onward.Nowhere ? Onward.Stranded
        : new Onward(_resolved[onward.To].To, onward.AnxietyMin + _resolved[onward.To].AnxietyMin);
}
