using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Setup;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Board.Tests.Fakes;

/// <summary>A platoon of scale cars, with the configurations that their boards would hold.</summary>
internal sealed class Provisioned
{
    public const double GapM = 0.8;

    private const int Subnet = (192 << 24) | (168 << 16) | (4 << 8);

    public Provisioned(
        int cars, string topology = "PLF", bool broadcast = false, MotorDriver motor = MotorDriver.HBridge, bool logsMotor = false, string[]? overrides = null)
        : this(ScenarioLoader.Parse(
            $"""
            duration_s = 10
            [platoon]
            model = "scale-car"
            topology = "{topology}"
            gap_m = {GapM}
            feedforward = true
            [leader]
            speed = [[0, 0], [2, 1]]
            [[follower]]
            count = {cars - 1}
            """,
            "cars.toml",
            [.. overrides ?? [], $"network.broadcast={(broadcast ? "true" : "false")}"]), motor, logsMotor)
    {
    }

    public Provisioned(Scenario scenario, MotorDriver motor = MotorDriver.HBridge, bool logsMotor = false)
    {
        Scenario = scenario;
        var plan = new AddressPlan(scenario.Cars.Count, Subnet | 2, Subnet | 10, AddressPlan.DefaultPort, scenario.Network.Broadcast);
        Cars = ProvisionedCars.Of(Scenario, Key, plan, _ => new BoardSettings { Motor = motor, LogsMotor = logsMotor });
    }

    public byte[] Key { get; } = [.. Enumerable.Range(1, NodeConfig.KeySize).Select(i => (byte)i)];

    public Scenario Scenario { get; }

    public ProvisionedCars Cars { get; }

    public AddressPlan Plan => Cars.Plan;

    public NodeConfig[] Configs => Cars.Configs;

    public byte[] File(int car) => ConfigFile.Write(Configs[car], new Crc32Checksum());
}
