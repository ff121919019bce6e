using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Core.Tests.Desktop;

/// <summary>Every car of a simulated platoon has a twin, which also gets random bytes and mutations of each real packet.</summary>
[TestClass]
public sealed class PacketFuzzTests
{
    [TestMethod]
    public void With_a_key_noise_changes_no_command_and_no_beacon()
    {
        var twins = new List<Twins>();
        EventfulRun.Drive(car => Twins.AddTo(twins, car, mustAgree: true));

        Assert.IsGreaterThan(100_000, twins.Sum(car => car.NoisePackets));
    }

    /// <summary>Now the mutations are believed, and reach the clock, the estimators and the law.</summary>
    [TestMethod]
    public void Without_a_key_noise_never_crashes_a_node_or_takes_it_past_its_limits()
    {
        var twins = new List<Twins>();
        EventfulRun.Drive(car => Twins.AddTo(twins, car, mustAgree: false), "network.authenticate=false");

        Assert.IsGreaterThan(1000, twins.Sum(car => car.TicksMisled));
    }

    private sealed class Twins(Noise noise, bool mustAgree) : INodePort
    {
        private readonly LocalNode _clean = new();
        private readonly LocalNode _noisy = new();
        private NodeConfig _config = null!;

        public int NoisePackets { get; private set; }

        public int TicksMisled { get; private set; }

        public Outputs Outputs => _clean.Outputs;

        public PacketCounters Counters => _clean.Counters;

        public static Twins AddTo(List<Twins> all, int car, bool mustAgree)
        {
            all.Add(new Twins(new Noise(car), mustAgree));
            return all[^1];
        }

        public void Boot(NodeConfig config, long bootNonce)
        {
            _config = config;
            _clean.Boot(config, bootNonce);
            _noisy.Boot(config, bootNonce);
        }

        public void Sense(Readings readings)
        {
            _clean.Sense(readings);
            _noisy.Sense(readings);
            Assert.IsTrue(!mustAgree || _clean.Outputs.Beacon.SequenceEqual(_noisy.Outputs.Beacon));
            Inject(noise.Bytes(noise.Below(2) == 0 ? Packet.Size : noise.Below(2 * Packet.Size)));
        }

        public void Receive(byte[] packet, int length)
        {
            Inject(noise.Mutate(packet[..length]));
            _clean.Receive(packet, length);
            _noisy.Receive(packet, length);
            Inject(noise.Mutate(packet[..length]));
        }

        public void Act()
        {
            _clean.Act();
            _noisy.Act();
            bool agree = Decision(_clean.Outputs).Equals(Decision(_noisy.Outputs));
            TicksMisled += agree ? 0 : 1;
            Assert.IsTrue(!mustAgree || (agree && _clean.Counters.Accepted == _noisy.Counters.Accepted));
            Assert.IsInRange(-_config.MaxBrakingQ16, _config.MaxAccelQ16, _noisy.Outputs.CommandQ16);
            Assert.IsInRange(-Q16.One, Q16.One, _noisy.Outputs.DriveQ16);
        }

        private static object Decision(Outputs outputs) => (outputs.CommandQ16, outputs.DriveQ16, outputs.Cause, outputs.FailedChecks, outputs.AlsoTo);

        private static int Total(PacketCounters c) => c.Accepted + c.Malformed + c.Foreign + c.Duplicate + c.Late + c.Forged;

        private void Inject(byte[] bytes)
        {
            int counted = Total(_noisy.Counters);
            _noisy.Receive(bytes, bytes.Length);
            NoisePackets++;
            Assert.AreEqual(counted + 1, Total(_noisy.Counters));
        }
    }
}
