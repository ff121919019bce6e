using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Setup;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Scheduling;

namespace PlatoonNode.Hardware.Provisioning;

/// <summary>An estimate of a driving car's worst tick. A test holds it at or above the worst that is counted on fake boards.</summary>
internal sealed record TickEstimate(int Senders, int Listeners, double Ms)
{
    /// <summary>Above this share of the tick, too little is left for the estimate's error and for packets that come in bunches.</summary>
    public const double ComfortableShare = 0.7;

    /// <param name="lawInstructions">What a user's law adds to the car's tick.</param>
    public static TickEstimate Of(NodeConfig config, string image, int lawInstructions = 0) =>
        At(config.TickUs, config, BoardSettings.Of(config), image, lawInstructions);

    /// <summary>The shortest tick that every car would fill by no more than the comfortable share, or null if a board has none so long.</summary>
    public static int? FittingTickUs(NodeConfig[] platoon, string image, int[]? lawInstructions = null) =>
        ShortestTickUs(tickUs => platoon.All(car => At(tickUs, car, BoardSettings.Of(car), image, lawInstructions?[car.Id] ?? 0).Fits(tickUs)));

    /// <summary>Likewise for one car that has not been provisioned. It is taken to have as many listeners as it has senders.</summary>
    public static int? FittingTickUs(NodeConfig car, string image, int lawInstructions)
    {
        var board = new BoardSettings { Listeners = (1 << Math.Min(AddressPlan.SendersTo(car).Length, BoardSettings.MaxSenders)) - 1 };
        return ShortestTickUs(tickUs => At(tickUs, car, board, image, lawInstructions).Fits(tickUs));
    }

    public bool Fits(int tickUs) => Ms * 1000 <= ComfortableShare * tickUs;

    private static int? ShortestTickUs(Func<int, bool> fits)
    {
        for (int tickUs = BoardSettings.ShortestTickUs; tickUs <= BoardSettings.LongestTickUs; tickUs += BoardSettings.TickStepUs)
        {
            if (fits(tickUs))
            {
                return tickUs;
            }
        }

        return null;
    }

    /// <summary>The tick spends its whole budget, on the dearest mix of sends and packets received.</summary>
    private static TickEstimate At(int tickUs, NodeConfig config, BoardSettings board, string image, int lawInstructions)
    {
        int senders = AddressPlan.SendersTo(config).Length;
        int listeners = int.PopCount(board.Listeners);
        int beaconTicks = tickUs == config.TickUs ? config.BeaconTicks : 1;
        int datagrams = RadioBudget.PerTick(tickUs, beaconTicks, senders, board.Plan.SendsPerBeacon(listeners), listeners, config.External) / RadioBudget.Datagram;

        // At most, a beacon goes to its listeners, to a car that is asked for the time, and to the station, and a report follows.
        int mostSends = Math.Min(datagrams, board.Plan.SendsPerBeacon(listeners) + 3);
        bool takeTurns = tickUs == config.TickUs && Schedule.BeaconAvoidsRange(config);
        double ms = Enumerable.Range(0, mostSends + 1)
            .Max(sends => takeTurns ? Math.Max(Ms(sends, beacons: 1, ranges: 0), Ms(sends, beacons: 0, ranges: 1)) : Ms(sends, beacons: 1, ranges: 1));
        return new TickEstimate(senders, listeners, ms + new TickWork { [Work.Instruction] = lawInstructions }.Ms(image));

        double Ms(int sends, int beacons, int ranges) => WorkOf(config, board, tickUs, senders, sends, datagrams - sends, beacons, ranges).Ms(image);
    }

    private static TickWork WorkOf(NodeConfig config, BoardSettings board, int tickUs, int senders, int sends, int packets, int beacons, int ranges)
    {
        int laps = config.LapQ16 == 0 ? 0 : 1;
        int observations = config.External ? beacons : 0;

        // Outside the budget: the motor's log, and at the longest tick one send that keeps the radio awake.
        int reports = (tickUs == BoardSettings.LongestTickUs ? 1 : 0) + (board.LogsMotor ? 1 : 0);

        // Where no tick is quiet, a follower's sighting of the car ahead comes on top of the rest.
        int sightings = senders == 0 ? 0 : beacons * ranges;
        return new TickWork
        {
            [Work.Instruction] = (senders == 0 ? 2100 : 2350) + (350 * beacons) + (100 * senders) + (240 * packets) + (50 * sends) + (400 * reports)
                + (500 * laps) + (150 * sightings) + (observations * (900 + (100 * senders))) + BuiltInLawInstructions(config, senders, packets),
            [Work.Link] = 1 + reports,
            [Work.Available] = senders + 2,
            [Work.Receive] = packets,
            [Work.Send] = sends + reports,

            // A law signs its own packet in each tick, and the last one that it is sent may take the tick past its budget.
            [Work.Hmac] = packets + beacons + observations + (config.LawSharesNumbers ? 2 : 0),
            [Work.Encoder] = 1,

            // A tick without a range sample may have asked for one in vain.
            [Work.I2c] = 1 + ranges + laps,
            [Work.Pwm] = 2 + laps,
            [Work.Button] = beacons,
            [Work.Battery] = beacons,
        };
    }

    /// <summary>What a built-in law adds to the paper's, with the sharing of commands, the summing of gaps and the range sensor.</summary>
    private static int BuiltInLawInstructions(NodeConfig config, int senders, int packets)
    {
        int sharing = config.SharesCommands() ? 80 + (25 * packets) : 0;
        int summing = config.SumsGaps ? 150 + (70 * senders) + (25 * packets) : 0;
        int ranging = config.FromRange == FromRange.Nothing ? 0 : 150;
        return sharing + summing + ranging + (senders == 0 || config.Law == LawKind.Dag ? 0 : config.NeighbourLagsQ16.Length == 0 ? 270 : 320 + (90 * senders));
    }
}
