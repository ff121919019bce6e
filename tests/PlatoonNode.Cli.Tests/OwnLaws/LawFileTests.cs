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
    [DataRow("", "double[] all = new double[8100];", "65 kB")]
    [DataRow("ageS += new double[20000000].Length;", "", "160,001 kB")]
    [DataRow("try { ageS += new double[9000].Length; } catch { }", "", "73 kB")]
    [DataRow("var rows = new double[20][]; for (int i = 0; i < 20; i++) rows[i] = new double[1000]; ageS += rows.Length;", "", "65 kB")]
    [DataRow("kept = new object[] { kept, new double[100] };", "object kept;", "65 kB")]
    [DataRow("for (int i = 0; i < 9; i++) kept.Add(ageS);", "System.Collections.ArrayList kept = new();", " kB")]
    [DataRow("if (text.Length < 1000000) text += text;", "string text = \"x\";", " kB")]
    [DataRow("ageS += \"x\".PadLeft(1000000).Length;", "", "1,001 kB")]
    [DataRow("ageS += new string('x', 1000000).Length;", "", "1,001 kB")]
    [DataRow("", "Pair[] pairs = new Pair[2000]; struct Pair { public double A, B; }", "97 kB")]
    public void A_law_that_takes_more_memory_than_a_board_has_is_refused_with_its_line(string statement, string member, string needed)
    {
        string message = Assert.ThrowsExactly<InputException>(() => new LawFile(Laws.With(statement, member), "mine.cs")).Message;

        Assert.StartsWith($"mine.cs:{Laws.Line}: a car cannot run this. The law needs at least ", message);
        Assert.Contains($"{needed} of memory, and a board has 64 kB for a law", message);
    }

    [TestMethod]
    [DataRow("var scratch = new double[7000]; scratch[1] = ageS; ageS = scratch[1];", "")]
    [DataRow("for (int i = 0; i < 20; i++) { var row = new double[1000]; row[1] = ageS; ageS = row[1]; }", "")]
    [DataRow("last = new double[100];", "double[] last, all = new double[7500];")]
    public void Garbage_does_not_count_as_memory_that_is_taken(string statement, string member) =>
        Assert.Contains("warning: this makes garbage", new LawFile(Laws.With(statement, member), "mine.cs").Warnings.Single());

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
