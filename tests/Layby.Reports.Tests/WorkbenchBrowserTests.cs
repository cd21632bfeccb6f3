using System.Collections.Concurrent;
using System.Globalization;
using Layby.Files;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Layby.Reports.Tests;

[Collection(nameof(Chromium))]
[Trait("Tier", "Slow")]
public sealed class WorkbenchBrowserTests(Chromium chromium)
{
    [Fact]
    public async Task A_planner_edits_by_keyboard_pins_optimises_and_downloads()
    {
        await using Served served = new();
        ConcurrentQueue<string> problems = [];
        IPage page = await chromium.Open(served.Client.BaseAddress, problems);
        ILocator Figure(string field) => page.Locator($"[data-field={field}]");
        ILocator chargers = page.GetByLabel("Fixed chargers at 양산");
        await Expect(Figure("investment")).ToHaveTextAsync("73,000");

        await page.GetByText("Pin this plan").ClickAsync();
        await chargers.PressAsync("ArrowUp");
        await Expect(Figure("investment")).ToHaveTextAsync("109,500");
        await Expect(chargers).ToBeFocusedAsync();
        await Expect(page.Locator(".tiles")).ToContainTextAsync("Pinned plan: 73,000");
        Assert.Equal(TinyRoad.Queue(3).WaitMin,
            double.Parse(await Figure("mean_wait_min").TextContentAsync(), CultureInfo.InvariantCulture), 0.05);

        await page.GetByLabel("Budget").FillAsync("182500");
        await page.GetByLabel($"Fixed chargers at {TinyRoad.Hostile}").FillAsync("1");
        await page.GetByLabel($"Lock {TinyRoad.Hostile}").CheckAsync();
        await page.GetByText("Optimise the rest").ClickAsync();
        await Expect(page.Locator(".answer")).ToContainTextAsync("cheapest plan");
        await Expect(chargers).ToHaveValueAsync("4");

        Assert.Equal(
            [new("s1", 4), new("=1+1'", 1)], PlanFile.Load(await Download(page, "plan.csv"), served.Road.Read().Scenario));
        Assert.Contains("limits.budget</th><td class='word'>182,500<", File.ReadAllText(await Download(page, "report.html")));
        Assert.Equal(0, await page.Locator("body script, img").CountAsync());
        Assert.Empty(problems);
    }

    private static async Task<string> Download(IPage page, string file)
    {
        IDownload download = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync($"a[href='/{file}']"));
        Assert.Equal(file, download.SuggestedFilename);
        return await download.PathAsync();
    }
}
