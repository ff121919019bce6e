using Mono.Cecil;
using Mono.Cecil.Cil;
using PlatoonNode.Firmware.Tests.CompiledCode;
using PlatoonNode.Firmware.Tests.Emulator;
using PlatoonNode.Hardware.Imaging;
using PlatoonNode.OwnLaws;

namespace PlatoonNode.Firmware.Tests.Imaging;

[TestClass]
public sealed class ImageOnNanoClrTests
{
    private const string Esp32 = "nanoFramework.Hardware.Esp32";

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void The_image_links_and_boots_as_far_as_its_pin_map(bool withLaw)
    {
        var tools = NanoTools.From(Environment.GetEnvironmentVariable, ImageSettings.AssembliesName);
        var law = new LawFile(StarterLaw.Text, "mine.cs");
        using var folder = new ScratchFolder();

        BoardImage image = ImageBuilder.Build(withLaw ? law.ImageText : null, WithEveryLibrary(folder), _ => { }, CancellationToken.None);
        string[] files = [.. Split(image, folder)];

        Assert.AreEqual(withLaw, image.Bytes.AsSpan().IndexOf(BitConverter.GetBytes(law.Fingerprint)) >= 0);
        Assert.AreEqual(new ImageAssembly(Esp32, new Version(1, 6, 42, 0), new Version(100, 0, 10, 0), 0x6A20A689), image.Assemblies[0]);
        Assert.MatchesRegex($@"(?s)Total: \(\d+ RAM - {image.Bytes.Length} ROM.*Ready\.", tools.Execute(files));

        // A halted board reads the ESP32's clock before it says why, and this host has no such clock.
        File.Move(WithAClock(tools, folder), files[0], overwrite: true);
        Assert.Contains("motor locked off: there is no pin map for the image", tools.Execute(files));
    }

    /// <summary>Those that the build restored join the user's, so that the test restores nothing.</summary>
    private static ImageSettings WithEveryLibrary(ScratchFolder folder)
    {
        var settings = ImageSettings.From(Environment.GetEnvironmentVariable);
        foreach (string name in Pins.Libraries.Select(library => library.Assembly))
        {
            string dll = File.Exists(Inspected.PathOf(name)) ? Inspected.PathOf(name) : Path.Combine(settings.Assemblies!, $"{name}.dll");
            File.Copy(dll, folder.PathTo($"{name}.dll"));
            File.Copy(PeFile.Beside(dll), folder.PathTo($"{name}.pe"));
        }

        return settings with { Assemblies = folder.Root };
    }

    /// <summary>The host takes a file for each assembly, and loads them in the order of their names.</summary>
    private static IEnumerable<string> Split(BoardImage image, ScratchFolder folder)
    {
        for (int at = 0; at < image.Bytes.Length;)
        {
            byte[] assembly = PeFile.Read(image.Bytes.AsSpan(at))!.Bytes;
            File.WriteAllBytes(folder.PathTo($"{at:D7}.pe"), assembly);
            yield return folder.PathTo($"{at:D7}.pe");
            at += assembly.Length;
        }
    }

    /// <summary>The library, with a clock that reads 0 / (10 - ++reads). The tenth read throws, which ends the firmware's endless loop.</summary>
    private static string WithAClock(NanoTools tools, ScratchFolder folder)
    {
        using ModuleDefinition library = Inspected.Open(Esp32);
        MethodDefinition clock = library.Methods("HighResTimer.GetCurrent").Single();
        var reads = new FieldDefinition("Reads", FieldAttributes.Static, library.TypeSystem.Int32);
        clock.DeclaringType.Fields.Add(reads);
        clock.Body = new MethodBody(clock);
        Instruction[] body =
        [
            Instruction.Create(OpCodes.Ldc_I4_0), Instruction.Create(OpCodes.Ldc_I4, 10),
            Instruction.Create(OpCodes.Ldsfld, reads), Instruction.Create(OpCodes.Ldc_I4_1), Instruction.Create(OpCodes.Add),
            Instruction.Create(OpCodes.Dup), Instruction.Create(OpCodes.Stsfld, reads),
            Instruction.Create(OpCodes.Sub), Instruction.Create(OpCodes.Div), Instruction.Create(OpCodes.Conv_U8), Instruction.Create(OpCodes.Ret),
        ];
        Array.ForEach(body, clock.Body.Instructions.Add);
        library.Write(folder.PathTo("clock.dll"));
        return tools.ToPe([folder.PathTo("clock.dll")], library.AssemblyReferences.Select(reference => Inspected.PathOf(reference.Name))).Single();
    }
}
