using PlatoonNode.Hardware.Imaging;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Hardware.Flashing;

/// <summary>Gets nanoff, nanoFramework's flasher, without touching one that the user has installed.</summary>
internal static class NanoffInstaller
{
    /// <summary>Version 3 has another command line, and those before July 2026 send files by another protocol.</summary>
    public const string Version = "2.5.162";

    public const string SettingName = "PLATOON_NANOFF";

    public static string UsualFolder => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "PlatoonNode",
        $"nanoff-{Version}");

    /// <summary>The program that the setting names, or else the one in the folder, which is installed if it is not there.</summary>
    /// <param name="sdk">The SDK's `dotnet`.</param>
    public static string Obtain(string? setting, string folder, string sdk, Action<string> progress, CancellationToken cancel)
    {
        if (!string.IsNullOrEmpty(setting))
        {
            return File.Exists(setting) ? Path.GetFullPath(setting) : throw new InputException(
                $"platoon: {SettingName} is {UserText.Printable(setting)}, which is not a file. Correct it, or unset it to have nanoff installed.");
        }

        string program = Path.Combine(folder, OperatingSystem.IsWindows() ? "nanoff.exe" : "nanoff");
        if (File.Exists(program))
        {
            return program;
        }

        progress($"Installing nanoff {Version} in {UserText.Printable(folder)}.");

        // It is built for .NET 8, and would not start where there is only a later one.
        string[] install = [sdk, "tool", "install", "nanoff", "--version", Version, "--tool-path", folder, "--allow-roll-forward"];
        ToolResult result = Tool.Run("the .NET SDK", install, Environment.CurrentDirectory, cancel);
        return File.Exists(program) ? program : throw new InputException(
            $"platoon: flashing needs the package nanoff {Version}, which the .NET SDK could not install.{result.Quoted}\n"
            + $"Check the network and `dotnet nuget list source`. Or get that version yourself, and set {SettingName} to its path.");
    }
}
