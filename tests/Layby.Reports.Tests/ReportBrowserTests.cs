using System.Collections.Concurrent;
using System.Globalization;
using Layby.Files;
using Layby.Files.Documents;
using Layby.Reports.Pages;
using Microsoft.Playwright;

namespace Layby.Reports.Tests;

[Collection(nameof(Chromium))]
[Trait("Tier", "Slow")]
public sealed class ReportBrowserTests(Chromium chromium)
{
    [Fact]
    public async Task The_report_opens_offline_with_names_as_text_and_waits_as_theory_gives_them()
    {
        CancellationToken token = TestContext.Current.CancellationToken;
        using TinyRoad road = new(TinyRoad.Yaml + TinyRoad.Year);
        LoadedScenario source = road.Read();
        Planner planner = new(source.Scenario);
        Result result = planner.Evaluate([new("s1", 3), new("=1+1'", 2, 1)], null, token);
        result = planner.Verify(planner.Explain(result, null, token), new() { Days = 20 }, token);
        string path = Path.Combine(road.Folder, "report.html");
        AtomicFile.Write(path, Report.Of(source, result));
        ConcurrentQueue<string> problems = [];

        IPage page = await chromium.Open(new Uri(path), problems);

        Assert.Equal(TinyRoad.Hostile, await page.Locator("h1").TextContentAsync());
        Assert.Equal(["양산(서울) 自贡北", TinyRoad.Hostile], await page.Locator("#sites tbody th").AllTextContentsAsync());
        Assert.Equal(0, await page.Locator("script, img, h3 i, dt b").CountAsync());
        Assert.Equal(11, await page.Locator("section").CountAsync());
        Assert.Equal(4, await page.Locator(".strip .site, .map .site").CountAsync());
        IReadOnlyList<string> noon = await page.Locator(".heat tbody tr:first-child td:nth-of-type(13)").AllTextContentsAsync();
        Assert.Equal(TinyRoad.Queue(3).WaitMin, double.Parse(noon[0], CultureInfo.InvariantCulture), 0.1);
        Assert.Equal(TinyRoad.Queue(3, perHour: 10).WaitMin, double.Parse(noon[1], CultureInfo.InvariantCulture), 0.51);
        Assert.Empty(problems);
    }
}
