using Mono.Cecil;
using PlatoonNode.Core.Safety;
using PlatoonNode.OwnLaws.Rules;

namespace PlatoonNode.Firmware.Tests.CompiledCode;

/// <summary>The rules, applied to the firmware as it is compiled for the car.</summary>
[TestClass]
public sealed class FirmwareTests
{
    [TestMethod]
    public void It_holds_nothing_that_nanoCLR_cannot_run()
    {
        using ModuleDefinition firmware = Inspected.Firmware();

        AssertNone(RuntimeRules.CheckReferences(firmware).Concat(firmware.GetTypes().SelectMany(RuntimeRules.Check)));
    }

    [TestMethod]
    [DataRow("Node.Sense Node.Receive Node.Act")]
    [DataRow("FrameReader.Next BenchResponder.Serve BenchResponder.RunTick BenchResponder.Stamp BenchResponder.SealReply")]
    [DataRow("ControlLoop.Tick")]
    public void A_tick_reaches_no_allocation_struct_copy_or_floating_point(string roots)
    {
        using ModuleDefinition firmware = Inspected.Firmware();

        // Only a car with a user's law reaches its host.
        Assert.IsTrue(firmware.Types.Remove(firmware.GetType(typeof(OwnLawHost).FullName)));
        AssertNone(TickRules.Check(firmware.Methods(roots.Split(' '))));
    }

    private static void AssertNone(IEnumerable<Violation> violations)
    {
        Violation[] found = [.. violations];
        Assert.IsEmpty(found, string.Join(Environment.NewLine, found.Select(violation => $"{violation}").Prepend("")));
    }
}
