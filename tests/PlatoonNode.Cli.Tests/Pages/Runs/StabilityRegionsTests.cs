namespace PlatoonNode.Cli.Pages.Tests.Runs;

[TestClass]
public sealed class StabilityRegionsTests
{
    [TestMethod]
    public async Task Each_cars_dot_lies_in_the_region_that_its_verdict_names()
    {
        using var folder = new ScratchFolder();
        await Platoon.RunAsync(
        [
            "run", .. Platoon.QuickCar, "--set", "follower.2.kv=0.05", "--set", "follower.4.kp=-1",
            "--set", "allow_unstable=true", "--set", "duration_s=1", "--out", folder.Root,
        ]);
        await using BrowserTab tab = await BrowserTab.OpenAsync(folder.PathTo("report.html"));

        string[] cars = await tab.EvaluateAsync<string[]>("""
            [...document.querySelectorAll(".regions figure")].slice(0, 4).map(figure => {
              const { cx, cy } = figure.querySelector("circle");
              const inside = name => figure.querySelector(name).isPointInFill(new DOMPoint(cx.baseVal.value, cy.baseVal.value));
              return `${figure.querySelector(".badge").textContent}: ${inside(".continuous")} ${inside(".stable")}`;
            })
            """);

        Assert.AreEqual("stable: true true, unstable: false false, unstable: true false, unstable: false false", string.Join(", ", cars));
    }
}
