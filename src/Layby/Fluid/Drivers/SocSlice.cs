using MathNet.Numerics.Distributions;

namespace Layby.Fluid.Drivers;

/// <summary>The cars whose charge lies in a narrow range: their share of all, and the mean and spread of their charge.</summary>
internal readonly record struct SocSlice(double Share, double Mean, double Sd)
{
    private const double TailSds = 7;

    /// <summary>Cuts a distribution at given charges. Each share is exact, so no trip is wrongly called feasible.</summary>
    /// <remarks>It reorders the list of cuts.</remarks>
    public static List<SocSlice> Cut(SocDistribution soc, List<double> cuts)
    {
        double centre = Math.Clamp(soc.Mean, soc.Min, soc.Max);
        double low = Math.Max(soc.Min, centre - (TailSds * soc.Sd)), high = Math.Min(soc.Max, centre + (TailSds * soc.Sd));
        List<SocSlice> slices = [];
        double from = low;
        cuts.RemoveAll(cut => cut <= low || cut >= high);
        cuts.Sort();
        cuts.Add(high);
        foreach (double to in cuts)
        {
            if (to - from > 1e-9)
            {
                slices.Add(Between(soc, from, to));
                from = to;
            }
        }

        double total = slices.Sum(slice => slice.Share);
        return total > 0
            ? [.. slices.Where(slice => slice.Share > 0).Select(slice => slice with { Share = slice.Share / total })]
            : [new SocSlice(1, centre, 0)];
    }

    public SocSlice Shifted(double soc) => this with { Mean = Mean + soc };

    private static SocSlice Between(SocDistribution soc, double from, double to)
    {
        double a = (from - soc.Mean) / soc.Sd, b = (to - soc.Mean) / soc.Sd;

        // Take the difference in the nearer tail, where it keeps its digits.
        double share = a > 0 ? Normal.CDF(0, 1, -a) - Normal.CDF(0, 1, -b) : Normal.CDF(0, 1, b) - Normal.CDF(0, 1, a);
        if (share <= 0 || b - a < 1e-3)
        {
            return new SocSlice(Math.Max(0, share), (from + to) / 2, (to - from) / Math.Sqrt(12));
        }

        double atA = Normal.PDF(0, 1, a), atB = Normal.PDF(0, 1, b), mean = (atA - atB) / share;
        double variance = 1 + (((a * atA) - (b * atB)) / share) - (mean * mean);
        return new SocSlice(share, soc.Mean + (soc.Sd * Math.Clamp(mean, a, b)), soc.Sd * Math.Sqrt(Math.Max(0, variance)));
    }
}
