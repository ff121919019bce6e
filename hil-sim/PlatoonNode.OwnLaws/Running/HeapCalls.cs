using Mono.Cecil;
using Mono.Cecil.Cil;

namespace PlatoonNode.OwnLaws.Running;

/// <summary>Makes a law tell the <see cref="BoardHeap"/> of all that it makes, and of what its local variables hold.</summary>
internal sealed class HeapCalls(ModuleDefinition module)
{
    private int _variables;

    /// <summary>For a method that has its calls to the meter. Branches lead only to those, so code can go before any other instruction.</summary>
    public void AddTo(MethodDefinition method)
    {
        ILProcessor il = method.Body.GetILProcessor();
        Dictionary<VariableDefinition, int> numbers = method.Body.Variables
            .Where(local => local.VariableType is { IsValueType: false, IsByReference: false }).ToDictionary(local => local, _ => _variables++);
        foreach (Instruction instruction in method.Body.Instructions.ToArray())
        {
            Instruction[] before = (instruction.OpCode.Code, instruction.Operand) switch
            {
                (Code.Newarr, TypeReference element) =>
                    [il.Create(OpCodes.Dup), il.Create(OpCodes.Conv_I8), il.Create(OpCodes.Ldtoken, element), Call(nameof(BoardHeap.TakeArray))],
                (Code.Stloc, VariableDefinition local) when numbers.TryGetValue(local, out int number) =>
                    [il.Create(OpCodes.Dup), Number(number), Call(nameof(BoardHeap.Hold))],
                (Code.Ret, _) => [.. numbers.Values.SelectMany(number => new[] { Number(number), Call(nameof(BoardHeap.Drop)) })],
                (Code.Call or Code.Callvirt or Code.Newobj, MethodReference callee) => RoomFor(callee, il),
                _ => [],
            };
            Array.ForEach(before, added => il.InsertBefore(instruction, added));
            if (GivesAnObject(instruction))
            {
                il.InsertAfter(instruction, Call(nameof(BoardHeap.TakeObject)));
                il.InsertAfter(instruction, il.Create(OpCodes.Dup));
            }
        }
    }

    private static Instruction Number(int value) => Instruction.Create(OpCodes.Ldc_I4, value);

    private static bool GivesAnObject(Instruction instruction) => (instruction.OpCode.Code, instruction.Operand) switch
    {
        (Code.Box, _) => true,
        (Code.Newobj, MethodReference made) => !made.DeclaringType.IsValueType,
        (Code.Call or Code.Callvirt, MethodReference callee) =>
            callee.DeclaringType.Scope.Name == "mscorlib" && callee.Name is not ("get_Item" or "get_Current")
            && callee.ReturnType is { IsValueType: false, IsByReference: false, MetadataType: not MetadataType.Void },
        _ => false,
    };

    /// <summary>These members of mscorlib take as much as a number says, or grow a list. The others return little more than they are given.</summary>
    private Instruction[] RoomFor(MethodReference callee, ILProcessor il)
    {
        Instruction[] Counted(int eachBytes) => [il.Create(OpCodes.Dup), Number(eachBytes), Call(nameof(BoardHeap.TakeItems))];
        switch (callee.DeclaringType.FullName, callee.Name, callee.Parameters.Select(parameter => parameter.ParameterType.Name).ToArray())
        {
            case ("System.String", ".ctor", ["Char", "Int32"]) or ("System.Array", "CreateInstance", _):
                return Counted(1);
            case ("System.String", "PadLeft" or "PadRight", [_, "Char"]):
                var padding = new VariableDefinition(module.TypeSystem.Char);
                il.Body.Variables.Add(padding);
                return [il.Create(OpCodes.Stloc, padding), .. Counted(1), il.Create(OpCodes.Ldloc, padding)];
            case ("System.Collections.ArrayList", "set_Capacity", _):
                return Counted(BoardHeap.BlockBytes);
            case ("System.Collections.ArrayList" or "System.Collections.IList", "Add" or "Insert", _):
                return [Number(1), Number(BoardHeap.BlockBytes), Call(nameof(BoardHeap.TakeItems))];
            default:
                return [];
        }
    }

    private Instruction Call(string name) => Instruction.Create(OpCodes.Call, module.ImportReference(typeof(BoardHeap).GetMethod(name)));
}
