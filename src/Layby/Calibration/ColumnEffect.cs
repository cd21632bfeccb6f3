using MathNet.Numerics.Statistics;

namespace Layby.Calibration;

/// <summary>One way in which a column of the sites table may add to a site's attraction.</summary>
/// <param name="Column">The column's heading.</param>
/// <param name="Level">A value of a column of text, or the step of a column of numbers.</param>
/// <param name="BySite">How much of it each site has.</param>
internal sealed record ColumnEffect(string Column, string Level, double[] BySite)
{
    private const int MaxLevels = 30;

    // Two columns that are correlated by more than this say the same thing.
    private const double SameCorrelation = 0.95;

    /// <summary>For a column of numbers, the effect of one <see cref="Level"/> over that of one standard deviation.</summary>
    public double? PerLevel { get; init; }

    /// <summary>
    /// The effects of every column that could explain anything, and of the number of chargers if no column gives it.
    /// </summary>
    public static ColumnEffect[] Of(IEnumerable<SiteColumn> columns, int[] units)
    {
        int[] open = [.. Enumerable.Range(0, units.Length).Where(site => units[site] > 0)];
        ColumnEffect[] effects = [.. columns.Where(column => !IsLabel(column.Name)).SelectMany(column => Of(column, open))];
        double[] AtOpen(ColumnEffect effect) => Array.ConvertAll(open, site => effect.BySite[site]);
        IEnumerable<ColumnEffect> ofSize = OfNumbers("chargers", [.. units.Select(count => (double?)count)], open)
            .Where(size => !effects.Any(other => Correlation.Pearson(AtOpen(size), AtOpen(other)) > SameCorrelation));
        return [.. effects, .. ofSize];
    }

    private static bool IsLabel(string heading) =>
        heading.ToLowerInvariant().Split([' ', '_', '-', '.']) is [.., "id" or "code" or "ref" or "fid" or "x" or "y"];

    private static IEnumerable<ColumnEffect> Of(SiteColumn column, int[] open)
    {
        int[] given = Array.FindAll(open, site => column.Texts[site].Length > 0);

        // A few cells such as "n/a" do not make a column text.
        if (given.Count(site => column.Numbers[site] is not null) > 0.8 * given.Length)
        {
            return OfNumbers(column.Name, column.Numbers, open);
        }

        // A value that only one site has says no more than that site's own attraction does.
        string[] levels =
        [
            .. given.GroupBy(site => column.Texts[site], StringComparer.OrdinalIgnoreCase)
                .Where(sites => sites.Count() > 1 && sites.Count() < open.Length)
                .OrderByDescending(sites => sites.Count()).Take(MaxLevels).Select(sites => sites.Key),
        ];
        return levels.Select(level => new ColumnEffect(
            column.Name, level,
            [.. column.Texts.Select(text => text.Equals(level, StringComparison.OrdinalIgnoreCase) ? 1.0 : 0)]));
    }

    /// <summary>
    /// Sizes count by their ratios. A site with no value has the mean, and none goes outside the open sites' range.
    /// </summary>
    private static ColumnEffect[] OfNumbers(string name, double?[] numbers, int[] open)
    {
        bool isSize = open.All(site => numbers[site] is null or > 0);
        double?[] values = [.. numbers.Select(number => !isSize ? number : number > 0 ? Math.Log2(number.Value) : null)];
        double[] known = [.. open.Select(site => values[site]).OfType<double>()];
        (double mean, double sd) = (known.Mean(), known.PopulationStandardDeviation());
        double Standardised(double? value) => (Math.Clamp(value ?? mean, known.Min(), known.Max()) - mean) / sd;
        return sd > 1e-9 * Math.Abs(mean) && known.Length > 2
            ? [new ColumnEffect(name, isSize ? "twice as much" : "1 more", [.. values.Select(Standardised)])
                { PerLevel = 1 / sd }]
            : [];
    }
}
