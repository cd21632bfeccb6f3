using System.Drawing;
using System.Globalization;
using System.Numerics;
using System.Xml.Linq;
using CsCheck;
using Layby.Files;
using Layby.Reports.Charts;
using Layby.Reports.Content;
using Layby.Reports.Elements;
using Layby.Reports.Pages;
using Layby.Tests;

namespace Layby.Reports.Tests;

[Trait("Tier", "Slow")]
public sealed class ReportTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Any_text_comes_back_from_markup_as_it_went_in() =>
        Gen.String[Gen.Char["<>&'\"/=;# a自양"]].Sample(
            text =>
            {
                XElement parsed = XElement.Parse(
                    Markup.Html($"<p a='{text}' b=\"{text}\">{text}</p>").ToString(), LoadOptions.PreserveWhitespace);
                Assert.Equal([text, text, text], [parsed.Value, parsed.Attribute("a").Value, parsed.Attribute("b").Value]);
            },
            seed: "0000000000001");

    [Fact]
    public void The_queue_that_is_drawn_is_that_of_the_birth_death_chain()
    {
        using TinyRoad road = new();
        Scenario scenario = road.Read().Scenario;
        Result result = new Planner(scenario).Evaluate([new("s1", 2)], null, Token);

        Assert.All(new PlanView(scenario, result).Sites(result)[0].HourlyQueue,
            cars => Assert.Equal(TinyRoad.Queue(2).Cars, cars, 0.02));
    }

    [Fact]
    public void Inputs_are_listed_as_used_with_defaults_marked_and_no_folder_named()
    {
        using TinyRoad road = new();
        LoadedScenario source = ScenarioFile.Read(road.Folder, ["demand.ev_share=0.125"]);

        string page = Report.Of(source, new Planner(source.Scenario).Evaluate([], null, Token));

        Assert.Contains("demand.ev_share</th><td class='word'>0.125<", page);
        Assert.Contains("road.speed_kmh</th><td class='word'>100 (default)<", page);
        Assert.Contains("demand.od: 1 row", page);
        Assert.DoesNotContain(road.Folder, page);
    }

    [Theory]
    [InlineData(0, Engine.Fluid)]
    [InlineData(0, Engine.Events)]
    [InlineData(3, Engine.Events)]
    public void A_road_without_chargers_or_without_traffic_draws_only_real_numbers(int chargers, Engine engine)
    {
        using TinyRoad road = new(TinyRoad.Yaml + TinyRoad.Year);
        LoadedScenario source = ScenarioFile.Read(road.Folder, chargers > 0 ? ["demand.ev_share=0"] : []);
        Result result = new Planner(source.Scenario).Evaluate([new("s1", chargers)], new() { Engine = engine, Days = 2 }, Token);

        Assert.DoesNotMatch("NaN|Infinity|∞", Report.Of(source, result));
    }

    [Theory]
    [InlineData(Engine.Fluid)]
    [InlineData(Engine.Events)]
    public void Every_optional_feature_can_be_reported(Engine engine)
    {
        using TinyRoad road = new();
        (Scenario scenario, SitePlan[] plan) = FeatureCases.Make(Feature.All, seed: 1);
        Result result = new Planner(scenario).Evaluate(plan, new() { Engine = engine, Days = 2 }, Token);

        string page = Report.Of(road.Read(), new PlanView(scenario, result));

        Assert.Contains("Mobile units at work", page);
        Assert.DoesNotMatch(@"NaN|Infinity|∞|System\.|\w \{ \w+ = ", page);
    }

    [Theory]
    [InlineData("{id: s1, node: B, existing: 4}", "km 150")]
    [InlineData("{id: s1, lat: 29.5, lon: 105.5, max_fixed: 1}", "km 7[45]")]
    public void A_corridor_site_given_by_node_or_coordinates_stands_at_its_km_post(string site, string post)
    {
        using TinyRoad road = new();
        LoadedScenario source = ScenarioFile.Read(road.Folder, [$"sites=[{site}]"]);
        Planner planner = new(source.Scenario);

        string page = Report.Of(source, planner.Explain(planner.Evaluate([new("s1", 2)], null, Token), null, Token));

        Assert.Matches($@"min; {post}(\.\d+)?</title>", page);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(90)]
    public void Every_site_is_on_the_strip_and_no_label_covers_another(int count)
    {
        Road road = new() { Interchanges = [new("A", 0), new("B", 400)] };
        Random random = new(count);
        SiteView[] sites =
        [
            .. Enumerable.Range(0, count).Select(i => new SiteView(
                new Site($"Service area 自贡北 {i}") { Km = 400 * Math.Pow(random.NextDouble(), 3), Direction = (Direction)(i % 3) },
                new SitePlan("", random.Next(40)), new SiteResult(), null)),
        ];

        XElement[] strips = [.. XElement.Parse($"<p>{StripDiagram.Draw(road, sites)}</p>").Descendants("svg")];

        Assert.Equal(count, strips.Sum(strip => strip.Elements("g").Count()));
        Assert.All(strips, strip =>
        {
            RectangleF[] boxes = [.. strip.Elements("g").Elements("text").Select(Box)];
            Assert.All(boxes, box => Assert.Single(boxes, box.IntersectsWith));
            Assert.All(boxes, box => Assert.True(box.Left >= 0 && box.Right <= 1000));
        });
    }

    [Fact]
    public void A_site_without_coordinates_lies_its_share_of_the_way_along_its_stretch()
    {
        Geography corridor = new(
            new Road { Interchanges = [new("A", 100) { Lat = 50, Lon = 8 }, new("B", 200) { Lat = 54, Lon = 0 }] });
        Geography network = new(new Road
        {
            Nodes = [new("A") { Lat = 50, Lon = 8 }, new("B") { Lat = 54, Lon = 0 }, new("C")],
            Links = [new("A", "B", 40)],
        });

        Assert.Equal(new Vector2(6, 51), corridor.Place(new Site("s") { Km = 125 }));
        Assert.Equal(new Vector2(6, 51), network.Place(new Site("s") { From = "A", To = "B", Km = 10 }));
        Assert.Null(network.Place(new Site("s") { Node = "C" }));
    }

    private static RectangleF Box(XElement text)
    {
        float At(string name) => float.Parse(text.Attribute(name).Value, CultureInfo.InvariantCulture);
        float width = (float)ChartScales.TextWidth(text.Value);
        return new RectangleF(At("x") - (width / 2), At("y") - 10, width, 12);
    }
}
