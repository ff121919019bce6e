namespace PlatoonNode.Hardware.BringUp;

internal enum Verdict
{
    Pass,
    Fail,
    Skipped,
}

/// <summary>What a step of the bring-up found.</summary>
internal sealed record StepResult(Verdict Verdict, string Text)
{
    /// <summary>A flag of `push` and `provision`, with its value for this car, that the step found should change.</summary>
    public (string Flag, int Value)? Setting { get; init; }

    public static StepResult Pass(string text) => new(Verdict.Pass, text);

    public static StepResult Fail(string text) => new(Verdict.Fail, text);

    public static StepResult Skipped(string text) => new(Verdict.Skipped, text);
}

/// <summary>Ends a step early: the car has stopped answering, or the person has.</summary>
internal sealed class StepEndedException(StepResult result) : Exception(result.Text)
{
    public StepResult Result => result;
}
