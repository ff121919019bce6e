using System.Runtime.Versioning;
using PlatoonNode.Hardware.Flashing;
using PlatoonNode.Model.Files;

namespace PlatoonNode.Hardware.Tests.Flashing;

[TestClass]
public sealed class NanoffAndPortTests
{
    [TestMethod]
    [DataRow("/dev/ttyS0 /dev/ttyS31 /dev/ttyAMA0 /dev/ttyUSB0", "/dev/ttyUSB0")]
    [DataRow("/dev/cu.Bluetooth-Incoming-Port /dev/tty.usbserial-0001 /dev/cu.usbserial-0001", "/dev/cu.usbserial-0001")]
    [DataRow("COM7", "COM7")]
    public void A_computers_own_ports_are_not_taken_for_the_boards(string ports, string found) => Assert.AreEqual(found, PortFinder.Only(ports.Split(' ')));

    [TestMethod]
    [OSCondition(OperatingSystems.Linux, IgnoreMessage = "Skipped: the stand-in for the SDK is a shell script.")]
    [SupportedOSPlatform("linux")]
    public void Nanoff_is_installed_once_or_taken_from_its_setting_and_is_named_if_it_cannot_be_had()
    {
        using var folder = new ScratchFolder();
        string sdk = folder.Write("dotnet", $"""
            #!/bin/sh
            [ -e {folder.PathTo("online")} ] || exec echo 'nanoff is not found in NuGet feeds' >&2
            mkdir "$7" && echo "$@" > "$7/nanoff"
            """);
        File.SetUnixFileMode(sdk, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        string Obtain(string? setting) => NanoffInstaller.Obtain(setting, folder.PathTo("my tools"), sdk, _ => { }, CancellationToken.None);

        Assert.MatchesRegex("(?s)package nanoff 2.5.162.*not found in NuGet.*PLATOON_NANOFF", Assert.Throws<InputException>(() => Obtain(null)).Message);
        Assert.Contains("which is not a file", Assert.Throws<InputException>(() => Obtain(folder.Root)).Message);
        Assert.AreEqual(sdk, Obtain(sdk));

        string online = folder.Write("online", "");
        Assert.StartsWith("tool install nanoff --version 2.5.162 --tool-path", File.ReadAllText(Obtain(null)));
        File.Delete(online);
        Assert.AreEqual(folder.PathTo("my tools/nanoff"), Obtain(""));
    }
}
