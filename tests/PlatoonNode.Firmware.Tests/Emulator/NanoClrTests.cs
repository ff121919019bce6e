using System.Runtime.Loader;

namespace PlatoonNode.Firmware.Tests.Emulator;

[TestClass]
public sealed class NanoClrTests
{
    [TestMethod]
    public void Every_portable_test_of_the_core_and_the_board_passes_on_nanoCLR()
    {
        var tools = NanoTools.From(Environment.GetEnvironmentVariable);
        var shared = new SharedTests(AssemblyLoadContext.Default);

        string output = EmulatorImage.Run(tools, shared.RecordTape());
        var report = new LauncherReport(output);
        string[] problems = [.. report.Problems(shared.Cases().Select(found => $"{found.Test.DeclaringType}.{found.Test.Name}"))];

        Console.WriteLine($"{report.Passed} tests passed on nanoCLR.");
        Console.WriteLine(Array.Find(output.Split('\n'), line => line.StartsWith("Recorded run:", StringComparison.Ordinal)));
        Assert.IsEmpty(problems, string.Join(Environment.NewLine, problems.Prepend("")));
    }
}
