using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Hardware.Imaging;

/// <summary>Compiles the firmware's sources, which this library carries, with the compiler that checked the user's law.</summary>
internal static class FirmwareCompiler
{
    public const string AssemblyName = "PlatoonNode";

    private const int MostErrorsShown = 10;

    private static readonly CSharpParseOptions s_language = new(LanguageVersion.CSharp9, preprocessorSymbols: ["NANOFRAMEWORK_1_0"]);

    /// <summary>In one order on every platform, so that the same sources give the same bytes.</summary>
    public static IEnumerable<string> SourceNames => typeof(FirmwareCompiler).Assembly.GetManifestResourceNames()
        .Where(name => name.EndsWith(".cs", StringComparison.Ordinal)).OrderBy(name => name.Replace('\\', '/'), StringComparer.Ordinal);

    /// <returns>The assembly, as a .dll.</returns>
    public static byte[] Compile(string? lawSource, IEnumerable<string> references, CancellationToken cancel)
    {
        SyntaxTree Parse(string text, string name) => CSharpSyntaxTree.ParseText(text, s_language, name, cancellationToken: cancel);

        SyntaxTree[] law = lawSource is null ? [] : [Parse(lawSource, "OwnLaw.cs")];
        using var dll = new MemoryStream();
        string[] errors =
        [
            .. CSharpCompilation.Create(
                    AssemblyName,
                    [.. SourceNames.Select(name => Parse(Source(name), name)), .. law],
                    references.Select(path => MetadataReference.CreateFromFile(path)),
                    new CSharpCompilationOptions(OutputKind.ConsoleApplication, optimizationLevel: OptimizationLevel.Release, deterministic: true))
                .Emit(dll, cancellationToken: cancel).Diagnostics
                .Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).Take(MostErrorsShown)
                .Select(error => UserText.Printable(CSharpDiagnosticFormatter.Instance.Format(error, CultureInfo.InvariantCulture))),
        ];
        return errors.Length == 0 ? dll.ToArray() : throw new InputException(
            $"platoon: the firmware does not compile. If {ImageSettings.AssembliesName} is set, check its libraries.\n{string.Join('\n', errors)}");
    }

    private static string Source(string name)
    {
        using var reader = new StreamReader(typeof(FirmwareCompiler).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
