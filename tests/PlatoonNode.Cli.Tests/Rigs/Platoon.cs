using PlatoonNode.Cli;

namespace PlatoonNode.Tests;

/// <summary>Runs the `platoon` command in this process.</summary>
internal static class Platoon
{
    /// <summary>The arguments for a platoon whose car 3 passes Theorem 2 and diverges.</summary>
    public static readonly string[] QuickCar =
        ["paper", "--set", "tick_s=0.02", "--set", "follower.3.tau_s=0.1", "--set", "follower.3.epsilon=7", "--set", "follower.3.actuator_delay_s=0.02"];

    public static async Task<(int Status, string Output, string Error)> RunAsync(params string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        int status = await Program.RunAsync(args, output, error);
        return (status, output.ToString(), error.ToString());
    }
}
