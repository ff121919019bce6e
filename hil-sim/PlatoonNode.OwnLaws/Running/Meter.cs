using System.Runtime.CompilerServices;

namespace PlatoonNode.OwnLaws.Running;

/// <summary>Counts the IL instructions of the law that this thread is running, and ends one that would never return.</summary>
internal static class Meter
{
    /// <summary>About half a minute of a board's time.</summary>
    public const int MostInstructions = 10_000_000;

    // So few cannot fill the stack.
    private const int Harmless = 500;

    [field: ThreadStatic]
    public static int Instructions { get; private set; }

    /// <summary>The last of the user's lines to be entered.</summary>
    [field: ThreadStatic]
    public static int Line { get; private set; }

    public static void Reset() => (Instructions, Line) = (0, 0);

    /// <summary>Ends the present call as if it had hung, which no catch can prevent.</summary>
    public static void Exhaust() => Instructions = MostInstructions;

    /// <summary>The law calls this before each division. nanoCLR throws for a divisor of 0.0 too, where .NET would give an infinity.</summary>
    public static void CheckDivisor(double divisor)
    {
        if (divisor == 0)
        {
            throw new DivideByZeroException();
        }
    }

    /// <summary>The law calls this before each block. Past the limit every call throws, so no catch can keep the law going.</summary>
    public static void Spend(int instructions, int line)
    {
        Line = line == 0 ? Line : line;
        if ((Instructions += instructions) > Harmless)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            if (Instructions > MostInstructions)
            {
                throw new TimeoutException();
            }
        }
    }
}
