using PlatoonNode.Board.Setup;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.OwnLaws;

namespace PlatoonNode.Cli.Commands;

/// <summary>Each car's estimated tick, and the platoon's airtime, as comments of a shell.</summary>
internal static class TickEstimateText
{
    public static void Print(TextWriter output, NodeConfig[] platoon, string image, LawFile? law)
    {
        int[] lawInstructions = Array.ConvertAll(platoon, car => law?.Try(car).Instructions ?? 0);
        int tickUs = platoon[0].TickUs;
        TickEstimate[] estimates = Array.ConvertAll(platoon, car => TickEstimate.Of(car, image, lawInstructions[car.Id]));
        output.WriteLine();
        output.WriteLine($"# An estimate of each car's worst tick on {image}, good to about half of itself. `platoon drive` shows the real one.");
        foreach ((int car, TickEstimate estimate) in estimates.Index())
        {
            output.WriteLine($"#   car {car} hears {estimate.Senders} and is heard by {estimate.Listeners}: {estimate.Ms:0.0} ms of {tickUs / 1000}");
        }

        int[] crowded = [.. Enumerable.Range(0, platoon.Length).Where(car => !estimates[car].Fits(tickUs))];
        if (crowded.Length > 0)
        {
            string remedy = TickEstimate.FittingTickUs(platoon, image, lawInstructions) is { } fittingUs
                ? $"A tick of {fittingUs / 1000} ms fits: set tick_s = {fittingUs / 1e6}, and run `platoon check`."
                : $"No tick that a board keeps is long enough: use {(law is null ? "" : "a shorter law, ")}an S3, or fewer neighbours.";
            output.WriteLine($"# Warning: the estimate is above {TickEstimate.ComfortableShare * 100:0} % of the tick for "
                + $"{(crowded.Length == 1 ? "car" : "cars")} {string.Join(", ", crowded)}. {remedy}");
        }

        var board = BoardSettings.Of(platoon[0]);
        var channel = Channel.Of(platoon, board.Plan.Broadcast, board.LogsMotor);
        output.WriteLine($"# Airtime: the platoon holds the Wi-Fi channel for about {channel.DrivingShare * 100:0} % of the time, "
            + $"and {channel.StoppedShare * 100:0} % in an emergency stop. The limit is {Channel.MostShare * 100:0} %.");
    }
}
