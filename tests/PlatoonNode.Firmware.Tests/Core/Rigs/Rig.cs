using System;
using nanoFramework.TestFramework;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Rigs
{
    /// <summary>
    /// One node on a test stand, reached only as a board reaches it. It rolls at whatever speed its readings say, and
    /// its neighbours keep formation with it, but for the offsets given here.
    /// </summary>
    internal sealed class Rig
    {
        public const int TickUs = 20_000;
        public const int Second = 1_000_000 / TickUs;
        public const int TimeoutTicks = 10;

        public readonly NodeConfig Config;
        public readonly Node Node;
        public readonly Readings Readings = new Readings { RangeMm = 1000, BatteryMv = 7400 };

        /// <summary>One bit for each car that sends nothing. A leader's own bit silences the ground station.</summary>
        public int Silent;

        public int AheadStatus = Packet.SyncedFlag;
        public int LeadQ16;
        public int FasterQ16;
        public int NeighbourAccelQ16;
        public int OrderedSpeedQ16;

        private readonly PacketSeal _seal = new PacketSeal(new ToyHash(), true);
        private readonly CommandWriter _commands;

        public Rig(NodeConfig config, long bootNonce = 0)
        {
            Assert.AreEqual("", ConfigFile.Validate(config));
            Config = config;
            Node = new Node(config, new ToyHash(), bootNonce);
            _commands = new CommandWriter(config.PlatoonId, _seal);
        }

        public Outputs Outputs => Node.Outputs;

        /// <summary>The node's platoon time, as its last beacon gives it.</summary>
        public long NowUs => BitConverter.ToInt64(Outputs.Beacon, Packet.TimeAt);

        /// <summary>The paper's car, with a key, a gap of 1 m, τ = 0.5 s and gains (2, 3, 1).</summary>
        public static NodeConfig Car(int id, params int[] neighbours) => new NodeConfig
        {
            Id = id,
            Neighbours = neighbours,
            TickUs = TickUs,
            TimeoutUs = TimeoutTicks * TickUs,
            SharedClock = true,
            Key = new byte[NodeConfig.KeySize],
            TauQ16 = Q(0.5),
            GapQ16 = Q(1),
            KpQ16 = Q(2),
            KvQ16 = Q(3),
            KaQ16 = Q(1),
            BatteryLowMv = 6500,
        };

        /// <summary>Car 2 of a PLF platoon, driving.</summary>
        public static Rig Follower() => new Rig(Car(2, 1, 0)).Arm();

        public Rig Arm()
        {
            Run(Second);
            Send(Order.Arm);
            Run(2);
            AssertIn(Mode.Cooperative, Cause.None);
            return this;
        }

        public void Run(int ticks)
        {
            for (int i = 0; i < ticks; i++)
            {
                Tick();
            }
        }

        public void Tick()
        {
            Sense();
            Hear();
            Node.Act();
        }

        /// <summary>A tick in which the order arrives.</summary>
        public void Send(Order order)
        {
            Sense();
            Hear();
            Receive(Command(order, NowUs + 1));
            Node.Act();
        }

        public void Sense()
        {
            Readings.ClockUs += TickUs;
            Readings.PositionQ16 += Readings.SpeedQ16 / Second;
            Node.Sense(Readings);
        }

        /// <summary>What arrives in an ordinary tick.</summary>
        public void Hear()
        {
            if (Config.Id == 0 && (Silent & 1) == 0)
            {
                Receive(Command(Order.Speed, NowUs));
            }

            foreach (int car in Config.Neighbours)
            {
                if ((Silent & (1 << car)) == 0)
                {
                    Receive(Beacon(car));
                }
            }
        }

        public void Receive(byte[] packet) => Node.Receive(packet, packet.Length);

        public byte[] Command(Order order, long stampUs) => (byte[])_commands.Write(Config.Id, stampUs, order, OrderedSpeedQ16, 0).Clone();

        public byte[] Beacon(int car, int ageUs = 0, int attention = Packet.Nobody)
        {
            var beacon = new byte[Packet.Size];
            Packet.WriteInt32(beacon, Packet.HeaderAt, Packet.Header(Packet.BeaconKind, Config.PlatoonId));
            Packet.WriteInt16(beacon, Packet.CarAt, car);
            Packet.WriteInt64(beacon, Packet.TimeAt, NowUs - ageUs);
            Packet.WriteInt32(beacon, Packet.PositionAt, Readings.PositionQ16 + Config.SlotOffsetQ16 + LeadQ16);
            Packet.WriteInt32(beacon, Packet.SpeedAt, Readings.SpeedQ16 + FasterQ16);
            Packet.WriteInt32(beacon, Packet.AccelAt, NeighbourAccelQ16);
            Packet.WriteInt16(beacon, Packet.AttentionAt, attention);
            Packet.WriteInt16(beacon, Packet.EchoCarAt, Packet.Nobody);
            beacon[Packet.FlagsAt] = (byte)(car == Config.Id - 1 ? AheadStatus : Packet.SyncedFlag);
            return Sign(beacon);
        }

        public byte[] Sign(byte[] packet)
        {
            _seal.Sign(packet);
            return packet;
        }

        public void AssertIn(Mode mode, Cause cause)
        {
            Assert.AreEqual((int)cause, (int)Outputs.Cause, "The cause.");
            Assert.AreEqual((int)mode, (int)Outputs.Mode, "The mode.");
        }
    }
}
