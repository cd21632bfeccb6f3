namespace Layby.Fluid.Drivers;

/// <summary>
/// Reduces choice trees for a search's approximate evaluations. Stops that a driver does not need are dropped where they are
/// rare. On a large network, a sample of the small groups of trips stands for them all, and makes as few stops as it can.
/// </summary>
internal static class ChoiceTreePruning
{
    // A search overfits a small sample, so past a point a larger sample is worth more than further evaluations.
    private const int MostUnsampled = 8000, LeastSample = 4000, MostSample = 12_000;

    // A route this many logit units worse than the best takes under 5 % as many trips.
    private const double WorstRoute = 3;

    public static bool Samples(ChoiceTree[] trees) => trees.Sum(tree => tree.Groups.Length) > MostUnsampled;

    /// <param name="trees">The trees.</param>
    /// <param name="dropSpareStops">Whether a stop costs so much that hardly anyone makes one that they could do without.</param>
    public static ChoiceTree[] Of(ChoiceTree[] trees, bool dropSpareStops)
    {
        bool sampled = Samples(trees);
        double[][] trips = sampled
            ? Sample(trees)
            : [.. trees.Select(tree => tree.Groups.Select(group => group.Trips).ToArray())];
        return
        [
            .. trees.Select((tree, i) => Pruned(tree, trips[i], sampled ? WorstRoute : double.PositiveInfinity, dropSpareStops))
                .Select(tree => tree with { FewestStops = sampled && dropSpareStops }),
        ];
    }

    /// <summary>
    /// Systematic sampling in proportion to size. Groups are lined up by the last sites that they can reach, so each
    /// site's traffic comes out nearly right.
    /// </summary>
    private static double[][] Sample(ChoiceTree[] trees)
    {
        double[][] kept = [.. trees.Select(tree => new double[tree.Groups.Length])];
        int[][] sites = Array.ConvertAll(trees, SiteOfEachCohort);
        (int Tree, int Group, double Trips)[] groups =
        [
            .. trees.SelectMany((tree, t) => tree.Groups.Select((group, g) => (Tree: t, Group: g, group.Trips)))
                .OrderBy(group => LastSites(trees[group.Tree], group.Group, sites[group.Tree])),
        ];
        int size = Math.Clamp(groups.Length / 8, LeastSample, MostSample);
        double unit = groups.Sum(group => group.Trips) / size;
        for (int i = 0; i < 20; i++)
        {
            unit = Math.Max(1e-100, groups.Sum(group => Math.Min(group.Trips, unit)) / size);
        }

        double carried = unit / 2;
        foreach ((int tree, int group, double trips) in groups)
        {
            carried += trips < unit ? trips : 0;
            kept[tree][group] = trips >= unit ? trips : carried >= unit ? unit : 0;
            carried %= unit;
        }

        return kept;
    }

    private static int[] SiteOfEachCohort(ChoiceTree tree) =>
        [.. tree.Waypoints.SelectMany(waypoint => Enumerable.Repeat(waypoint.Site, waypoint.EndCohort - waypoint.FirstCohort))];

    private static (int, int, int) LastSites(ChoiceTree tree, int group, int[] siteOfCohort)
    {
        (int, int, int) last = (-1, -1, -1);
        for (int at = tree.Options[tree.Groups[group].FirstOption].Onward.To; at >= 0; at = tree.Cohorts[at].Onward.To)
        {
            last = (siteOfCohort[at], last.Item1, last.Item2);
        }

        return last;
    }

    private static ChoiceTree Pruned(ChoiceTree tree, double[] trips, double worstRoute, bool dropSpareStops)
    {
        List<TripsBySoc> groups = [];
        List<RouteOption> options = [];
        foreach ((int i, TripsBySoc group) in tree.Groups.Index().Where(group => trips[group.Index] > 0))
        {
            RouteOption[] all = tree.Options[group.FirstOption..group.EndOption];
            int first = options.Count;
            options.AddRange(all.Where(option => option.Disutility <= all.Min(other => other.Disutility) + worstRoute));
            groups.Add(group with { Trips = trips[i], FirstOption = first, EndOption = options.Count });
        }

        WaypointCohorts[] waypoints = dropSpareStops
            ? [.. tree.Waypoints.Select(waypoint => waypoint with { Charged = Direct(tree, waypoint.Charged) })]
            : tree.Waypoints;
        bool[] used = Used(tree, waypoints, options);
        int[] before = new int[used.Length + 1];
        for (int i = 0; i < used.Length; i++)
        {
            before[i + 1] = before[i] + (used[i] ? 1 : 0);
        }

        OnwardDrive Renumbered(OnwardDrive onward) =>
            onward.To < 0 ? onward : used[onward.To] ? onward with { To = before[onward.To] } : OnwardDrive.Stranded;
        return tree with
        {
            Waypoints =
            [
                .. waypoints.Select(waypoint => waypoint with
                {
                    FirstCohort = before[waypoint.FirstCohort],
                    EndCohort = before[waypoint.EndCohort],
                    Charged = Renumbered(waypoint.Charged),
                }),
            ],
            Cohorts =
            [
                .. tree.Cohorts.Where((_, i) => used[i])
                    .Select(cohort => cohort with { Onward = Renumbered(cohort.Onward), Refused = Renumbered(cohort.Refused) }),
            ],
            Groups = [.. groups],
            Options = [.. options.Select(option => option with { Onward = Renumbered(option.Onward) })],
        };
    }

    /// <summary>Straight to the exit, for a car that can get there.</summary>
    private static OnwardDrive Direct(ChoiceTree tree, OnwardDrive charged)
    {
        OnwardDrive onward = charged;
        while (onward.To >= 0)
        {
            OnwardDrive next = tree.Cohorts[onward.To].Onward;
            onward = new OnwardDrive(next.To, onward.AnxietyMin + next.AnxietyMin);
        }

        return onward.To == OnwardDrive.Exit ? onward : charged;
    }

    private static bool[] Used(ChoiceTree tree, WaypointCohorts[] waypoints, List<RouteOption> options)
    {
        bool[] used = new bool[tree.Cohorts.Length];
        void Use(OnwardDrive onward)
        {
            if (onward.To >= 0)
            {
                used[onward.To] = true;
            }
        }

        options.ForEach(option => Use(option.Onward));
        foreach (WaypointCohorts waypoint in waypoints.Reverse())
        {
            IEnumerable<int> cohorts = Enumerable.Range(waypoint.FirstCohort, waypoint.EndCohort - waypoint.FirstCohort);
            foreach (int cohort in cohorts.Where(i => used[i]))
            {
                Use(tree.Cohorts[cohort].Onward);
                Use(tree.Cohorts[cohort].Refused);
                Use(tree.Cohorts[cohort].MayStop ? waypoint.Charged : OnwardDrive.Stranded);
            }
        }

        return used;
    }
}
