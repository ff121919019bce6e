using Mono.Cecil;
using PlatoonNode.OwnLaws.Rules;

namespace PlatoonNode.Firmware.Tests.CompiledCode;

/// <summary>Opens the assemblies that the build sets aside to be read. Cecil is not thread-safe, so each test opens its own.</summary>
internal static class Inspected
{
    public const string FirmwareName = "PlatoonNode.Firmware.Nano";

    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "inspected", name + ".dll");

    /// <summary>The core and the board's logic, as they are compiled for the car.</summary>
    public static ModuleDefinition Firmware() => Open(FirmwareName, symbols: true);

    public static ModuleDefinition Samples() => Open("PlatoonNode.Firmware.Samples");

    public static ModuleDefinition Open(string name, bool symbols = false) =>
        ModuleDefinition.ReadModule(PathOf(name), new ReaderParameters { InMemory = true, ReadSymbols = symbols, AssemblyResolver = new FolderResolver() });

    public static ModuleDefinition Read(Stream image) => ModuleDefinition.ReadModule(image, new ReaderParameters { AssemblyResolver = new FolderResolver() });

    /// <summary>Every overload of each method, named as "Type.Method". A name that matches nothing throws.</summary>
    public static List<MethodDefinition> Methods(this ModuleDefinition module, params IEnumerable<string> names)
    {
        ILookup<string, MethodDefinition> all = module.GetTypes().SelectMany(type => type.Methods).ToLookup(CallGraph.ShortName);
        return [.. names.SelectMany(name => all.Contains(name) ? all[name] : throw new MissingMethodException($"{module.Name} has no {name}."))];
    }

    /// <summary>Cecil's own resolver would answer "mscorlib" with the desktop's.</summary>
    private sealed class FolderResolver : IAssemblyResolver
    {
        private readonly Dictionary<string, AssemblyDefinition> _opened = [];

        public AssemblyDefinition Resolve(AssemblyNameReference name) => Resolve(name, new ReaderParameters());

        public AssemblyDefinition Resolve(AssemblyNameReference name, ReaderParameters parameters)
        {
            if (!_opened.TryGetValue(name.Name, out AssemblyDefinition? assembly))
            {
                _opened[name.Name] = assembly = Open(name.Name).Assembly;
            }

            return assembly;
        }

        public void Dispose() => _opened.Clear();
    }
}
