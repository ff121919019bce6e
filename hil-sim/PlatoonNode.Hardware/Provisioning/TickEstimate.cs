using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Setup;
using PlatoonNode.Core.Configuration;

namespace PlatoonNode.Hardware.Provisioning;

/// <summary>An estimate of a driving car's worst tick. A test holds it at or above the worst that is counted on fake boards.</summary>
internal sealed record TickEstimate(int Senders, int Listeners, double Ms)
{
    /// <summary>Above this share of the tick, too little is left for the estimate's error and for packets that come in bunches.</summary>
    public const double ComfortableShare = 0.7;

    /// <param name="lawInstructions">What a user's law adds to the car's tick.</param>
    public static TickEstimate Of(NodeConfig config, string image, int lawInstructions = 0) => At(config.TickUs, config, image, lawInstructions);

    /// <summary>The shortest tick that every car would fill by no more than the comfortable share, or null if a board has none so long.</summary>
    public static int? FittingTickUs(NodeConfig[] platoon, string image, int[]? lawInstructions = null)
    {
        for (int tickUs = BoardSettings.ShortestTickUs; tickUs <= BoardSettings.LongestTickUs; tickUs += BoardSettings.TickStepUs)
        {
            if (platoon.All(car => At(tickUs, car, image, lawInstructions?[car.Id] ?? 0).Fits(tickUs)))
            {
                return tickUs;
            }
        }

        return null;
    }

    public bool Fits(int tickUs) => Ms * 1000 <= ComfortableShare * tickUs;

    private static TickEstimate At(int tickUs, NodeConfig config, string image, int lawInstructions)
    {
        var board = BoardSettings.Of(config);
        int senders = AddressPlan.SendersTo(config).Length;
        int listeners = int.PopCount(board.Listeners);
        int copies = board.Plan.Broadcast ? Math.Min(listeners, 1) : listeners;
        bool staggers = tickUs == config.TickUs && UdpIntake.Staggers(config);
        if (staggers)
        {
            // A tick without a beacon also looks for commands and at the inbox, and may have to keep the radio awake.
            int most = UdpIntake.Share(senders, Sent.Nothing), few = UdpIntake.Share(senders, Sent.Beacon);
            double receivingMs = Price(beacons: 0, sends: config.BeaconTicks > 2 ? 1 : 0, looks: most + 2, reads: most + 1, packets: most);
            double sendingMs = Price(beacons: 1, sends: copies + 1, looks: few, reads: few == 0 ? 0 : few + 1, packets: few);
            double askingMs = Price(beacons: 1, sends: copies + 2, looks: 0, reads: 0, packets: 0);
            return new TickEstimate(senders, listeners, Math.Max(receivingMs, Math.Max(sendingMs, askingMs)));
        }

        // The intake's limits. The leader takes a command and a question for the time, and may have to read past another.
        int taken = senders == 0 ? 2 : senders < UdpIntake.FullTick ? senders + 1 : senders;

        // With a beacon every 20 ms, the station's copy and a question for the time take turns. The leader asks none.
        int others = senders == 0 || config.BeaconTicks * tickUs == BoardSettings.ShortestTickUs ? 1 : 2;
        return new TickEstimate(senders, listeners, Price(beacons: 1, copies + others, looks: senders + 2, reads: (senders == 0 ? taken : senders) + 1, taken));

        double Price(int beacons, int sends, int looks, int reads, int packets) =>
            WorkOf(board, tickUs, staggers, senders, beacons, sends, looks, reads, packets).Ms(image)
            + new TickWork { [Work.Instruction] = lawInstructions + BuiltInLawInstructions(config, senders, beacons, packets) }.Ms(image)
            + (config.LapQ16 == 0 ? 0 : LapWork(senders, staggers).Ms(image));
    }

    /// <summary>The line sensor, the steering and the map. The aim seldom changes in the one tick in which the motor takes two duties.</summary>
    /// <remarks>
    /// A follower reckons its gap in a tick with no range sample, whose saved transfer pays for a part of that.
    /// One that staggers may do a background task there too.
    /// </remarks>
    private static TickWork LapWork(int senders, bool staggers) =>
        new() { [Work.Instruction] = 390 + (senders == 0 ? 0 : staggers ? 250 : 120), [Work.I2c] = 1, [Work.Pwm] = 1 };

    /// <summary>What a built-in law adds to the paper's, with the sharing of commands.</summary>
    private static int BuiltInLawInstructions(NodeConfig config, int senders, int beacons, int packets)
    {
        int sharing = config.SharesCommands() ? (80 * beacons) + (25 * packets) : 0;
        return sharing + (senders == 0 || config.Law == LawKind.Dag ? 0 : config.NeighbourLagsQ16.Length == 0 ? 270 : 320 + (90 * senders));
    }

    private static TickWork WorkOf(BoardSettings board, int tickUs, bool staggers, int senders, int beacons, int sends, int looks, int reads, int packets)
    {
        int slow = tickUs == BoardSettings.ShortestTickUs ? 0 : 1;

        // At the longest tick, one send keeps the radio awake.
        int keepAwake = tickUs == BoardSettings.LongestTickUs ? 1 : 0;
        sends += keepAwake + (board.LogsMotor ? 1 : 0);
        return new TickWork
        {
            [Work.Instruction] = 1950 + (staggers ? 150 : 0) + (200 * beacons) + (100 * senders) + (170 * packets)
                + (50 * reads) + (35 * sends) + (board.LogsMotor ? 150 : 0),
            [Work.Link] = 1 + keepAwake,
            [Work.Available] = looks,
            [Work.Receive] = reads,
            [Work.Send] = sends,
            [Work.Hmac] = packets + beacons,
            [Work.Encoder] = 1,
            [Work.I2c] = 2,
            [Work.Pwm] = 2,

            // At the shortest tick, the two inputs wait for a tick without a range sample, and a background task for one without the station's copy.
            [Work.Button] = slow,
            [Work.Battery] = slow,
            [Work.Collection] = slow,
        };
    }
}
