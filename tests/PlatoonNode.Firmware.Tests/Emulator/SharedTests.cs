using System.Reflection;
using System.Runtime.Loader;

namespace PlatoonNode.Firmware.Tests.Emulator;

/// <summary>The desktop build of the portable tests, bound to whichever firmware the context holds.</summary>
internal sealed class SharedTests(AssemblyLoadContext context)
{
    private const string Name = "PlatoonNode.Core.Tests";
    private const string BoardTests = "PlatoonNode.Board.Tests.Portable";

    private readonly Assembly _assembly = context.LoadFromAssemblyPath(typeof(SharedTests).Assembly.Location);

    /// <summary>Every test that is written for both runtimes, once for each of its data rows.</summary>
    public IEnumerable<(MethodInfo Test, object?[] Arguments)> Cases() =>
        from type in typeof(SharedTests).Assembly.GetExportedTypes()
        where (type.FullName!.StartsWith(Name, StringComparison.Ordinal) && type.Namespace != $"{Name}.Desktop") || type.Namespace == BoardTests
        from test in _assembly.GetType(type.FullName!)!.GetMethods()
        where test.IsDefined(typeof(TestMethodAttribute))
        from row in test.GetCustomAttributes<DataRowAttribute>().Select(row => row.Data).DefaultIfEmpty([])
        select (test, row);

    /// <summary>Simulates the run that the recorded-run test plays back.</summary>
    public byte[][] RecordTape() => (byte[][])_assembly.GetType($"{Name}.Recording.TapeSource")!.GetMethod("Parts")!.Invoke(null, null)!;
}
