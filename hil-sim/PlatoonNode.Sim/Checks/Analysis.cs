namespace PlatoonNode.Sim.Checks;

/// <summary>
/// One source of findings, worked out when it is first read. A new one takes a line in <see cref="PlatoonCheck"/>'s list,
/// a name in <see cref="States"/> for each kind of finding, and an example of each in the remedies' test.
/// </summary>
/// <param name="bearsOnSafety">False where it can give only advice, so that the verdict need not wait for it.</param>
internal sealed class Analysis(Func<IEnumerable<Finding>> find, bool bearsOnSafety = true)
{
    public bool BearsOnSafety => bearsOnSafety;

    public IReadOnlyList<Finding> Findings => field ??= [.. find()];
}
