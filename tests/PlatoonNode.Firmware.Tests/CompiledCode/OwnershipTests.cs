using Mono.Cecil;
using Mono.Cecil.Cil;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.OwnLaws.Rules;

namespace PlatoonNode.Firmware.Tests.CompiledCode;

/// <summary>On nanoCLR a property costs a call, so the core's state is in public fields. This test does the work of their private setters.</summary>
[TestClass]
public sealed class OwnershipTests
{
    // Each host fills in the readings, and a tally can only go up.
    private static readonly string[] s_shared = [nameof(Readings), nameof(PacketCounters)];

    [TestMethod]
    public void Each_field_of_the_core_is_written_by_one_class()
    {
        using ModuleDefinition firmware = Inspected.Firmware();

        Assert.AreEqual("", string.Join('\n', SharedFields(firmware, field => field.DeclaringType.Namespace.StartsWith("PlatoonNode.Core")
            && !field.DeclaringType.Namespace.EndsWith(".Configuration") && !s_shared.Contains(field.DeclaringType.Name))));
    }

    [TestMethod]
    public void A_field_with_two_writers_is_found()
    {
        using ModuleDefinition firmware = Inspected.Firmware();

        Assert.Contains("PacketCounters.Forged is written by CommandReader and Receiver", SharedFields(firmware, _ => true));
    }

    /// <summary>A class and the one that it derives from count as one, and a field's first value does not count.</summary>
    private static string[] SharedFields(ModuleDefinition module, Func<FieldReference, bool> counts) =>
    [
        .. from type in module.GetTypes()
           from method in type.Methods
           from instruction in method.Instructions()
           where instruction.OpCode == OpCodes.Stfld
           let field = (FieldReference)instruction.Operand
           where counts(field) && !(method.IsConstructor && type == field.DeclaringType)
           group type.BaseType == field.DeclaringType ? type.BaseType.Name : type.Name by field.ShortName() into writers
           where writers.Distinct().Count() > 1
           select $"{writers.Key} is written by {string.Join(" and ", writers.Distinct().Order())}",
    ];
}
