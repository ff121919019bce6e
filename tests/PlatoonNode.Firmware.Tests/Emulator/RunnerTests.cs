using PlatoonNode.Model.Files;

namespace PlatoonNode.Firmware.Tests.Emulator;

/// <summary>The runner's own judgement, which needs none of the tools.</summary>
[TestClass]
public sealed class RunnerTests
{
    private const string TwoPassed = "Ready.\r\nTest passed,N.C.Adds.0,120\r\nTest passed,N.C.Adds.1,80\r\n";

    [TestMethod]
    public void A_run_with_every_case_passed_has_no_problem()
    {
        var report = new LauncherReport(TwoPassed + "Done.\r\n");

        Assert.IsEmpty(report.Problems(["N.C.Adds", "N.C.Adds"]));
        Assert.AreEqual(2, report.Passed);
    }

    [TestMethod]
    [DataRow("Ready.\nDone.\n", "No test ran")]
    [DataRow(TwoPassed, "N.C.Wraps has 1 case(s) on .NET, but 0 ran")]
    [DataRow("Test passed,N.C.Adds.0,1\nTest passed,N.C.Wraps.0,1\nTest passed,N.C.Other.0,1\n", "N.C.Adds has 2 case(s) on .NET, but 1 ran")]
    [DataRow(TwoPassed + "Test failed,N.C.Wraps.0,Expected:<1>, actual:<2>.\n", "Test failed,N.C.Wraps.0,Expected:<1>, actual:<2>.")]
    [DataRow(TwoPassed + "Test skipped,N.C.Wraps.0,\n", "Test skipped,N.C.Wraps")]
    public void A_test_that_is_missing_failed_or_skipped_is_a_problem(string output, string problem) =>
        Assert.StartsWith(problem, new LauncherReport(output).Problems(["N.C.Adds", "N.C.Adds", "N.C.Wraps"]).Single());

    [TestMethod]
    public void An_absent_setting_skips_and_is_named()
    {
        var skip = Assert.ThrowsExactly<AssertInconclusiveException>(() => NanoTools.From(name => name == "PLATOON_NANOCLR" ? "" : "x"));

        Assert.Contains("Set PLATOON_NANOCLR (", skip.Message);
    }

    [TestMethod]
    public void A_wrong_setting_fails_and_is_named()
    {
        using var empty = new ScratchFolder();
        var tools = new NanoTools(empty.PathTo("nanoclr"), empty.PathTo("mdp"));

        Assert.Contains("PLATOON_NANOCLR", Assert.ThrowsExactly<InputException>(() => tools.Execute([])).Message);
        Assert.Contains("PLATOON_NANO_MDP", Assert.ThrowsExactly<InputException>(() => tools.ToPe([empty.PathTo("a.dll")], [])).Message);
    }
}
