using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Layby.Reports.Tests;

/// <summary>One browser for all the tests that need it, started by the first.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private IPlaywright playwright;
    private IBrowser browser;

    /// <summary>A page whose errors, dialogues and requests to anywhere but its own address are added to the problems.</summary>
    public async Task<IPage> Open(Uri address, ConcurrentQueue<string> problems)
    {
        string program = Environment.GetEnvironmentVariable("LAYBY_CHROMIUM") ?? (
            from name in new[] { "chromium", "chromium-browser", "google-chrome" }
            from folder in Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            select Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Assert.SkipUnless(File.Exists(program), "There is no Chromium. Install it, or give its path in LAYBY_CHROMIUM.");
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(new() { ExecutablePath = program });
        Assertions.SetDefaultExpectTimeout(60_000);
        IPage page = await browser.NewPageAsync();
        page.SetDefaultTimeout(60_000);
        page.PageError += (_, error) => problems.Enqueue(error);
        page.Dialog += (_, dialogue) => problems.Enqueue(dialogue.Message);
        page.Console += (_, message) => Note(message.Type == "error", message.Text);
        page.Request += (_, request) => Note(!request.Url.StartsWith(address.AbsoluteUri, StringComparison.Ordinal), request.Url);
        await page.GotoAsync(address.AbsoluteUri);
        return page;

        void Note(bool wrong, string what)
        {
            if (wrong)
            {
                problems.Enqueue(what);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await (browser?.CloseAsync() ?? Task.CompletedTask);
        playwright?.Dispose();
    }
}

[CollectionDefinition(nameof(Chromium))]
public sealed class SharedChromium : ICollectionFixture<Chromium>;
