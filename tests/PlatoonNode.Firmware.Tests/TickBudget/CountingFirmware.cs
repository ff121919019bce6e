using System.Reflection;
using Mono.Cecil;
using PlatoonNode.Core;
using PlatoonNode.Firmware.Tests.CompiledCode;

namespace PlatoonNode.Firmware.Tests.TickBudget;

/// <summary>The car's firmware as a <see cref="CountingAssembly"/>, with second copies of the desktop's side and of these tests that are bound to it.</summary>
internal static class CountingFirmware
{
    public static CountingAssembly Load()
    {
        using ModuleDefinition firmware = Inspected.Firmware();
        var counting = new CountingAssembly(firmware, typeof(Board.Firmware).Assembly.GetName());
        counting.StandInFor(typeof(Node).Assembly);
        foreach (Type user in new[] { typeof(Model.Scenarios.Scenario), typeof(Sim.Nodes.LocalNode), typeof(Hardware.Provisioning.TickWork) })
        {
            counting.Context.LoadFromAssemblyPath(user.Assembly.Location);
        }

        return counting;
    }

    /// <summary>The second copy of a static method of these tests. Only the runtime's own types can be passed between the copies.</summary>
    public static T Bind<T>(this CountingAssembly counting, T method)
        where T : Delegate
    {
        Module copy = counting.Context.LoadFromAssemblyPath(typeof(CountingFirmware).Assembly.Location).ManifestModule;
        return ((MethodInfo)copy.ResolveMethod(method.Method.MetadataToken)!).CreateDelegate<T>();
    }
}
