using PlatoonNode.Firmware.Tests.CompiledCode;
using PlatoonNode.Hardware.Imaging;
using PlatoonNode.Model.Files;

namespace PlatoonNode.Firmware.Tests.Imaging;

/// <summary>What a board would not load never becomes an image. These need none of nanoFramework's tools.</summary>
[TestClass]
public sealed class ImagePartsTests
{
    private static readonly string s_restored = Path.GetDirectoryName(Inspected.PathOf("mscorlib"))!;
    private static readonly Library s_gpio = Pins.Libraries.Single(library => library.Assembly == "System.Device.Gpio");

    [TestMethod]
    public void The_restored_libraries_have_the_pinned_checksums_and_link()
    {
        LibraryFiles[] libraries =
            [.. Pins.Libraries.Where(library => File.Exists(Inspected.PathOf(library.Assembly))).Select(library => LibraryFiles.Open(library, s_restored))];

        Array.ForEach(libraries, library => library.RequireLinks(libraries.Select(other => other.Assembly)));
        Assert.AreEqual(new Version(100, 1, 0, 6), libraries[1].Assembly.NativeVersion);
        Assert.IsNull(libraries.Single(library => library.Assembly.Name == "System.Threading").Assembly.NativeVersion);
    }

    [TestMethod]
    public void The_libraries_that_a_tick_searches_by_name_come_first() => Assert.AreEqual(
        "nanoFramework.Hardware.Esp32 System.Device.Gpio", string.Join(' ', Pins.Libraries.Take(2).Select(library => library.Assembly)));

    [TestMethod]
    public void A_pe_file_that_is_cut_short_or_has_a_bit_changed_is_not_read()
    {
        byte[] whole = File.ReadAllBytes(PeFile.Beside(Inspected.PathOf("nanoFramework.Runtime.Native")));

        CollectionAssert.AreEqual(whole, PeFile.Read(whole)!.Bytes);
        for (int at = 0; at < whole.Length; at++)
        {
            Assert.IsNull(PeFile.Read(whole.AsSpan(0, at)));
            Assert.IsNull(PeFile.Read([.. whole[..at], (byte)(whole[at] ^ 128), .. whole[(at + 1)..]]));
        }
    }

    [TestMethod]
    [DataRow("System.Device.Gpio.dll", null, "Gpio.pe: is missing or damaged")]
    [DataRow("System.Device.Gpio.pe", "System.Device.Gpio.pe", "Gpio.dll: is missing or damaged")]
    [DataRow("System.Device.Gpio.dll", "System.Device.I2c.pe", "has the native checksum 0xFA806D33, but the pinned firmware has 0x097E7BC5")]
    [DataRow("System.Device.I2c.dll", "System.Device.Gpio.pe", "but the .dll beside it is of 1.1.29.0")]
    public void A_wrong_library_is_refused_with_the_package_to_take(string dll, string? pe, string cause)
    {
        using var folder = new ScratchFolder();
        File.Copy(Path.Combine(s_restored, dll), folder.PathTo("System.Device.Gpio.dll"));
        if (pe is not null)
        {
            File.Copy(Path.Combine(s_restored, pe), folder.PathTo("System.Device.Gpio.pe"));
        }

        string message = Assert.ThrowsExactly<InputException>(() => LibraryFiles.Open(s_gpio, folder.Root)).Message;

        Assert.Contains(cause, message);
        Assert.Contains(s_gpio.Package.ToString(), message);
    }

    [TestMethod]
    public void A_reference_to_another_minor_version_is_refused() => Assert.Contains(
        "needs nanoFramework.Runtime.Events 1.11",
        Assert.ThrowsExactly<InputException>(() => LibraryFiles.Open(s_gpio, s_restored).RequireLinks(
            [new("mscorlib", new Version(1, 17, 0, 0), null, 0), new("nanoFramework.Runtime.Events", new Version(1, 12, 39, 0), null, 0)])).Message);

    [TestMethod]
    [DataRow("exit 0", "wrote no .pe file")]
    [DataRow(": > a.pe; echo 'Exception minimizing assembly: no.' >&2", "reported an error, so there is no image.\n    Exception minimizing assembly: no.")]
    [DataRow(": > a.pe; exit 1", "ended with status 1")]
    public void A_metadata_processor_that_fails_in_any_way_is_found_out(string script, string fault)
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Inconclusive("Skipped: the stand-in is a shell script.");
            return;
        }

        using var folder = new ScratchFolder();
        string program = folder.Write("mdp", $"#!/bin/sh\n{script}\n");
        File.SetUnixFileMode(program, UnixFileMode.UserRead | UnixFileMode.UserExecute);

        var refusal = Assert.ThrowsExactly<InputException>(() => MetadataProcessor.RunProgram(program, [folder.PathTo("a.dll")], [], default));

        Assert.Contains(fault, refusal.Message);
    }

    [TestMethod]
    [DataRow(ImageSettings.AssembliesName)]
    [DataRow(ImageSettings.MetadataProcessorName)]
    public void A_setting_that_leads_nowhere_is_named(string setting) =>
        Assert.Contains(setting, Assert.ThrowsExactly<InputException>(() => ImageSettings.From(name => name == setting ? "nowhere" : null)).Message);

    [TestMethod]
    [DataRow("MetadataProcessor.exe", true, "MetadataProcessor.exe")]
    [DataRow("MetadataProcessor.exe", false, "mono MetadataProcessor.exe")]
    [DataRow("MetadataProcessor.dll", false, "dotnet MetadataProcessor.dll")]
    [DataRow("nanoclr", false, "nanoclr")]
    public void A_tool_is_started_by_the_runtime_that_it_needs(string tool, bool onWindows, string command) =>
        Assert.AreEqual(command, string.Join(' ', Tool.Launcher(tool, onWindows)).Replace(Tool.Dotnet, "dotnet"));
}
