using System.Text;
using PlatoonNode.Model.Files;
using PlatoonNode.OwnLaws;

namespace PlatoonNode.Cli.Tests.OwnLaws;

[TestClass]
public sealed class LawFileTests
{
    [TestMethod]
    [DataRow("return now.Gap;", "", "error CS1061")]
    [DataRow("double x = ;", "", "error CS1525")]
    [DataRow("var list = new System.Collections.Generic.List<double>();", "", "no generics")]
    [DataRow("ageS = System.Math.Atan(1);", "", "A law has the Math of")]
    [DataRow("ageS = Same(ageS);", "T Same<T>(T x) => x;", "uses the generic")]
    [DataRow("var grid = new double[2, 2]; ageS = grid[0, 0];", "", "make it jagged")]
    [DataRow("ageS = checked(car.Id * 3);", "", "wraps on nanoCLR")]
    [DataRow("ageS = DateTime.UtcNow.Ticks;", "", "may not use System.DateTime")]
    [DataRow("shared++;", "static int shared;", "simulated cars would share")]
    [DataRow("ageS = car.Parameter(\"k\" + car.Id, 0);", "", "must be a constant")]
    public void What_a_car_cannot_run_is_refused_with_its_line(string statement, string member, string cause)
    {
        string message = Assert.ThrowsExactly<InputException>(() => new LawFile(Laws.With(statement, member), "mine.cs")).Message;

        Assert.StartsWith($"mine.cs:{Laws.Line}: ", message);
        Assert.Contains(cause, message);
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("class Mine { }")]
    public void A_file_without_a_law_is_refused(string text) =>
        Assert.StartsWith("mine.cs: the file must have one class", Assert.ThrowsExactly<InputException>(() => new LawFile(text, "mine.cs")).Message);

    [TestMethod]
    public void Garbage_in_a_tick_earns_a_warning_with_its_line()
    {
        Assert.StartsWith($"mine.cs:{Laws.Line}: warning: this makes garbage", new LawFile(Laws.With("ageS += new double[car.Id].Length;"), "mine.cs").Warnings.Single());
        Assert.IsEmpty(new LawFile(Laws.With("if (Math.Sqrt(ageS) > 9) throw new Exception(\"old\");"), "mine.cs").Warnings);
    }

    [TestMethod]
    public void A_law_is_the_same_however_it_was_saved_and_another_once_its_code_changes()
    {
        using var folder = new ScratchFolder();
        string text = "// τ in s, a in m/s²\n" + StarterLaw.Text.ReplaceLineEndings("\n");
        var clean = new LawFile(text, "mine.cs");
        foreach (Encoding encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            File.WriteAllText(folder.PathTo("mine.cs"), text.ReplaceLineEndings("\r\n"), encoding);
            Assert.AreEqual(clean.ImageText, LawFile.Open(folder.PathTo("mine.cs")).ImageText, encoding.EncodingName);
        }

        Assert.AreEqual(clean.Fingerprint, new LawFile(StarterLaw.Text.Replace("    ", "\t"), "other.cs").Fingerprint);
        Assert.AreNotEqual(clean.Fingerprint, new LawFile(text.Replace("integralMs = 0", "integralMs = 1"), "mine.cs").Fingerprint);
    }
}
