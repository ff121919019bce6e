using System.Reflection;
using PlatoonNode.Firmware.Tests.Emulator;
using PlatoonNode.Firmware.Tests.TickBudget;

namespace PlatoonNode.Firmware.Tests.Coverage;

/// <summary>Counted in basic blocks, which is stricter than lines: each arm of a ?: and each operand of an || must run.</summary>
[TestClass]
public sealed class GuardCoverageTests
{
    [TestMethod]
    public void The_guards_unit_tests_execute_all_of_it() => Assert.AreEqual("", LinesMissed(_ => true), "Lines of Guard.cs or Limiter.cs that their tests leave out, wholly or in part.");

    [TestMethod]
    public void One_test_alone_does_not() => Assert.AreNotEqual("", LinesMissed(test => test == "Braking_is_limited"));

    private static string LinesMissed(Func<string, bool> runs)
    {
        CountingAssembly counting = CountingFirmware.Load();
        foreach ((MethodInfo test, object?[] arguments) in new SharedTests(counting.Context).Cases())
        {
            if (test.DeclaringType!.Name is "GuardTests" or "LimiterTests" && runs(test.Name))
            {
                test.Invoke(Activator.CreateInstance(test.DeclaringType), BindingFlags.DoNotWrapExceptions, null, arguments, null);
            }
        }

        var blocks = counting.Blocks.Zip(counting.Visits).Where(block => Path.GetFileName(block.First?.Document.Url) is "Guard.cs" or "Limiter.cs").ToList();
        Assert.Contains(block => block.Second > 0, blocks);
        return string.Join(", ", blocks.Where(block => block.Second == 0).Select(block => block.First!.StartLine).Distinct());
    }
}
