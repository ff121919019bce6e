using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Service;
using PlatoonNode.Board.Setup;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Board.Tests.Service;

[TestClass]
public sealed class SettingsStoreTests
{
    private static readonly NodeConfig Original = new Provisioned(4).Configs[3];

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    [DataRow(2)]
    public void A_power_cut_at_any_byte_leaves_the_old_or_the_new_settings_and_the_push_can_be_repeated(int earlierPushes)
    {
        // Each is shorter than the last, which a write that does not truncate would spoil.
        NodeConfig[] versions = [Original, Hearing(0, 1, 2), Hearing(1, 2), Hearing(2)];
        (NodeConfig old, NodeConfig next) = (versions[earlierPushes], versions[earlierPushes + 1]);
        int steps = 0;
        for (bool cut = true; cut; steps++)
        {
            FakeBoard board = Cabled();
            Array.ForEach(versions[1..(earlierPushes + 1)], version => Push(board, version));
            board.Flash.StepsUntilPowerCut = steps;
            try
            {
                Push(board, next);
            }
            catch (PowerCutException)
            {
                Assert.IsTrue(board.Flash.PowerIsCut);
            }

            cut = board.Flash.PowerIsCut;
            board.Restart();
            Assert.IsTrue(Boots(board, next) || (cut && Boots(board, old)), $"Cut after {steps} steps.");

            Push(board, Hearing(1));
            Assert.IsTrue(Boots(board, Hearing(1)), $"Pushed again after a cut at {steps}.");
        }

        Assert.IsGreaterThan(FileOf(next).Length, steps);
    }

    [TestMethod]
    public void The_cable_wins_over_an_earlier_push_even_with_the_file_that_the_car_had_before()
    {
        FakeBoard board = Cabled();
        Push(board, Hearing(2));
        Assert.IsTrue(new SettingsStore(board).WasPushed);

        board.Config = FileOf(Original);

        Assert.IsTrue(Boots(board, Original));
        Assert.AreEqual(SettingsStore.CablePath, board.Flash.Files.Keys.Single());
    }

    [TestMethod]
    public void Settings_that_a_car_could_not_run_or_be_reached_with_are_refused_before_the_flash_is_touched()
    {
        static Action<NodeConfig> OnBoard(Action<BoardSettings> change) => config =>
        {
            var settings = BoardSettings.Of(config);
            change(settings);
            config.BoardSettings = settings.Encode();
        };

        (Action<NodeConfig> Change, string Cause)[] cases =
        [
            (config => config.Actuator = Actuator.Torque, "for a simulated car"),
            (config => config.Id = 1, "its place or the number of cars"),
            (config => config.TickUs = 40000, "its tick, which needs the cable"),
            (config => config.LawFingerprint = 7, "its law, which needs the cable"),
            (config => config.BoardSettings = [.. config.BoardSettings, 900, 1], "field 900, which this firmware does not know"),
            (OnBoard(board => board.Motor = MotorDriver.Esc), "its motor driver, which needs the cable"),
            (OnBoard(board => board.Plan = new AddressPlan(4, board.Plan.Station, board.Plan.Leader, 30000, false)), "its addresses"),
        ];
        FakeBoard board = Cabled();
        board.Flash.StepsUntilPowerCut = 0;
        foreach (var (change, cause) in cases)
        {
            NodeConfig config = Original.Copy();
            change(config);
            config.Key = [];
            Assert.Contains(cause, new SettingsStore(board).Store(FileOf(config)));
        }

        Assert.Contains("it is damaged", new SettingsStore(board).Store(KeylessSettings.Of(Original, new Crc32Checksum())[..^4]));
    }

    [TestMethod]
    public void What_is_pushed_is_the_same_under_any_key()
    {
        NodeConfig other = Original.Copy();
        other.Key = new byte[NodeConfig.KeySize];
        CollectionAssert.AreEqual(KeylessSettings.Of(Original, new Crc32Checksum()), KeylessSettings.Of(other, new Crc32Checksum()));
    }

    private static NodeConfig Hearing(params int[] neighbours)
    {
        NodeConfig config = Original.Copy();
        config.Neighbours = neighbours;
        return config;
    }

    private static byte[] FileOf(NodeConfig config) => ConfigFile.Write(config, new Crc32Checksum());

    private static FakeBoard Cabled() => new(new FakeWifi(), FileOf(Original));

    private static void Push(FakeBoard board, NodeConfig config) =>
        Assert.AreEqual("", new SettingsStore(board).Store(KeylessSettings.Of(config, new Crc32Checksum())));

    private static bool Boots(FakeBoard board, NodeConfig config) => FileOf(new SettingsStore(board).Config).SequenceEqual(FileOf(config));
}
