using PlatoonNode.Cli.Commands;
using PlatoonNode.Hardware.Nodes;
using PlatoonNode.Model.Files;

namespace PlatoonNode.Cli.Tests;

[TestClass]
public sealed class UsageTests
{
    [TestMethod]
    public async Task An_unknown_flag_is_refused_by_name()
    {
        var (status, _, error) = await Platoon.RunAsync("--sideways");

        Assert.AreEqual(ExitStatus.Refused, status);
        Assert.Contains("--sideways", error);
    }

    [TestMethod]
    [DataRow("run --outt x", "run has no flag \"--outt\".\nDid you mean \"--out\"?")]
    [DataRow("init --lst", "Did you mean \"--list\"?")]
    [DataRow("check -j", "check has no flag \"-j\".")]
    [DataRow("check -- --odd", "--odd: there is no such file")]
    [DataRow("sweep paper --random many", "--random must be a whole number within its range, not \"many\".")]
    public async Task A_wrong_flag_is_named_in_plain_words(string line, string message)
    {
        var (status, _, error) = await Platoon.RunAsync(line.Split(' '));

        Assert.AreEqual(ExitStatus.Refused, status);
        Assert.Contains(message, error);
    }

    [TestMethod]
    [DataRow(true, ExitStatus.Refused)]
    [DataRow(false, ExitStatus.Defect)]
    public async Task An_unforeseen_failure_ends_in_one_line(bool diskFull, int expected)
    {
        using var output = new FailingWriter(diskFull ? new IOException("no room") : new InvalidOperationException("no room"));
        using var error = new StringWriter();

        int status = await Program.RunGuardedAsync(["init", "--list"], output, error);

        Assert.AreEqual(expected, status);
        Assert.MatchesRegex("^platoon: .*no room$", error.ToString().TrimEnd());
    }

    [TestMethod]
    public async Task No_arguments_give_the_help()
    {
        var (status, output, error) = await Platoon.RunAsync();

        Assert.AreEqual((ExitStatus.Good, ""), (status, error));
        Assert.Contains("Commands:", output);
    }

    [TestMethod]
    public async Task The_help_gives_each_command_one_short_line()
    {
        string[] lines = (await Platoon.RunAsync("--help")).Output.Split("Commands:")[1].Trim().Split('\n');

        Assert.AreSequenceEqual(Program.Commands().Subcommands.Select(command => command.Name), lines.Select(line => line.Trim().Split(' ')[0]));
        Assert.IsLessThanOrEqualTo(80, lines.Max(line => line.Length));
    }

    [TestMethod]
    public async Task A_misspelt_command_gets_a_suggestion()
    {
        var (status, _, error) = await Platoon.RunAsync("rnu");

        Assert.AreEqual(ExitStatus.Refused, status);
        Assert.Contains("Did you mean \"run\"?", error);
    }

    [TestMethod]
    public async Task The_version_is_the_one_in_the_reports() =>
        Assert.AreEqual(Product.Version, (await Platoon.RunAsync("--version")).Output.Trim().Split('+')[0]);

    [TestMethod]
    public async Task Every_command_has_an_example_in_its_help()
    {
        foreach (string name in Program.Commands().Subcommands.Select(command => command.Name))
        {
            Assert.Contains($"platoon {name}", (await Platoon.RunAsync(name, "--help")).Output.Split("Example")[1..].FirstOrDefault(""), name);
        }
    }

    [TestMethod]
    public async Task Exhausted_memory_is_a_plain_refusal()
    {
        using var folder = new ScratchFolder();
        var start = NodeProcess.Platoon("run", "sinusoid", "--set", "follower.count=19000", "--no-trace", "--out", folder.Root);
        start.Environment["DOTNET_GCHeapHardLimit"] = "0x1400000";
        using var platoon = System.Diagnostics.Process.Start(start);

        string error = await platoon.StandardError.ReadToEndAsync();
        await platoon.WaitForExitAsync();

        Assert.AreEqual(ExitStatus.Refused, platoon.ExitCode, error);
        Assert.StartsWith("platoon: this computer has too little free memory", error);
        Assert.IsEmpty(Directory.GetFiles(folder.Root));
    }

    [TestMethod]
    public async Task A_refusal_that_cannot_even_be_printed_still_has_its_exit_status()
    {
        using var full = new FailingWriter(new IOException("No space left on device"));

        Assert.AreEqual(ExitStatus.Refused, await Program.RunGuardedAsync(["run", "no-such-scenario"], full, full));
    }

    private sealed class FailingWriter(Exception failure) : TextWriter
    {
        public override System.Text.Encoding Encoding => System.Text.Encoding.UTF8;

        public override void Write(char value) => throw failure;
    }
}
