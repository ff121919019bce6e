using System.Collections.Concurrent;

namespace PlatoonNode.Model.Files.Writing;

/// <summary>
/// The files that the running command has read, and those that it means to write. It follows the command into every thread,
/// so no reader has to pass its file on for the outputs to spare it.
/// </summary>
internal static class CommandFiles
{
    private static readonly AsyncLocal<Known?> s_current = new();

    /// <summary>Starts a command, which lasts until the asynchronous method that calls this returns.</summary>
    public static void Begin() => s_current.Value = new Known();

    public static void NoteInput(string path) => s_current.Value?.Inputs.TryAdd(Entries.Resolve(path), true);

    /// <param name="target">A resolved path.</param>
    public static bool IsInput(string target) => s_current.Value?.Inputs.ContainsKey(target) ?? false;

    /// <summary>Reserves a resolved path. Gives the other kind of output that has it already, if there is one.</summary>
    public static OutputKind? Claim(string target, OutputKind kind) =>
        s_current.Value?.Outputs.GetOrAdd(target, kind) is { } first && first != kind ? first : null;

    private sealed class Known
    {
        private static readonly StringComparer s_names = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

        public ConcurrentDictionary<string, bool> Inputs { get; } = new(s_names);

        public ConcurrentDictionary<string, OutputKind> Outputs { get; } = new(s_names);
    }
}
