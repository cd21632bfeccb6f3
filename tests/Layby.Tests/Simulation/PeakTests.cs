using Layby.Simulation.Statistics;
using MathNet.Numerics.Distributions;

namespace Layby.Tests.Simulation;

/// <summary>Peaks of known shapes under Poisson noise, where the true highest mean is known.</summary>
[Trait("Tier", "Slow")]
public class PeakTests
{
    private const int Slots = 288, Groups = 16, Repeats = 150;

    [Theory]
    [InlineData("level", 20)]
    [InlineData("level", 400)]
    [InlineData("hill", 20)]
    [InlineData("hill", 400)]
    [InlineData("plateau", 100)]
    [InlineData("spike", 400)]
    public void The_estimate_is_not_too_high_and_its_interval_holds_the_true_peak(string shape, int carsPerSlot)
    {
        const double Highest = 0.05;
        double Share(int slot) => Highest * shape switch
        {
            "level" => 1,
            "hill" => Math.Exp(-Math.Pow((slot - 280 + 144) % Slots - 144, 2) / (2 * 24 * 24)),
            "plateau" => slot is >= 100 and < 148 ? 1 : 0.1,
            _ => slot is >= 100 and < 103 ? 1 : 0.2,
        };

        Random random = new(carsPerSlot);
        DaySums Group() => new(
            [.. Enumerable.Range(0, Slots).Select(slot => (double)Poisson.Sample(random, 1e-9 + (carsPerSlot * Share(slot))))],
            [.. Enumerable.Repeat<double>(carsPerSlot, Slots)]);
        Estimate Estimated() => new PeakEstimator([.. Enumerable.Range(0, Groups).Select(_ => Group())], 1000).Estimate;
        Estimate[] estimates = [.. Enumerable.Range(0, Repeats).Select(_ => Estimated())];

        // The standard error of one slot. The plain highest of 288 level slots is nearly three of these too high.
        double error = Math.Sqrt(Highest / carsPerSlot / Groups);
        Assert.InRange(estimates.Average(estimate => estimate.Value) - Highest, -0.5 * error, 0.1 * error);
        Assert.InRange(estimates.Count(e => e.Interval.Low <= Highest && Highest <= e.Interval.High), 0.92 * Repeats, Repeats);
    }

    [Fact]
    public void One_unlucky_car_at_a_quiet_time_is_no_peak()
    {
        DaySums Group(int index) => new([index == 0 ? 1 : 0, 10], [index == 0 ? 1 : 0, 1000]);

        Assert.Equal(0.01, new PeakEstimator([.. Enumerable.Range(0, Groups).Select(Group)], 1000).Estimate.Value, 1e-4);
    }
}
