using System.Diagnostics;
using PlatoonNode.Cli.Commands;
using PlatoonNode.Hardware.Imaging;
using PlatoonNode.Hardware.Nodes;

namespace PlatoonNode.Hardware.Tests.Imaging;

[TestClass]
public sealed class ImageCommandTests
{
    [TestMethod]
    public async Task Packages_that_cannot_be_restored_are_named_and_the_earlier_image_stays()
    {
        using var folder = new ScratchFolder();
        string earlier = folder.Write("PlatoonNode.bin", "NFMRK1, an earlier image");
        folder.Write("nuget.config", """<configuration><packageSources><clear /><add key="empty" value="." /></packageSources></configuration>""");
        Library supplied = Pins.Libraries.First();
        folder.Write($"{supplied.Assembly}.dll", "");
        ProcessStartInfo start = NodeProcess.Platoon("image");
        start.WorkingDirectory = start.Environment["DOTNET_CLI_HOME"] = start.Environment[ImageSettings.AssembliesName] = folder.Root;
        start.Environment["NUGET_PACKAGES"] = folder.PathTo("cache");
        start.Environment.Remove(ImageSettings.MetadataProcessorName);

        using Process platoon = Process.Start(start)!;
        string error = await platoon.StandardError.ReadToEndAsync();
        await platoon.WaitForExitAsync();

        Assert.AreEqual(ExitStatus.Refused, platoon.ExitCode, error);
        Assert.Contains($"{Pins.MetadataProcessor}, which the .NET SDK could not restore.\n    error NU1101", error);
        Assert.Contains("nanoFramework.CoreLibrary", error);
        Assert.DoesNotContain(supplied.Package.Id, error);
        Assert.AreEqual("NFMRK1, an earlier image", File.ReadAllText(earlier));
        Assert.IsEmpty(Directory.GetFiles(folder.Root, "*.partial"));
    }

    [TestMethod]
    public async Task Another_kind_of_file_is_refused_before_any_work()
    {
        using var folder = new ScratchFolder();

        var (status, output, error) = await Platoon.RunAsync("image", "--out", folder.Write("notes.txt", "mine"));

        Assert.AreEqual((ExitStatus.Refused, ""), (status, output));
        Assert.Contains("is not a board's image", error);
    }

    [TestMethod]
    public async Task A_law_is_refused_in_the_words_of_every_other_command()
    {
        using var folder = new ScratchFolder();
        string law = folder.Write("mine.cs", "class Mine { System.Collections.Generic.List<int> _list; }");

        var refusal = await Platoon.RunAsync("image", "--law", law, "--out", folder.PathTo("image.bin"));

        Assert.AreEqual(ExitStatus.Refused, refusal.Status);
        Assert.AreEqual(await Platoon.RunAsync("check", "scale-cars", "--law", law), refusal);
    }
}
