using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Hardware.Nodes;

/// <summary>A child `platoon node`. It ends when this is disposed, and by its <see cref="ParentWatch"/> if this process dies first.</summary>
internal sealed class NodeProcess : IDisposable
{
    /// <summary>Begins a node's first line of output, which ends with the port as `bench` takes it.</summary>
    public const string Ready = "Waiting for a bench on ";

    private const int GraceMs = 5000;

    private readonly Process _process;
    private readonly TaskCompletionSource<string?> _firstLine = new();
    private string? _complaint;

    private NodeProcess(ProcessStartInfo start)
    {
        _process = new Process { StartInfo = start };
        _process.OutputDataReceived += (_, line) => _firstLine.TrySetResult(line.Data);
        _process.ErrorDataReceived += (_, line) => _complaint ??= line.Data;
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    /// <summary>Runs `platoon node` with these arguments.</summary>
    public static NodeProcess Start(params IEnumerable<string> arguments)
    {
        try
        {
            return new NodeProcess(Platoon(["node", .. arguments, ParentWatch.Flag]));
        }
        catch (Win32Exception failure)
        {
            throw new InputException(UserText.Printable($"platoon: a node process cannot be started. {failure.Message}"));
        }
    }

    /// <summary>The process compiles the user's law for itself, if there is one.</summary>
    public static NodeProcess StartWithLaw(string? path, params IEnumerable<string> arguments) =>
        Start(path is null ? arguments : [.. arguments, $"--law={path}"]);

    /// <summary>This very build on this very runtime, however it was started itself. All three streams are pipes.</summary>
    public static ProcessStartInfo Platoon(params IEnumerable<string> arguments)
    {
        string host = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet");
        ProcessStartInfo start = File.Exists(host)
            ? new(Path.GetFullPath(host), [Path.Combine(AppContext.BaseDirectory, "platoon.dll"), .. arguments])
            : new(Environment.ProcessPath!, arguments);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        return start;
    }

    /// <summary>A node prints it once it is ready.</summary>
    public string FirstLine(TimeSpan timeout, CancellationToken cancel)
    {
        if (!_firstLine.Task.Wait(timeout, cancel))
        {
            throw new InputException($"platoon: a node process was not ready after {timeout.TotalSeconds:0.###} s.");
        }

        if (_firstLine.Task.Result is { } line)
        {
            return line;
        }

        _process.WaitForExit();
        cancel.ThrowIfCancellationRequested();
        throw new InputException(UserText.Printable($"platoon: a node process ended as it started, with status {_process.ExitCode}. {_complaint}").TrimEnd());
    }

    /// <summary>Tells it to end, and does not wait: many can then end at once.</summary>
    public void Release() => _process.StandardInput.BaseStream.Dispose();

    public void Dispose()
    {
        Release();
        if (!_process.WaitForExit(GraceMs))
        {
            _process.Kill();
            _process.WaitForExit();
        }

        _process.Dispose();
    }
}
