using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Mono.Cecil;
using Mono.Cecil.Cil;
using PlatoonNode.OwnLaws.Compiling;
using PlatoonNode.OwnLaws.Rules;

namespace PlatoonNode.OwnLaws.Running;

/// <summary>Puts a law that was compiled for a car into this process, with a call to the <see cref="Meter"/> before each block and each statement.</summary>
internal static class LawLoader
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    /// <summary>Gives the law's class.</summary>
    public static Type Load(Compiled law, string path)
    {
        MethodReference spend = law.Module.ImportReference(typeof(Meter).GetMethod(nameof(Meter.Spend)));
        MethodReference checkDivisor = law.Module.ImportReference(typeof(Meter).GetMethod(nameof(Meter.CheckDivisor)));
        var heapCalls = new HeapCalls(law.Module);
        foreach (MethodDefinition method in law.Module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody))
        {
            Instrument(method, spend);
            DivideAsACarDoes(method, checkDivisor);
            heapCalls.AddTo(method);
        }

        // .NET ignores the key and accepts a later version, so the reference to mscorlib finds its facade of that name.
        using var image = new MemoryStream();
        law.Module.Write(image);
        image.Position = 0;
        Assembly assembly = new AssemblyLoadContext(LawText.Name).LoadFromStream(image);
        RefuseWhatIsOnlyOnACar(assembly, path);
        return assembly.GetType(law.ClassName, throwOnError: true)!;
    }

    private static void Instrument(MethodDefinition method, MethodReference spend)
    {
        Dictionary<int, int> lines = method.Instructions().ToDictionary(
            instruction => instruction.Offset, instruction => method.LineOf(instruction) is { } at && LawText.Holds(at) ? at.StartLine : 0);
        Instruction[] statements = [.. method.DebugInformation.GetSequencePointMapping().Keys];
        ILProcessor il = method.Body.GetILProcessor();
        foreach (var (first, length) in BasicBlocks.Open(method.Body, statements))
        {
            il.InsertBefore(first, il.Create(OpCodes.Ldc_I4, length));
            il.InsertBefore(first, il.Create(OpCodes.Ldc_I4, lines[first.Offset]));
            il.InsertBefore(first, il.Create(OpCodes.Call, spend));
        }
    }

    /// <summary>No branch leads to a division any more: one that began a block now stands behind the block's call to the meter.</summary>
    private static void DivideAsACarDoes(MethodDefinition method, MethodReference checkDivisor)
    {
        ILProcessor il = method.Body.GetILProcessor();
        foreach (Instruction division in method.Instructions().Where(instruction => instruction.OpCode.Code is Code.Div or Code.Rem).ToArray())
        {
            il.InsertBefore(division, il.Create(OpCodes.Dup));
            il.InsertBefore(division, il.Create(OpCodes.Conv_R8));
            il.InsertBefore(division, il.Create(OpCodes.Call, checkDivisor));
        }
    }

    /// <summary>nanoFramework's mscorlib has a few members that .NET's has not.</summary>
    private static void RefuseWhatIsOnlyOnACar(Assembly assembly, string path)
    {
        var problems = new Remarks(path);
        try
        {
            foreach (MethodBase method in assembly.GetTypes().SelectMany(type => type.GetMembers(Declared)).OfType<MethodBase>().Where(method => method.GetMethodBody() is not null))
            {
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
            }
        }
        catch (Exception missing) when (missing is MissingMemberException or TypeLoadException or ReflectionTypeLoadException)
        {
            problems.Add(0, $"the simulator cannot run this, since it uses what only nanoFramework has. {missing.Message}");
        }

        problems.RefuseIfAny();
    }
}
