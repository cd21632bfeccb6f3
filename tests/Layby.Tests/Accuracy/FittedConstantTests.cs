using Layby.Benchmarks.Constants;
using Layby.Fluid.Queues;

namespace Layby.Tests.Accuracy;

/// <summary>The fitted constants, and the benchmark that refits them.</summary>
public sealed class FittedConstantTests
{
    private static readonly ConstantRange[] Refitted = [.. RefitGroup.All.SelectMany(group => group.Constants)];

    public static TheoryData<string> Groups => [.. RefitGroup.All.Select(group => group.Name)];

    [Fact]
    public void Every_fitted_constant_has_one_refit() => Assert.Equal(
        typeof(FittedConstants).GetProperties().Where(property => !property.GetMethod.IsStatic).Select(each => each.Name).Order(),
        Refitted.Select(constant => constant.Name).Order());

    [Fact]
    public void The_manual_gives_each_value_in_use_and_it_lies_in_its_range()
    {
        string page = File.ReadAllText(Repository.PathTo("docs/constants.md"));

        Assert.All(Refitted, constant =>
        {
            double value = constant.ValueIn(FittedConstants.InUse);
            string row = FormattableString.Invariant($"`{constant.Name}` | {constant.Low} to {constant.High} | {value} |");
            Assert.InRange(value, constant.Low, constant.High);
            Assert.Contains(row, page, StringComparison.Ordinal);
        });
    }

    [Theory]
    [Trait("Tier", "Slow")]
    [MemberData(nameof(Groups))]
    public void Each_constant_changes_the_figures_that_it_is_fitted_to(string name)
    {
        RefitGroup group = RefitGroup.All.Single(each => each.Name == name);
        List<ConstantRange> unused = [.. group.Constants];

        for (int seed = 1; seed <= 10 && unused.Count > 0; seed++)
        {
            RefitCase sample = group.MakeCase(seed);
            IReadOnlyList<SiteResult> inUse = sample.Solve(FittedConstants.InUse);
            unused.RemoveAll(constant => SiteErrors
                .OfCase(group.Errors, sample.Solve(constant.Set(FittedConstants.InUse, constant.Low)), inUse)
                .Any(error => Math.Abs(error) > 1e-4));
        }

        Assert.Empty(unused);
    }

    [Fact]
    public void A_refit_recovers_the_constants_that_made_its_data()
    {
        FittedConstants truth = FittedConstants.InUse with { HeadLoadSlope = 0.1, SpeedUpExponent = 3 };
        ConstantRange[] ranges = [new(nameof(truth.HeadLoadSlope), 0, 0.8), new(nameof(truth.SpeedUpExponent), 0, 4)];
        RefitCase[] cases = [.. Enumerable.Range(1, 4).Select(RefitCases.OneSite)];
        IReadOnlyList<SiteResult>[] data = [.. cases.Select(each => each.Solve(truth))];
        double[][] Errors(FittedConstants trial) =>
            [.. cases.Select((each, i) => SiteErrors.OfCase(SiteErrors.HourlyMeans, each.Solve(trial), data[i]))];

        ConstantFit fit = new ConstantFitter(ranges, Errors).Fit();

        Assert.True(fit.Converged);
        Assert.All(ranges, range => Assert.Equal(range.ValueIn(truth), range.ValueIn(fit.Constants), 0.01));
    }

    [Fact]
    [Trait("Tier", "Slow")]
    public void The_simulation_of_a_case_depends_on_no_fitted_constant()
    {
        FittedConstants lowest = Refitted.Aggregate(FittedConstants.InUse, (all, constant) => constant.Set(all, constant.Low));
        static double[] Waits()
        {
            (Scenario scenario, SitePlan[] plan) = FeatureCases.Make(Feature.Battery | Feature.Grid, seed: 1);
            return [.. RefitCase.Of(scenario, plan, seed: 1, trips: 1000).Simulated.Select(site => site.MeanWaitMin)];
        }

        Assert.Equal(Waits(), lowest.Apply(Waits));
    }

    [Fact]
    public void Trial_values_reach_no_other_thread_and_end_with_their_work()
    {
        FittedConstants trial = FittedConstants.InUse with { BurstGain = 0 }, elsewhere = null;
        using Barrier barrier = new(2);
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        Thread other = new(() =>
        {
            barrier.SignalAndWait(cancellation);
            elsewhere = FittedConstants.Current;
        });
        other.Start();

        FittedConstants within = trial.Apply(() =>
        {
            barrier.SignalAndWait(cancellation);
            other.Join();
            return FittedConstants.Current;
        });

        Assert.Same(trial, within);
        Assert.Same(FittedConstants.InUse, elsewhere);
        Assert.Same(FittedConstants.InUse, FittedConstants.Current);
    }
}
