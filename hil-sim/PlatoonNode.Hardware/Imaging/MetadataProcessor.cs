using System.Xml.Linq;
using PlatoonNode.Model.Files;

namespace PlatoonNode.Hardware.Imaging;

/// <summary>nanoFramework's converter of a .dll to a .pe file, which it writes beside the .dll. That folder must hold no earlier one.</summary>
internal static class MetadataProcessor
{
    private const string TaskLibrary = "nanoFramework.Tools.MetadataProcessor.MsBuildTask";

    /// <summary>The official package is an MSBuild task, so the SDK runs it. MSBuild does not unescape the path of a task's library.</summary>
    public static void RunPackage(Sdk sdk, string packageFolder, string dll, IEnumerable<string> references) => Judge(
        Pins.MetadataProcessor.ToString(),
        [dll],
        sdk.Run("Convert", new XElement(
            "Project",
            new XElement(
                "UsingTask",
                new XAttribute("TaskName", $"{TaskLibrary}.MetaDataProcessorTask"),
                new XAttribute("AssemblyFile", Path.Combine(packageFolder, "lib", "net6.0", $"{TaskLibrary}.dll"))),
            new XElement("Target", new XAttribute("Name", "Convert"), new XElement(
                "MetaDataProcessorTask",
                new XAttribute("LoadHints", string.Join(';', references.Select(Sdk.Escaped))),
                new XAttribute("Parse", Sdk.Escaped(dll)),
                new XAttribute("Compile", Sdk.Escaped(PeFile.Beside(dll))))))));

    /// <summary>The same converter as a command-line program.</summary>
    public static void RunProgram(string program, IReadOnlyList<string> dlls, IEnumerable<string> references, CancellationToken cancel)
    {
        string[] command =
        [
            .. Tool.Launcher(program, OperatingSystem.IsWindows()),
            .. references.SelectMany(dll => new[] { "-loadHints", Path.GetFileNameWithoutExtension(dll), dll }),
            .. dlls.SelectMany(dll => new[] { "-parse", dll, "-compile", PeFile.Beside(dll), "false" }),
        ];
        Judge(ImageSettings.MetadataProcessorName, dlls, Tool.Run(ImageSettings.MetadataProcessorName, command, Path.GetDirectoryName(dlls[0])!, cancel));
    }

    /// <summary>The program reports a failure in its second pass in words alone, and ends with status 0.</summary>
    private static void Judge(string name, IEnumerable<string> dlls, ToolResult result)
    {
        string? fault = result.Status != 0 ? $"ended with status {result.Status}"
            : result.Errors.Contains("Exception", StringComparison.Ordinal) ? "reported an error"
            : !dlls.Select(PeFile.Beside).All(File.Exists) ? "wrote no .pe file"
            : null;
        if (fault is not null)
        {
            throw new InputException($"platoon: the metadata processor ({name}) {fault}, so there is no image.{result.Quoted}\n"
                + $"Check {ImageSettings.MetadataProcessorName} if it is set. If the image builds without your law, simplify what the message names.");
        }
    }
}
