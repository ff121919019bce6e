namespace PlatoonNode.Sim.Checks;

/// <summary>A change to the scenario that removes a finding, or makes it smaller. The tests apply each one and hold it to that.</summary>
/// <param name="Text">What to do, in lower case and with no full stop.</param>
/// <param name="Settings">The same as --set takes it. A # stands for the finding's car, and *= multiplies the key's value.</param>
internal sealed record Remedy(string Text, params string[] Settings)
{
    public static Remedy Guard { get; } = new("set guard = true", "platoon.guard=true");

    /// <summary>The table of a car's own keys, as a setting names it.</summary>
    public static string TableOf(int car) => car == 0 ? "leader" : "follower.#";

    public static Remedy Slower(double factor) =>
        new($"multiply the leader's speed_scale, and any sine_amplitude_mps, by {Wording.AtMost(factor)}", $"leader.speed_scale*={Wording.AtMost(factor)}");

    /// <summary>" Do this, or do that.", or nothing where there is no remedy.</summary>
    public static string Sentence(IEnumerable<Remedy> remedies) =>
        string.Join(", or ", remedies.Select(remedy => remedy.Text)) is [char first, .. string rest] ? $" {char.ToUpperInvariant(first)}{rest}." : "";
}
