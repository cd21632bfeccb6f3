using System.Text.Json;
using Layby.Evaluation;

namespace Layby.Tests;

/// <summary>What a day at one site comes to.</summary>
internal sealed record SiteAnswer(double MeanWaitMin, double TurnedAwayShare, double Over15MinShare)
{
    public static SiteAnswer Of(SingleSiteResult result) =>
        new(result.Site.MeanWaitMin, result.TurnedAwayShare, result.Site.Over15MinShare);

    /// <summary>
    /// How far these figures are from true ones. The wait's error is a share of the true wait, or of a minute if more.
    /// </summary>
    public (double Wait, double TurnedAway, double Over15Min) Errors(SiteAnswer truth) => (
        Math.Abs(MeanWaitMin - truth.MeanWaitMin) / Math.Max(truth.MeanWaitMin, 1),
        Math.Abs(TurnedAwayShare - truth.TurnedAwayShare),
        Math.Abs(Over15MinShare - truth.Over15MinShare));
}

/// <summary>Single sites for tests and benchmarks: those with reference answers, and seeded random ones.</summary>
internal static class SiteCases
{
    /// <summary>The cases of site-queues.json, each with the standard error of its mean wait.</summary>
    public static (SingleSite Site, int Chargers, SiteAnswer Truth, double WaitErrorMin)[] Reference(string path)
    {
        using JsonDocument document = JsonDocument.Parse(File.ReadAllText(path));
        return [.. document.RootElement.EnumerateArray().Select(Read)];
    }

    /// <summary>
    /// 1 to 40 chargers, charges of 15 to 35 minutes, a cv of 0.2 to 1, and a peak of up to 1.5 times capacity.
    /// </summary>
    public static (SingleSite Site, int Chargers) Random(int seed)
    {
        Random random = new(seed);
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());

        // Half are drawn evenly and half by ratio, so that small sites are well represented.
        int chargers = (int)(random.Next(2) == 0 ? Between(1, 41) : Math.Pow(41, random.NextDouble()));
        (double minutes, double cv, double load) = (Between(15, 35), Between(0.2, 1), Between(0.5, 1.5));

        // One to three peaks, from an hour's rush to a day-long swell, on a base of steady traffic.
        (double Hour, double Width, double Height)[] peaks =
            [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => (Between(6, 20), Between(0.7, 5), Between(0.4, 1)))];
        double steady = Between(0.02, 0.3);
        double[] shape =
        [
            .. Enumerable.Range(0, 24).Select(hour =>
                Between(0.9, 1.1) * (steady + peaks.Sum(p => p.Height * Math.Exp(-Math.Pow((hour - p.Hour) / p.Width, 2) / 2)))),
        ];
        double scale = load * chargers * 60 / minutes / shape.Max();
        double[] arrivals = [.. shape.Select(weight => weight * scale)];
        return (new SingleSite(arrivals, random.Next(0, 11 + chargers), minutes, cv), chargers);
    }

    private static (SingleSite, int, SiteAnswer, double) Read(JsonElement row)
    {
        double Expected(string name) => row.GetProperty("expected").GetProperty(name).GetDouble();
        SingleSite site = new(
            [.. row.GetProperty("arrivals").EnumerateArray().Select(cars => cars.GetDouble())],
            row.GetProperty("waiting_bays").GetInt32(), row.GetProperty("minutes").GetDouble(),
            row.GetProperty("cv").GetDouble());
        SiteAnswer truth = new(Expected("mean_wait_min"), Expected("turned_away_share"), Expected("over_15_min_share"));
        return (site, row.GetProperty("chargers").GetInt32(), truth, Expected("wait_error_min"));
    }
}
