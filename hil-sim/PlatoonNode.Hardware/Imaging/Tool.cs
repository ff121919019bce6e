using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Hardware.Imaging;

/// <summary>How a program ended, and what it printed.</summary>
internal sealed record ToolResult(int Status, string Output, string Errors)
{
    private const int MostLines = 8;

    /// <summary>The start of its complaint, each line indented on a line of its own.</summary>
    public string Quoted => string.Concat((string.IsNullOrWhiteSpace(Errors) ? Output : Errors)
        .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        .Distinct().Take(MostLines).Select(line => $"\n    {UserText.Printable(line)}"));
}

/// <summary>Runs another program to its end.</summary>
internal static class Tool
{
    /// <summary>The one that runs this program.</summary>
    public static string Dotnet =>
        Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"));

    /// <summary>The words that start a .NET program. A .NET Framework .exe needs Mono, except on Windows.</summary>
    public static string[] Launcher(string path, bool onWindows) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".DLL" => [Dotnet, path],
        ".EXE" when !onWindows => ["mono", path],
        _ => [path],
    };

    /// <param name="name">What a message calls the program.</param>
    public static ToolResult Run(string name, string[] command, string folder, CancellationToken cancel)
    {
        using var process = new Process();
        process.StartInfo = new(command[0], command[1..]) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };
        try
        {
            process.Start();
        }
        catch (Win32Exception failure)
        {
            throw new InputException(UserText.Printable($"platoon: {name} does not start. {failure.Message}"));
        }

        Task<string> output = process.StandardOutput.ReadToEndAsync(CancellationToken.None);
        Task<string> errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        using (cancel.Register(() => process.Kill(entireProcessTree: true)))
        {
            process.WaitForExit();
        }

        cancel.ThrowIfCancellationRequested();
        return new ToolResult(process.ExitCode, output.Result, errors.Result);
    }
}
