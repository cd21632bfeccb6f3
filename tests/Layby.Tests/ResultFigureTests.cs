using System.Reflection;
using System.Text.Json.Nodes;
using Layby.Domain.Results;
using Layby.Files;
using static Layby.Tests.Paper;

namespace Layby.Tests;

/// <summary>A figure that is added to a result cannot be dropped silently by an engine or by the mean over day types.</summary>
public sealed class ResultFigureTests
{
    private static readonly Lazy<Result> Fluid = new(() => Evaluated(Engine.Fluid));
    private static readonly Lazy<Result> Simulated = new(() => Evaluated(Engine.Events));

    [Fact]
    public void Every_number_in_a_result_is_declared_as_a_figure()
    {
        Type[] records = [typeof(Result), typeof(SiteResult), .. ResultFigure.Of<Result>().Select(f => f.Property.DeclaringType)];
        Type[] numbers = [typeof(double), typeof(double?), typeof(IReadOnlyList<double>)];
        PropertyInfo[] declared = [.. ResultFigure.Of<Result>().Concat(ResultFigure.Of<SiteResult>()).Select(f => f.Property)];

        IEnumerable<string> undeclared =
            from property in records.Distinct().SelectMany(record => record.GetProperties())
            where numbers.Contains(property.PropertyType) && !declared.Contains(property)
            select property.Name;

        Assert.Equal([nameof(Result.PerYear)], undeclared);
    }

    [Fact]
    public void A_figure_s_key_is_its_path_in_the_json()
    {
        JsonNode json = JsonNode.Parse(ResultFile.ToJson(Fluid.Value));

        Assert.All(ResultFigure.Of<Result>(), figure => Assert.Equal(
            figure.In(Fluid.Value), (double)figure.Key.Split('.').Aggregate(json, (node, name) => node[name])));
    }

    [Fact]
    public void Both_engines_work_out_every_figure_and_agree_on_it_roughly()
    {
        (Result fluid, Result simulated) = (Fluid.Value, Simulated.Value);
        IEnumerable<(ResultFigure Figure, double Fluid, double Seen)> figures =
        [
            .. ResultFigure.Of<Result>().Select(figure => (figure, Sum(figure, fluid), Sum(figure, simulated))),
            .. ResultFigure.Of<SiteResult>()
                .Select(figure => (figure, Sum(figure, fluid.Sites[0]), Sum(figure, simulated.Sites[0]))),
        ];

        Assert.All(figures, each =>
        {
            Assert.True(each.Fluid > 0, $"{each.Figure.Key} is 0. Work it out, and make this test's scenario give rise to it.");
            Assert.True(each.Figure.Declared.IsCertain == (each.Fluid == each.Seen), $"{each.Figure.Key} is not simulated.");
            Assert.InRange(each.Seen / each.Fluid, 0.7, 1.4);
        });
    }

    [Fact]
    public void The_year_s_figures_follow_from_its_day_types()
    {
        (Result year, Result quiet, Result busy) = (Fluid.Value, Fluid.Value.DayTypes[0], Fluid.Value.DayTypes[1]);

        Near((0.75 * quiet.CostPerDay.Failure) + (0.25 * busy.CostPerDay.Failure), year.CostPerDay.Failure);
        Near(
            ((3 * quiet.Sessions * quiet.MeanWaitMin) + (busy.Sessions * busy.MeanWaitMin))
                / ((3 * quiet.Sessions) + busy.Sessions),
            year.MeanWaitMin);
        Assert.Equal(busy.Sites[0].PeakKw, year.Sites[0].PeakKw);
        Assert.InRange(year.P95WaitMin, quiet.P95WaitMin, busy.P95WaitMin);
    }

    private static double Sum(ResultFigure figure, object record) =>
        (figure.IsHourly ? figure.HourlyIn(record)?.Sum() : figure.In(record)) ?? 0;

    /// <summary>An overloaded site on a busy road of one lane, which some cars cannot reach and some can pass.</summary>
    private static Result Evaluated(Engine engine)
    {
        Scenario s = OneStop(bays: 4).Trips(24_000).EvShare(0.012).Profile(2, 3, 4, 3).Soc(new SocDistribution(0.3, 0.08));
        s = s with
        {
            Road = s.Road with { Lanes = 1, Interchanges = [new("A", 0), new("B", 150) { BeyondKm = 50 }] },
            Sites = [.. s.Sites, new("s2") { Km = 100 }],
            Drivers = s.Spilling(giveUpMin: 30).Drivers with { DriveOnShare = 0.5 },
            Mobile = Van,
            Prices = [new(0.5)],
            Limits = new() { Wait = new(10) },
            Days = [new("quiet", 273.75), new("busy", 91.25) { Scale = 1.3 }],
        };
        EvaluationOptions options = new() { Engine = engine, Days = engine == Engine.Events ? 100 : null };
        return new Planner(s).Evaluate([new("s1", 3, 1), new("s2", 1)], options, TestContext.Current.CancellationToken);
    }
}
