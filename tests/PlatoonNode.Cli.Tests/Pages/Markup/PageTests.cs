using PlatoonNode.Cli.Pages.Markup;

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
            var body = Html.Of($"""<p>{Awkward}</p><div id="plot"></div>""");
            new Page(Awkward, body) { Charts = Charts.Full, Data = json => json.WriteStringValue(Awkward) }.WriteTo(file);
        }

        await using BrowserTab tab = await BrowserTab.OpenAsync(folder.PathTo("page.html"));
        await tab.EvaluateAsync<bool>("""Page.plot("plot", [{ type: "heatmap", z: [[1, 2]] }], { title: { text: Page.text(Page.data()) } }).then(() => true)""");

        Assert.AreEqual(Awkward, await tab.EvaluateAsync<string>("document.title"));
        Assert.AreEqual(Awkward, await tab.TextAsync("p"));
        Assert.AreEqual(Awkward, await tab.TextAsync(".gtitle"));
        Assert.AreEqual(1, await tab.EvaluateAsync<int>("document.querySelectorAll('.heatmaplayer image').length"));
        Assert.IsEmpty(tab.Errors, string.Join('\n', tab.Errors));
    }
}
