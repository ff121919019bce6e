using Mono.Cecil;
using PlatoonNode.Firmware.Tests.CompiledCode;
using PlatoonNode.Hardware.Imaging;

namespace PlatoonNode.Firmware.Tests.Emulator;

/// <summary>Puts tests, and what they need, on nanoCLR. Each method returns what nanoCLR printed.</summary>
internal static class EmulatorImage
{
    public const string Framework = "nanoFramework.TestFramework";

    // The only name that nanoFramework's launcher loads.
    public const string TestsName = "NFUnitTest";

    /// <summary>Runs the portable tests, with a tape.</summary>
    /// <param name="program">A method of the test assembly, as "Type.Method", to run in place of the test launcher.</param>
    public static string Run(NanoTools tools, byte[][] tape, string? program = null)
    {
        using ModuleDefinition tests = Inspected.Open(TestsName);
        return Run(tools, tests, tape, program);
    }

    /// <summary>Runs an assembly that uses the firmware, with a tape.</summary>
    public static string Run(NanoTools tools, ModuleDefinition tests, byte[][] tape, string? program)
    {
        using var folder = new ScratchFolder();
        string firmware = folder.PathTo($"{Inspected.FirmwareName}.dll");
        File.Copy(Inspected.PathOf(Inspected.FirmwareName), firmware);
        string[] libraries = [firmware, .. TapeAssemblies.Write(tape, folder)];
        string testsFile = folder.PathTo($"{TestsName}.dll");
        tests.EntryPoint = program is null ? null : tests.Methods(program).Single();
        tests.Write(testsFile);
        string[] images = tools.ToPe([.. libraries, testsFile], [Inspected.PathOf("mscorlib"), Inspected.PathOf(Framework), .. libraries]);
        string[] official = program is null ? ["mscorlib", Framework, "nanoFramework.UnitTestLauncher"] : ["mscorlib", Framework];
        return tools.Execute([.. official.Select(Inspected.PathOf).Select(PeFile.Beside), .. images]);
    }
}
