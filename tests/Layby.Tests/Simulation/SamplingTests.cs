using Layby.Numerics;
using Layby.Simulation.Sites;
using Layby.Simulation.Statistics;
using Layby.Simulation.Trips;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Layby.Tests.Simulation;

public sealed class SamplingTests
{
    private const int Draws = 40_000;

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.45)]
    [InlineData(1)]
    [InlineData(1.7)]
    public void Charging_times_are_gamma(double cv)
    {
        (ChargeTimes times, RandomStream random) = (new ChargeTimes(cv), new RandomStream(1, 0, 0));

        AssertFollows(() => times.Draw(random, 20), minutes => Gamma.CDF(1 / (cv * cv), 1 / (20 * cv * cv), minutes));
    }

    [Theory]
    [InlineData(0.3, 0.1, 0.1, 0.5)]
    [InlineData(0.9, 0.3, 0.05, 1)]
    [InlineData(0.2, 0.1, 0.4, 1)]
    public void Charge_is_a_truncated_normal(double mean, double sd, double min, double max)
    {
        (StartingCharge charge, RandomStream random) =
            (new StartingCharge(new(mean, sd) { Min = min, Max = max }), new RandomStream(2, 0, 0));
        double Below(double soc) =>
            (Normal.CDF(mean, sd, soc) - Normal.CDF(mean, sd, min)) / (Normal.CDF(mean, sd, max) - Normal.CDF(mean, sd, min));

        AssertFollows(() => charge.At(random.Uniform()), Below);
        Assert.Equal(Below(0.45), charge.ShareBelow(0.45), 1e-9);
    }

    [Fact]
    public void Neighbouring_days_start_unrelated() =>
        AssertFollows(Enumerable.Range(0, Draws).Select(day => new RandomStream(1, day % 7, day / 7).Uniform()), u => u);

    [Fact]
    public void Counts_in_a_period_are_Poisson_and_an_empty_period_has_none()
    {
        RandomStream random = new(3, 0, 0);
        double[][] counts = [new double[Draws], new double[Draws], new double[Draws]];
        for (int day = 0; day < Draws; day++)
        {
            for (PoissonDay arrivals = new([0.5, 0, 6], 1, 1440); arrivals.Next(random, out double minute);)
            {
                counts[(int)(minute - 1440) / 480][day]++;
            }
        }

        Assert.Equal(0.5, counts[0].Mean(), 0.015);
        Assert.Equal(0, counts[1].Sum());
        Assert.Equal(6, counts[2].Mean(), 0.05);
        Assert.Equal(6, counts[2].Variance(), 0.2);
    }

    [Fact]
    public void An_interval_is_Students()
    {
        // Mean 12, standard deviation 2, and t = 4.303 on two degrees of freedom.
        Interval interval = Estimate.Ratio([10.0, 12, 14], value => value, _ => 1).Interval;

        Assert.Equal(12 + (4.3027 * 2 / Math.Sqrt(3)), interval.High, 1e-3);
        Assert.Null(Estimate.Ratio([10.0], value => value, _ => 1).Interval);
    }

    private static void AssertFollows(Func<double> draw, Func<double, double> below) =>
        AssertFollows(Enumerable.Range(0, Draws).Select(_ => draw()), below);

    /// <summary>Kolmogorov and Smirnov's test, at the 0.1 % level.</summary>
    private static void AssertFollows(IEnumerable<double> draws, Func<double, double> below) => Assert.InRange(
        draws.Order().Select((value, i) => Math.Abs(below(value) - ((i + 0.5) / Draws))).Max(), 0, 1.95 / Math.Sqrt(Draws));
}
