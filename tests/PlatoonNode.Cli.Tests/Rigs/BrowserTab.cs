using System.Collections.Concurrent;
using PuppeteerSharp;

namespace PlatoonNode.Tests;

/// <summary>A page in a headless Chromium of its own. Skips the test where PLATOON_CHROMIUM is not set and none is on PATH.</summary>
internal sealed class BrowserTab : IAsyncDisposable
{
    private const string Setting = "PLATOON_CHROMIUM";

    private static readonly string[] s_names = ["chromium", "chromium-browser", "google-chrome", "chrome", "chrome.exe"];

    private readonly IBrowser _browser;

    private BrowserTab(IBrowser browser) => _browser = browser;

    public IPage Page { get; private set; }

    /// <summary>Uncaught exceptions, and errors on the console, where the browser also reports what the page's policy blocked.</summary>
    public ConcurrentQueue<string> Errors { get; } = [];

    /// <summary>Every address that the page asked for, its own first.</summary>
    public ConcurrentQueue<string> Requests { get; } = [];

    /// <summary>Opens a file's path or a loopback address.</summary>
    public static async Task<BrowserTab> OpenAsync(string pathOrUrl, int width = 1200, int height = 900)
    {
        // Chromium will not start as root with its sandbox on.
        string[] sandbox = Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows() ? ["--no-sandbox"] : [];
        var tab = new BrowserTab(await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = FindChromium(),
            Args = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync", .. sandbox],
            DefaultViewport = new ViewPortOptions { Width = width, Height = height },
            Timeout = 120_000,
        }));
        try
        {
            await tab.LoadAsync(new Uri(pathOrUrl));
            return tab;
        }
        catch
        {
            await tab.DisposeAsync();
            throw;
        }
    }

    public Task<T> EvaluateAsync<T>(string expression) => Page.EvaluateExpressionAsync<T>(expression);

    /// <summary>Waits until the expression is true.</summary>
    public Task WaitForAsync(string expression) => Page.WaitForExpressionAsync(expression, new WaitForFunctionOptions { PollingInterval = 50 });

    public Task<string> TextAsync(string selector) =>
        Page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).textContent", selector);

    /// <summary>Presses a plot's button, and reads the file as XML. Gives the text of the parts that the selector finds in it, with a | between them.</summary>
    public Task<string> SaveSvgAsync(string button, string parts) => Page.EvaluateFunctionAsync<string>(
        """
        async (button, parts) => {
          HTMLAnchorElement.prototype.click = () => {};
          const file = await new Promise(saved => {
            URL.createObjectURL = blob => (saved(blob), "");
            document.querySelector(button).click();
          });
          const svg = new DOMParser().parseFromString(await file.text(), file.type);
          return svg.querySelector("parsererror")?.textContent ?? [...svg.querySelectorAll(parts)].map(part => part.textContent || part.getAttribute("fill")).join("|");
        }
        """,
        button,
        parts);

    public ValueTask DisposeAsync() => _browser.DisposeAsync();

    private static string FindChromium()
    {
        if (Environment.GetEnvironmentVariable(Setting) is { Length: > 0 } given)
        {
            Assert.IsTrue(File.Exists(given), $"{Setting} names {given}, which is not there.");
            return given;
        }

        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        string found = s_names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        if (found is null)
        {
            Assert.Inconclusive($"Skipped: no Chromium is on PATH, and {Setting} does not name one.");
        }

        return found;
    }

    private async Task LoadAsync(Uri address)
    {
        Page = await _browser.NewPageAsync();
        Page.DefaultTimeout = 60_000;
        Page.DefaultNavigationTimeout = 60_000;
        Page.PageError += (_, error) => Errors.Enqueue(error.Message);
        Page.Request += (_, request) => Requests.Enqueue(request.Request.Url);
        Page.Console += (_, console) =>
        {
            if (console.Message.Type == ConsoleType.Error)
            {
                Errors.Enqueue(console.Message.Text);
            }
        };
        await Page.GoToAsync(address.AbsoluteUri);
    }
}
