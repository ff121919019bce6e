using System.Reflection;
using PlatoonNode.Core.Bench;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;
using PlatoonNode.Model.Scenarios.Configuring;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Core.Tests.Desktop;

[TestClass]
public sealed class ConfigFuzzTests
{
    private static readonly Crc32Checksum Crc = new();

    private static readonly byte[][] Files =
    [
        .. from scenario in new[] { "paper", "nonlinear", "scale-cars", "oval" }
           from config in NodeConfigs.For(ScenarioLoader.Load(scenario)).Take(3)
           select ConfigFile.Write(config, Crc),
        .. Enumerable.Range(0, 3).Select(car => File.ReadAllBytes(Repository.PathTo($"tests/released/v1/cars/car-{car}/car.cfg"))),
    ];

    private static readonly FieldInfo[] Fields = typeof(NodeConfig).GetFields(BindingFlags.Public | BindingFlags.Instance);

    [TestMethod]
    public void Random_and_mutated_files_are_refused()
    {
        var noise = new Noise(1);
        for (int i = 0; i < 20_000; i++)
        {
            Assert.IsNull(Read(noise.Bytes(noise.Below(300))));
            Assert.IsNull(Read(noise.Mutate(Files[i % Files.Length])));
        }
    }

    [TestMethod]
    public void A_mutated_file_with_a_right_checksum_is_refused_or_runs()
    {
        var noise = new Noise(2);
        int accepted = 0;
        for (int i = 0; i < 5000; i++)
        {
            if (Read(Reseal(noise.Mutate(Files[i % Files.Length]))) is { } config)
            {
                accepted++;
                Exercise(config, noise);
            }
        }

        Assert.IsInRange(500, 4500, accepted);
    }

    /// <summary>Overflow and division by zero live in the corners of the allowed ranges, which chance seldom finds.</summary>
    [TestMethod]
    public void A_file_with_many_fields_at_their_limits_runs()
    {
        var noise = new Noise(3);
        int armed = 0;
        for (int i = 0; i < 600; i++)
        {
            NodeConfig config = Read(Files[i % Files.Length])!;
            for (int fields = noise.Below(40); fields >= 0; fields--)
            {
                PushToLimit(config, Fields[noise.Below(Fields.Length)], upwards: noise.Below(2) == 0);
            }

            armed += Exercise(config, noise) ? 1 : 0;
        }

        Assert.IsGreaterThan(200, armed);
    }

    /// <summary>It finds the fields by itself, so one that is left out of the walk fails here.</summary>
    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void Every_field_is_stored_and_the_largest_file_still_boots_over_the_link(bool upwards)
    {
        var config = new NodeConfig { Id = 100, Neighbours = [.. Enumerable.Range(200, NodeConfig.MaxNeighbours)], Key = new byte[NodeConfig.KeySize] };
        Array.ForEach(Fields, field => PushToLimit(config, field, upwards));

        byte[] file = ConfigFile.Write(config, Crc);

        Assert.IsLessThanOrEqualTo(Frame.MaxRequestSize, Frame.ConfigAt + file.Length + Frame.ChecksumSize);
        Array.ForEach(Fields, field => Assert.IsTrue(
            System.Collections.StructuralComparisons.StructuralEqualityComparer.Equals(field.GetValue(config), field.GetValue(Read(file))), field.Name));
    }

    private static NodeConfig? Read(byte[] file)
    {
        var config = new NodeConfig();
        return ConfigFile.Read(file, Crc, config).Length == 0 ? config : null;
    }

    private static byte[] Reseal(byte[] file)
    {
        if (file.Length >= 4)
        {
            Packet.WriteInt32(file, file.Length - 4, Crc.Compute(file, 0, file.Length - 4));
        }

        return file;
    }

    /// <summary>Bisects for the last value that is accepted. A list stays as it is.</summary>
    private static void PushToLimit(NodeConfig config, FieldInfo field, bool upwards)
    {
        if (field.FieldType == typeof(bool))
        {
            field.SetValue(config, upwards);
        }
        else if (!field.FieldType.IsArray)
        {
            long accepted = (int)field.GetValue(config)!;
            for (long refused = upwards ? int.MaxValue + 1L : int.MinValue - 1L; Math.Abs(refused - accepted) > 1;)
            {
                long middle = (accepted + refused) / 2;
                field.SetValue(config, (int)middle);
                (accepted, refused) = ConfigFile.Validate(config).Length > 0 ? (accepted, middle) : (middle, refused);
            }

            field.SetValue(config, (int)accepted);
        }
    }

    /// <summary>Arms the car if it can, and then feeds it wild readings and wild neighbours. Returns whether it armed.</summary>
    private static bool Exercise(NodeConfig config, Noise noise)
    {
        // Neither would let the rig arm it, and neither changes the arithmetic.
        config.SharedClock = config.AllowUnstable = true;
        var rig = new Rig(config);
        rig.Readings.BatteryMv = config.BatteryLowMv;
        rig.Readings.RangeMm = Readings.RangeClear;
        rig.Readings.LineBits = 0b0001_1000;
        rig.Run(2);
        rig.OrderedSpeedQ16 = config.LapQ16 == 0 ? 0 : noise.Number();
        rig.Send(Order.Place);
        rig.Run(Rig.Second);
        Assert.IsLessThanOrEqualTo(0, rig.Outputs.DriveQ16);
        rig.Send(Order.Arm);
        rig.Run(2);
        bool armed = rig.Outputs.Mode != Mode.Disarmed;
        for (int tick = 0; tick < 100; tick++)
        {
            Disturb(rig, noise);
            rig.Tick();
            Assert.IsInRange(-config.MaxBrakingQ16, rig.Outputs.Mode < Mode.ControlledStop ? config.MaxAccelQ16 : Q16.Max, rig.Outputs.CommandQ16);
            Assert.IsTrue(config.Actuator != Actuator.Duty || Math.Abs(rig.Outputs.DriveQ16) <= Q16.One);
        }

        return armed;
    }

    private static void Disturb(Rig rig, Noise noise)
    {
        Readings readings = rig.Readings;
        int value = noise.Number();
        _ = noise.Below(13) switch
        {
            0 => readings.ClockUs += value,
            1 => readings.EncoderCount += value,
            2 => readings.RangeMm = value,
            3 => readings.PositionQ16 = value,
            4 => readings.SpeedQ16 = value,
            5 => readings.AccelQ16 = value,
            6 => rig.LeadQ16 = value,
            7 => rig.FasterQ16 = value,
            8 => rig.NeighbourAccelQ16 = value,
            9 => rig.OrderedSpeedQ16 = value,
            10 => rig.Silent = value,
            11 => readings.LineBits = (byte)value,
            _ => rig.AheadStatus = value,
        };
    }
}
