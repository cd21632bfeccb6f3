using Layby.Evaluation.Results;

namespace Layby.Calibration;

/// <summary>Predicts observations from fits that did not see them, and sets the errors beside those of simple rules.</summary>
/// <param name="observations">All of them.</param>
/// <param name="chargers">By site.</param>
/// <param name="traffic">The trips that pass each site.</param>
/// <param name="uncalibrated">What the user's own scenario gives.</param>
internal sealed class HoldOut(
    Observation[] observations, int[] chargers, double[] traffic, Func<Observation, double> uncalibrated)
{
    private const int MaxFolds = 6;

    /// <summary>
    /// The observations to leave out of each fit: whole sites, taken in turn along the table so that each fold is spread out.
    /// </summary>
    public Observation[][] SiteFolds { get; } = Folds(observations, seen => seen.Site);

    /// <summary>The same for whole dates.</summary>
    public Observation[][] DateFolds { get; } = Folds(observations, seen => seen.Date);

    /// <summary>The sum of absolute errors over the sum observed, with each date's predictions scaled to its total.</summary>
    public static double Error(IEnumerable<Observation> among, Func<Observation, double> predicted)
    {
        Observation[] all = [.. among];
        return Scaled(all, predicted).Sum(each => Math.Abs(each.Value - each.Key.Sessions)) / all.Sum(seen => seen.Sessions);
    }

    public static Dictionary<Observation, double> Scaled(IEnumerable<Observation> among, Func<Observation, double> predicted) =>
        (from seen in among
         group (Seen: seen, Value: predicted(seen)) by (seen.Date, seen.DayType) into date
         let scale = FigureAverage.Per(date.Sum(each => each.Seen.Sessions), date.Sum(each => each.Value))
         from each in date
         select (each.Seen, scale * each.Value)).ToDictionary();

    /// <summary>On dates left out, the level is the one that gives the date's total.</summary>
    public static IEnumerable<(Observation Seen, double Sessions)> Predict(ModelFit fit, Observation[] leftOut)
    {
        foreach (Observation[] date in leftOut.GroupBy(seen => (seen.Date, seen.DayType)).Select(same => same.ToArray()))
        {
            double level = fit.LevelOn(date[0]);
            bool isNew = fit.Posterior.Levels.All(known => (known.Date, known.DayType) != (date[0].Date, date[0].DayType));
            for (int i = 0; isNew && i < 5; i++)
            {
                level += Math.Log((1 + date.Sum(seen => seen.Sessions)) / (1 + date.Sum(seen => fit.Sessions(seen, level))));
            }

            foreach (Observation seen in date)
            {
                yield return (seen, fit.Sessions(seen, level));
            }
        }
    }

    /// <summary>
    /// The best simple rule for a date left out: each site's share on the other dates. A site seen on no other date has none.
    /// </summary>
    public Dictionary<Observation, double> SharesOnOtherDates() => (
        from fold in DateFolds
        let sizes = SiteSizes([.. observations.Except(fold)])
        from seen in fold
        where sizes.ContainsKey(seen.Site)
        select (seen, sizes[seen.Site])).ToDictionary();

    /// <summary>Null where no date has two of the sites to share its sessions.</summary>
    public ErrorTable? Errors(
        IEnumerable<Observation> among, Dictionary<Observation, double> predicted,
        Dictionary<Observation, double>? otherDates = null)
    {
        Observation[] used =
        [
            .. among.Where(seen => predicted.ContainsKey(seen) && otherDates?.ContainsKey(seen) != false)
                .GroupBy(seen => (seen.Date, seen.DayType)).Where(date => date.Count() > 1).SelectMany(date => date),
        ];
        return !used.Any(seen => seen.Sessions > 0) ? null : new ErrorTable(
            used.Length, Error(used, seen => predicted[seen]), Error(used, uncalibrated), Error(used, _ => 1),
            Error(used, seen => chargers[seen.Site]), Error(used, seen => traffic[seen.Site]),
            otherDates is null ? null : Error(used, seen => otherDates[seen]));
    }

    private static Observation[][] Folds<TKey>(Observation[] all, Func<Observation, TKey> key)
    {
        IGrouping<TKey, Observation>[] groups = [.. all.GroupBy(key).OrderBy(group => group.Key)];
        return groups.Length < 2
            ? []
            : [.. groups.Index().GroupBy(group => group.Index % MaxFolds).Select(fold => fold.SelectMany(g => g.Item).ToArray())];
    }

    /// <summary>Each site's share, allowing for which sites were seen on which dates: iterative proportional fitting.</summary>
    private static Dictionary<int, double> SiteSizes(Observation[] seen)
    {
        Dictionary<int, double> sizes = seen.DistinctBy(each => each.Site).ToDictionary(each => each.Site, _ => 1.0);
        for (int round = 0; round < 50; round++)
        {
            Dictionary<Observation, double> fitted = Scaled(seen, each => sizes[each.Site]);
            sizes = seen.GroupBy(each => each.Site).ToDictionary(
                site => site.Key,
                site => sizes[site.Key] * FigureAverage.Per(site.Sum(each => each.Sessions), site.Sum(each => fitted[each])));
        }

        return sizes;
    }
}
