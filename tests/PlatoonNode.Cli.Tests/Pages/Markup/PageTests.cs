using PlatoonNode.Cli.Pages.Markup;
using PlatoonNode.Cli.Pages.Plots;

namespace PlatoonNode.Cli.Pages.Tests.Markup;

[TestClass]
public sealed class PageTests
{
    private const string Awkward = "</script></title><b>\"a\" & 'b'</b><!--";

    [TestMethod]
    public void Holes_are_escaped_unless_they_are_markup()
    {
        Html[] items = [Html.Of($"<li>{"a<b"}"), Html.Of($"<li>{1.25:F1}")];

        Assert.AreEqual("<ul title=\"&quot;\"><li>a&lt;b\n<li>1.2</ul>", Html.Of($"<ul title=\"{'"'}\">{items}</ul>").ToString());
    }

    [TestMethod]
    public async Task Text_stays_text_in_the_title_the_body_the_data_and_a_plot()
    {
        using var folder = new ScratchFolder();
        using (FileStream file = File.Create(folder.PathTo("page.html")))
        {
            var panel = new Panel("panel", Awkward, "", new(Awkward)) { Xs = Floats.Of([0f, 1f]), Series = [new(Awkward, "ink", Floats.Of([1f, 2f]))] };
            var plot = new Plot("plot", [panel]);
            var body = Html.Of($"<p>{Awkward}</p>{plot.Markup()}");
            new Page(Awkward, body) { Plots = [plot], Data = json => json.WriteStringValue(Awkward) }.WriteTo(file);
        }

        await using BrowserTab tab = await BrowserTab.OpenAsync(folder.PathTo("page.html"));
        await tab.WaitForAsync("document.body.dataset.drawn");

        Assert.AreEqual(Awkward, await tab.EvaluateAsync<string>("document.title"));
        Assert.AreEqual(Awkward, await tab.TextAsync("p"));
        Assert.AreEqual(Awkward, await tab.EvaluateAsync<string>("Page.data()"));
        Assert.AreEqual(Awkward, await tab.TextAsync(".names button"));
        Assert.AreEqual($"{Awkward}|{Awkward}", await tab.SaveSvgAsync(".save", ".gtitle, .xtitle"));
        Assert.IsEmpty(tab.Errors, string.Join('\n', tab.Errors));
    }
}
