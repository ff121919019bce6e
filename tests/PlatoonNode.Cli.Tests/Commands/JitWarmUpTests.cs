using PlatoonNode.Cli.Commands;

namespace PlatoonNode.Cli.Tests.Commands;

[TestClass]
public sealed class JitWarmUpTests
{
    /// <summary>In the product nobody hears of its failure, which would only make every run slower.</summary>
    [TestMethod]
    public void The_warm_up_runs_to_its_end() => Assert.IsNull(JitWarmUp.Perform().Interruption);
}
