using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Model.Files.Tests.Text;

[TestClass]
public sealed class ShellTests
{
    [TestMethod]
    [DataRow("network.loss=0.2", "network.loss=0.2", "network.loss=0.2")]
    [DataRow("", "''", "''")]
    [DataRow("=ls", "'=ls'", "'=ls'")]
    [DataRow("a,b $c", "'a,b $c'", "'a,b $c'")]
    [DataRow(@"runs\a.toml", @"'runs\a.toml'", @"runs\a.toml")]
    [DataRow("it's ’", @"'it'\''s ’'", "'it''s ’’'")]
    public void A_word_is_quoted_for_each_shell(string text, string posix, string powerShell) =>
        Assert.AreEqual((posix, powerShell), (Shell.Word(text, powerShell: false), Shell.Word(text, powerShell: true)));

    [TestMethod]
    public void A_path_is_not_taken_for_a_flag() => Assert.AreEqual("./--set", Shell.Path("--set"));
}
